import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { compareWithSource } from '../../src/prove/certificate/compare.js';
import { proveText, WALK } from './support.js';

const SOURCE = `(* A comment. *)
type t = A | B of t
measure size (x : t) = match x with A -> 0 | B y -> 1 + size y
lemma small (x : t) : size x >= 0
${WALK}val twice : (xs : int list) -[?]-> unit
let twice xs = walk xs; walk xs
val map : ('a -[?]-> 'b) -> (xs : 'a list) -[?]-> (r : 'b list | length r = length xs)
let rec map f xs = match xs with [] -> [] | x :: rest -> f x :: map f rest
let thrice xs = twice xs; walk xs
val seven : (n : int | n > 5)
let seven = 7
`;

const { certificate } = verifyCertificate((await proveText(SOURCE)).certificate);

async function differenceAfter(from, to, options) {
  assert.ok(SOURCE.includes(from));
  return (await compareWithSource(certificate, SOURCE.replace(from, to), { file: 'b.amor', ...options })).difference;
}

test('comments, layout and the names of binders are no part of a statement', async () => {
  assert.is(await differenceAfter('A comment', 'Another\ncomment'), undefined);
  assert.is(await differenceAfter('walk xs; walk xs', '\n  walk xs;\n  (walk xs)'), undefined);
  assert.is(await differenceAfter("(xs : 'a list) -[length xs]", "(l : 'a list) -[length l]"), undefined);
});

const EDITS = [
  ['tick 1', 'tick 2', 'the definition of `walk` has changed'],
  ['-[length xs]', '-[length xs + 1]', 'the claim of `walk` has changed'],
  ["val walk : (xs : 'a list) -[length xs]-> unit", '', 'the claim of `walk` has changed'],
  ['-[?]', '-[length xs]', 'the claim of `twice` has changed'],
  ['let thrice', 'val thrice : int list -> unit\nlet thrice', 'the claim of `thrice` has changed'],
  ['length r = length xs', 'length r <= length xs', 'the claim of `map` has changed'],
  ['n > 5', 'n > 6', 'the claim of `seven` has changed'],
  ['A | B of t', 'A | B of t and u = C', '`t`, `u` is not in the source as it is in the certificate'],
  ['1 + size y', '2 + size y', '`size` is not in the source as it is in the certificate'],
  ['size x >= 0', 'size x >= 1', '`small` is not in the source as it is in the certificate'],
  ['let seven = 7', 'let seven = 7\nlet eight = 8', 'it says nothing of `eight`'],
  ['val seven : (n : int | n > 5)\nlet seven = 7', '', 'the source no longer has `seven`'],
];

for (const [from, to, reason] of EDITS)
  test(`${reason}: ${to}`, async () => assert.is(await differenceAfter(from, to), reason));

test("a loop's invariant is proved as written, though inference adds to what the loop ends with", async () => {
  const loop = `let drain n =
  let k = ref n in
  while !k > 0 do tick 1; decr k done [@amor {| invariant: !k <= n; potential: max 0 !k |}];
  !k`;
  const proved = verifyCertificate((await proveText(loop)).certificate).certificate;
  const differenceFrom = async (text) => (await compareWithSource(proved, text, { file: 'a.amor' })).difference;
  assert.is(await differenceFrom(loop), undefined);
  assert.is(await differenceFrom(loop.replace('<= n', '< n')), 'it does not prove the claim on line 3, inside `drain`');
});

test('another metric is another statement', async () => {
  assert.is(await differenceAfter('A', 'A', { metric: 'calls' }), 'it is for the metric ticks, not calls');
});

test.run();
