// A certificate of a program with state, loops or handlers is about that source and no other.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { compareWithSource } from '../../src/prove/certificate/compare.js';
import { define, inFormat2, measures } from '../kernel/dsl/declarations.js';
import * as e from '../kernel/dsl/expressions.js';
import * as t from '../kernel/dsl/nodes.js';
import { TAbs, TDrop, TTickp, use } from '../kernel/dsl/steps.js';
import { certify } from '../report/support.js';

const FILE = 'a.ml';
const SOURCE = `let tick _ = ()
exception Found of int
exception Lost of int
type log = { name : string; mutable last : int }
let shared = ref 0

[@@@amor {| val position : log -> (a : int array) -[Array.length a + 1]-> int |}]
let position log a =
  try
    for i = 0 to Array.length a - 1 do
      tick 1;
      log.last <- i;
      if a.(i) = !shared then raise (Found i)
    done;
    -1
  with Found i -> tick 1; i
`;

const verified = (text) => verifyCertificate(text).certificate;
const certificate = verified(await certify(SOURCE, { file: FILE }));
const differenceFrom = async (source, of = certificate) =>
  (await compareWithSource(of, source, { file: FILE })).difference;

test('it is about its source, whatever the comments and the layout', async () => {
  assert.is(await differenceFrom(SOURCE), undefined);
  assert.is(await differenceFrom(SOURCE.replace('  try\n', '  (* search *) try ')), undefined);
});

const CHANGED = 'the definition of `position` has changed';

for (const [what, from, to, reason] of [
  ["a loop's first value", 'i = 0', 'i = -1', CHANGED],
  ["a loop's direction", '0 to', '0 downto', CHANGED],
  ['a write', 'last <- i', 'last <- 0', CHANGED],
  ['an index', 'a.(i)', 'a.(0)', CHANGED],
  ['what is raised', 'raise (Found', 'raise (Lost', CHANGED],
  ['what is caught', 'with Found', 'with Lost', CHANGED],
  ["a handler's tick", 'tick 1; i', 'tick 2; i', CHANGED],
  ['which field is mutable', '{ name', '{ mutable name', '`log` is not in the source as it is in the certificate'],
  ["a global's first contents", 'ref 0', 'ref 1', 'the definition of `shared` has changed'],
  ['the claim', 'a + 1]', 'a]', 'the claim of `position` has changed'],
]) {
  test(`a change to ${what} is noticed`, async () => {
    assert.match(await differenceFrom(SOURCE.replace(from, to)), reason);
  });
}

test("a measure of the certificate's own does not pass for a built-in length", async () => {
  for (const [name, type, written] of [
    ['Array.length', t.array(t.alpha), "'a array"],
    ['String.length', t.string, 'string'],
  ]) {
    const types = type === t.string ? [] : [t.alpha];
    const x = t.variable('x', type);
    const own = measures({ name, typeParameters: types, parameters: [x], body: t.number(1) });
    const arrow = t.arrow(type, type, { need: t.call(name, types, t.bound(0, type)), label: 'x _' });
    const open = { witnesses: [{ open: [] }] };
    const proof = TAbs({ type: arrow, ...open }, TDrop({ term: 0, ...open }, TTickp(open, use())));
    const source = `val f : (x : ${written}) -[${name} x]-> ${written}\nlet f x = tick 1; x`;
    const forged = inFormat2([
      { ...own, derived: true },
      define('f', arrow, e.fun('x', e.tick(1, 'x')), proof, { typeParameters: types }),
    ]);
    const { difference } = await compareWithSource(verified(forged), source, { file: 'a.amor' });
    assert.is(difference, `it has a measure of its own in place of \`${name}\``);
  }
});

test.run();
