import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { messagesOf, proveText, statuses } from '../../prove/support.js';

const COUNT_DOWN = 'let rec count_down n = if n <= 0 then () else (tick 1; count_down (n - 1))\n';

/** No branch returns, and the first has a type whose cost speaks of a variable of its own. */
const NEVER_RETURNING = {
  conditional: 'if b then (let k = Random.int 5 in let _ = failwith "a" in fun () -> count_down k) else failwith "b"',
  handler:
    'try (let k = raise Exit in fun () -> count_down k) with Exit -> let k = raise Not_found in fun () -> count_down k',
  match: "match 0, assert false with _ when b -> List.to_seq ['a'; 'b']",
};

for (const [name, code] of Object.entries(NEVER_RETURNING)) {
  const program = (bound) =>
    `${COUNT_DOWN}val f : bool -[${bound}]-> unit\nlet f b = tick 3; let g = ${code} in tick 2; ignore (g ())`;
  test(`a ${name} that never returns its closure costs only what comes before it`, async () => {
    const result = await proveText(program(3));
    assert.is(result.outcome, 'proved', messagesOf(result));
    assert.is(statuses(await proveText(program(2))).f, 'refuted');
  });
}

test.run();
