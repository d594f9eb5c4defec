// A definition may be proved again at another type. That must be a proof about the same code, in the same scope.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../../src/kernel/verify.js';
import { assumption, certificate, define, given, inFormat2, recursive } from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import { TAbs, TApp, TEffect, TInt, TPair, TPapp, TVar } from '../dsl/steps.js';
import { accepts, refuses } from '../dsl/verdicts.js';

const { int, bool, arrow, ref } = t;
const again = (declaration) => ({ ...declaration, restates: true });
const SAME = e.fun('x', 'x');
const identity = (sort, name = 'same', body = SAME) =>
  define(name, arrow(sort, sort), body, TAbs({ type: arrow(sort, sort) }, TVar()));
const member = (name, sort, body = SAME) => [name, arrow(sort, sort), body, TAbs({ type: arrow(sort, sort) }, TVar())];
const user = (sort, choices) => define('it', arrow(sort, sort), 'same', TVar({ name: 'chosen', ...choices }));

test('a use takes the signature that it names, and the first unless it names one', () => {
  const both = [identity(int), again(identity(bool))];
  accepts(inFormat2([...both, user(bool, { signature: 0 })]));
  accepts(inFormat2([...both, user(int)]));
  refuses(inFormat2([...both, user(bool)]), 'the derivation gives another type than the statement');
  refuses(inFormat2([...both, user(bool, { signature: 1 })]), 'same has no such signature');
  refuses(inFormat2([identity(int), user(bool, { signature: 0 }), again(identity(bool))]), 'has no such signature');
});

test('the statement shows a further signature, and not the code again', () => {
  const { statement } = verifyCertificate(inFormat2([identity(int), again(identity(bool))]));
  assert.is(statement, 'val same : int -> int\nlet same = fun x -> x\n\nalso val same : bool -> bool\n');
});

test('only an earlier definition can be restated', () => {
  refuses(inFormat2([again(identity(int))]), 'there is no definition of same to restate');
  refuses(inFormat2([identity(int), again(recursive(member('same', int)))]), 'same is restated with other code');
});

test('it must have the same code', () => {
  const other = e.fun('y', 'y');
  refuses(inFormat2([identity(int), again(identity(int, 'same', other))]), 'same is restated with other code');
  const group = recursive(member('same', int), member('twin', int));
  accepts(inFormat2([group, again(recursive(member('same', bool), member('twin', bool)))]));
  for (const members of [
    [member('same', int)],
    [member('same', int), member('twin', int, other)],
    [member('same', int), member('third', int)],
    [member('same', int), member('twin', int), member('third', int)],
  ]) {
    refuses(inFormat2([group, again(recursive(...members))]), 'same is restated with other code');
  }
});

test('one function of a group may be restated alone, with the group in scope', () => {
  const calls = e.fun('x', 'same');
  const type = arrow(int, arrow(int, int));
  const proof = () => TAbs({ type }, TVar());
  const group = () => recursive(member('same', int), ['twin', type, calls, proof()]);
  accepts(inFormat2([group(), again(define('twin', type, calls, proof()))]));
  refuses(inFormat2([group(), again(define('same', type, calls, proof()))]), 'same is restated with other code');
});

test('it is derived in the scope that its definition had', () => {
  accepts(inFormat2([identity(int), given('x'), again(identity(bool))]));
  const later = { ...identity(int).members[0], cost: t.variable('x', int) };
  refuses(inFormat2([identity(int), given('x'), again({ ...identity(int), members: [later] })]), 'x is not in scope');
});

test('code that makes a cell has one type', () => {
  const body = e.operate('ref', 0);
  const cell = () => define('cell', ref(int), body, TEffect({ type: int }, TInt()));
  refuses(inFormat2([cell(), again(cell())]), 'a definition that may make a cell cannot be restated');
});

test('so has a cell that an assumption makes at a ghost, or it could be written at one cost and read at another', () => {
  const hook = (need) => ref(arrow(int, int, { need }));
  const make = assumption('make', t.forall('c', t.real, true, arrow(t.unit, hook(t.bound(2, t.real)))));
  const body = e.apply('make', e.tuple());
  const made = (cost) => define('hook', hook(cost), body, TApp(TPapp({ ghosts: [cost] }, TVar()), TPair()));
  assert.is(verifyCertificate(inFormat2([make, made(5)])).status, 'conditional');
  refuses(inFormat2([make, made(5), again(made(0))]), 'a definition that may make a cell cannot be restated');
});

test('format 1 has neither', () => {
  for (const declarations of [[identity(int), again(identity(bool))], [user(int, { signature: 0 })]]) {
    assert.match(verifyCertificate(certificate(declarations)).message, 'a second signature needs version 2');
  }
});

test.run();
