import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { messagesOf, proveText, statuses, WALK } from '../../prove/support.js';

const lines = (n, line) => Array.from({ length: n }, (_, i) => `  ${line(i)}\n`).join('');

const COPY = `val copy : (xs : 'a list) -[length xs]-> (r : 'a list | length r = length xs)
let rec copy xs = match xs with [] -> [] | x :: rest -> tick 1; x :: copy rest
`;

/** Each makes a program of `n` statements whose bound is tight but for `slack`. */
const ROWS = {
  conditionals: (n, slack) =>
    `val f : int -[${2 * n + slack}]-> unit\nlet f x =\n${lines(n, (i) => `(if x > ${i} then tick 2 else tick 1);`)}()`,
  'conditionals that each use the last': (n, slack) =>
    `val f : (x0 : int) -[${2 * n + slack}]-> (r : int | r >= x0)\nlet f x0 =
${lines(n, (i) => `let x${i + 1} = if x${i} > ${i} then (tick 2; x${i} + 1) else (tick 1; x${i}) in`)}x${n}`,
  matches: (n, slack) =>
    `${WALK}val f : (xs : int list) -[${n + slack} * length xs]-> unit\nlet f xs =
${lines(n, () => '(match xs with [] -> () | _ :: rest -> tick 1; walk rest);')}()`,
  'calls on the last result': (n, slack) =>
    `${COPY}val f : (l0 : int list) -[${n + slack} * length l0]-> int list\nlet f l0 =
${lines(n, (i) => `let l${i + 1} = copy l${i} in`)}l${n}`,
};

async function certificateSize(source) {
  const result = await proveText(source);
  assert.is(result.outcome, 'proved', messagesOf(result));
  return result.certificate.length;
}

for (const [name, row] of Object.entries(ROWS)) {
  test(`the certificate for a row of ${name} grows in step with it`, async () => {
    assert.ok((await certificateSize(row(200, 0))) <= 12 * (await certificateSize(row(20, 0))));
  });
  test(`a row of ${name} with too low a bound is refuted`, async () => {
    assert.is(statuses(await proveText(row(12, -1))).f, 'refuted');
  });
}

test('the length of a long literal is known exactly', async () => {
  const walkOver = (bound) =>
    `${WALK}val f : unit -[${bound}]-> unit\nlet f () = walk [${lines(1000, (i) => `${i};`)}]`;
  assert.is(statuses(await proveText(walkOver(1000))).f, 'proved');
  assert.is(statuses(await proveText(walkOver(999))).f, 'refuted');
});

test.run();
