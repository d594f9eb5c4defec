// Claims about loops and about the contents of cells, and what is said when they fail.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { PROGRAMS } from '../../bench/programs.js';
import { messagesOf, proveText, statuses } from '../support.js';
import { checkExact, claimOf } from './support.js';

const counting = (claims) => `val f : (n : nat) -[n]-> unit
let f n = let i = ref 0 in while !i < n do tick 1; incr i done [@amor {| ${claims} |}]`;

test('a loop can state its invariant and its potential', async () => {
  assert.is((await proveText(counting('invariant: !i <= n; potential: n - !i'))).outcome, 'proved');
});

const MISSED = {
  'an invariant that does not hold': [counting('invariant: !i >= 1'), /the invariant of the loop `while !i < n/],
  'a potential that is too large': [
    counting('invariant: !i <= n; potential: 2 * (n - !i)'),
    /pays for the loop `while/,
  ],
  'a loop with no bound': [
    'let f n = let i = ref n in while !i <> 1 do tick 1; i := (if !i mod 2 = 0 then !i / 2 else 3 * !i + 1) done',
    /pays for the loop `while !i <> 1[\s\S]*hint: state what the loop keeps/,
  ],
};

for (const [title, [source, message]] of Object.entries(MISSED)) {
  test(`${title} is reported at the loop`, async () => {
    const result = await proveText(source);
    assert.is(statuses(result).f, 'unknown');
    assert.match(messagesOf(result), message);
  });
}

const MALFORMED = {
  'a need that speaks of the end': ['val f : (r : int ref) -[!(new r)]-> unit\nlet f r = r := 0', 'can speak of `new`'],
  "contents in an argument's type": [
    'val f : ((r : int ref) -[!r]-> unit) -> unit\nlet f g = ()',
    'cannot follow what',
  ],
  'a recursive measure of contents': [
    'measure m (xs : int ref list) = match xs with [] -> 0 | r :: rest -> !r + m rest',
    'reads a mutable field, so it cannot match',
  ],
  'an unknown claim of a loop': [counting('variant: n'), 'but no `variant`'],
  'a cell used at two types': ['let r = ref []\nlet a () = r := [1]\nlet b () = r := ["x"]', '`int` is expected'],
};

for (const [title, [source, reason]] of Object.entries(MALFORMED)) {
  test(`${title} is refused`, async () => {
    const result = await proveText(source);
    assert.is(result.outcome, 'malformed');
    assert.match(result.diagnostics[0].message, reason);
  });
}

const INFERRED = `let log = ref []
let note x = log := x :: !log
let drain q = while not (Queue.is_empty q) do tick 1; ignore (Queue.pop q) done
let scan b = for _ = 1 to Buffer.length b do tick 1 done
let replay () = List.iter (fun _ -> tick 1) !log
let twice () = note 1; note 2; replay ()`;

test('inferred signatures speak of contents as a claim would', async () => {
  const result = await proveText(INFERRED);
  assert.match(claimOf(result, 'note').type, 'length !(new log) = length !log + 1');
  assert.match(claimOf(result, 'drain').type, '-[Queue.length q]->');
  assert.match(claimOf(result, 'scan').type, '-[Buffer.length b]->');
  assert.match(claimOf(result, 'twice').type, '-[length !log + 2]->');
});

test('and each is proved when it is written down', async () => {
  const { claims } = await proveText(INFERRED);
  const lines = INFERRED.split('\n').map((line, i) =>
    i > 0 ? `val ${claims[i].name} : ${claims[i].type}\n${line}` : line,
  );
  const result = await proveText(lines.join('\n'));
  assert.is(result.outcome, 'proved', messagesOf(result));
});

test('a handler and its body share out the potential', () =>
  checkExact(
    'let i = ref 0 in try while true do if !i = n then raise Exit; tick 1; incr i done with Exit -> tick 2',
    'n + 2',
  ));

test('many conditional assignments keep the range of a counter', () =>
  checkExact(`let r = ref 0 in ${'if n > 0 then incr r; '.repeat(14)} for _ = 1 to !r do tick 1 done`, '14'));

test('a bool array is followed in a program that has a handler and an assertion', async () => {
  const result = await proveText(`let check a = assert a
let f () = let seen = Array.make 3 false in (try tick 1 with Exit -> ());
  let rec go i = if not seen.(i) then (seen.(i) <- true; tick 3; go (1 - i)) in go 0`);
  assert.is(claimOf(result, 'f').type, 'unit -[10]-> unit');
});

test('a fact that bounds a counter by its own positive part does not stall the search', async () => {
  const result = await proveText(`let f () =
  let v = ref 0 in
  let g a = incr v; while !a > 0 do decr a; tick 2; decr a done; v in
  incr (g (ref 0)); 0`);
  assert.is(statuses(result).f, 'unknown');
  assert.match(messagesOf(result), 'found no bound for `f`');
});

for (const metric of ['steps', 'calls', 'operations', 'stack']) {
  test(`following contents adds nothing to the cost in ${metric}`, async () => {
    const source = 'let f n = let i = ref 0 in while !i < n do incr i done';
    const { type } = claimOf(await proveText(source, { metric }), 'f');
    const at = async (signature) => statuses(await proveText(`val f : ${signature}\n${source}`, { metric })).f;
    assert.is(await at(type), 'proved');
    assert.is(await at(type.replace('-[', '-[0 - 1/2 + ')), 'refuted');
  });
}

test('a certificate grows in step with a row of loops', async () => {
  const [few, many] = await Promise.all([10, 40].map((count) => proveText(PROGRAMS.loops(count))));
  assert.ok(many.certificate.length < 4.4 * few.certificate.length);
});

test.run();
