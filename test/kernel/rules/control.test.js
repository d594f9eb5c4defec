import { test } from 'uvu';
import { datatype, define, given, LIST } from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import * as by from '../dsl/steps.js';
import { asks, concludes, refuses } from '../dsl/verdicts.js';

const { int, bool, alpha } = t;
const { literal, use, OPEN, TAbs, TDes, TDrop, TErase, TFail, TImply, TInt, TLet, TRename, TTickn, TTickp, TVar } = by;
const [n, r, x] = ['n', 'r', 'x'].map((name) => t.variable(name));
const CONTEXT = [LIST, given('n'), given('b', bool), given('xs', t.list(int))];
const claim = (body, proof, options) => [...CONTEXT, define('it', int, body, proof, options)];

test('TTickp takes the amount from the potential', () => {
  concludes(claim(e.tick('1/2', 0), TTickp(literal()), { cost: 2 }), '⊢ [3 / 2]_0 int');
  asks(claim(e.tick(2, 0), TTickp({ witnesses: [OPEN] }, literal()), { cost: n }), '⊨ n >= 2');
});

test('TTickp refuses a tick that is not paid for, or that gives back', () => {
  refuses(claim(e.tick(1, 0), TTickp(literal()), { cost: '99/100' }), 'no witness that the tick is paid for');
  refuses(claim(e.tick(-1, 0), TTickp(literal())), 'a tick that gives back needs TTickn');
});

test('TTickn adds to the potential', () => {
  concludes(claim(e.tick(-2, 0), TTickn(literal()), { cost: 1 }), '⊢ [3]_0 int');
});

test('TTickn refuses a tick that spends', () => {
  refuses(claim(e.tick(1, 0), TTickn(literal())), 'a tick that spends needs TTickp');
  refuses(claim(e.tick(0, 0), TTickn(literal())), 'a tick that spends needs TTickp');
});

test('TLet threads the potential and records the equation', () => {
  const proof = TLet(TTickp(use()), TTickp(use()));
  concludes(claim(e.letIn('x', e.tick(1, 'n'), e.tick(1, 'x')), proof, { cost: 3 }), 'x : int, n = x ⊢ [1]_x int');
  concludes(claim(e.letIn('_', 1, 2), TLet(TInt(), TInt())), '⊢ [0]_2 int');
});

test('TLet refuses a name that is in use', () => {
  refuses(claim(e.letIn('n', 1, 'n'), TLet(TInt(), TVar())), 'the name n is not fresh');
});

test("a let's variable is not a program variable after its body", () => {
  const proof = TLet(TLet(TInt(), TVar()), TVar());
  refuses(claim(e.letIn('y', e.letIn('x', 1, 'x'), 'x'), proof), 'x is not a program variable here');
});

const identity = () => TAbs({ type: t.arrow(alpha, alpha) }, TVar());
const generalising = (first, rest = TInt()) => TLet({ types: [alpha] }, first, rest);

test('TLet generalises a pre-value', () => {
  const proof = generalising(identity(), by.TApp({ name: 'r' }, TVar({ types: [int], name: 'f' }), TInt()));
  concludes(claim(e.letIn('id', e.fun('x', 'x'), e.apply('id', 1)), proof), 'f : int -> int, r : int ⊢ [0]_r int');
});

test('TLet generalises nothing else, and no type variable of the context', () => {
  refuses(claim(e.letIn('x', e.tick(0, 1), 0), generalising(TTickp(TInt()))), 'only a pre-value can be generalised');
  refuses(claim(e.letIn('x', 1, 0), generalising(TInt()), { typeParameters: [alpha] }), "the name 'a is not fresh");
  refuses(claim(e.letIn('x', 1, 0), TLet({ types: [int] }, TInt(), TInt())), 'only a variable can be declared');
});

test('a generalised type and leftover cannot mention the Ω that is dropped', () => {
  const withGhost = (premise) => TImply({ variables: [r], values: [null], terms: [] }, premise);
  const type = t.arrow(alpha, alpha, { need: t.abs(r) });
  const widened = by.TSub({ type, witnesses: [OPEN] }, withGhost(identity()));
  refuses(claim(e.letIn('id', e.fun('x', 'x'), 0), generalising(widened)), '(TLet): r is not in scope');
  const dropped = TDrop({ term: r, witnesses: [OPEN] }, withGhost(TInt()));
  refuses(claim(e.letIn('x', 1, 0), generalising(dropped, literal())), '(TLet): r is not in scope');
});

/** Names the result `r`, and forgets everything else. */
const joined = (premise) => TErase({ variables: [r] }, TRename({ name: 'r' }, premise));
const onList = (empty, other) => e.match('xs', ['[]', [], empty], ['::', ['x', 'rest'], other]);

test('TDes joins branches that end alike', () => {
  concludes(claim(e.ifElse('b', 1, 2), TDes(TVar(), joined(TInt()), joined(TInt()))), 'r : int ⊢ [0]_r int');
  concludes(claim(onList(0, 'x'), TDes(TVar(), joined(TInt()), joined(TVar()))), 'r : int ⊢ [0]_r int');
});

test('TDes gives each branch its own fact, and no other', () => {
  const proof = () => TDes(use(), ...t.repeat(2, () => TTickp({ witnesses: [OPEN] }, literal())));
  const spend = e.tick(1, 0);
  asks(claim(e.ifElse('b', spend, spend), proof(), { cost: n }), 'b ⊨ n >= 1', 'not b ⊨ n >= 1');
  asks(claim(onList(spend, spend), proof(), { cost: n }), '[] = xs ⊨ n >= 1', 'x :: rest = xs ⊨ n >= 1');
});

test('TDes refuses a condition that is not a boolean', () => {
  refuses(claim(e.ifElse(1, 0, 0), TDes(TInt(), TInt(), TInt())), 'a condition must be a boolean');
});

test('TDes refuses a match that misses, repeats or reorders a constructor', () => {
  const reason = 'a match needs one branch for each constructor';
  const [empty, other] = [
    ['[]', [], 0],
    ['::', ['x', 'rest'], 0],
  ];
  refuses(claim(e.match('xs'), TDes(TVar())), reason);
  refuses(claim(e.match('xs', empty), TDes(TVar(), TInt())), reason);
  refuses(claim(e.match('xs', empty, empty), TDes(TVar(), TInt(), TInt())), reason);
  refuses(claim(e.match('xs', other, empty), TDes(TVar(), TInt(), TInt())), reason);
  refuses(claim(e.match('n', empty, other), TDes(TVar(), TInt(), TInt())), reason);
});

test('TDes refuses a match on an empty datatype that is declared only later', () => {
  const proof = TDes(TFail({ type: t.data('never') }));
  refuses([define('it', int, e.match(e.fail()), proof), datatype('never', [], {})], 'never has no finite value');
});

test('TDes refuses a pattern with the wrong number of names, or a name in use', () => {
  const matching = (...names) => claim(e.match('xs', ['[]', [], 0], ['::', names, 0]), TDes(TVar(), TInt(), TInt()));
  refuses(matching('x'), ':: has another number of fields');
  refuses(matching('x', 'x'), 'the name x is not fresh');
  refuses(matching('n', 'rest'), 'the name n is not fresh');
});

test('TDes refuses branches that end differently', () => {
  const choose = (a, b, ...proofs) => claim(e.ifElse('b', a, b), TDes(use(), ...proofs), { cost: 1 });
  const knowing = (fact) => TImply({ terms: [fact], witnesses: [OPEN] }, literal());
  refuses(choose(0, 0, knowing(t.atLeast(n, 0)), literal()), 'the branches differ in what they know');
  refuses(choose(0, 0, knowing(t.atLeast(n, 0)), knowing(t.atLeast(n, 1))), 'the branches differ in what they know');
  refuses(choose(0, e.tick(1, 0), literal(), TTickp(literal())), 'the branches leave different potentials');
  refuses(choose(0, 1, literal(), literal()), 'the branches have different subjects');
});

test('TDes refuses branches whose functions cost differently', () => {
  const proof = TDes(TVar(), TVar(), by.TSub({ type: t.costing(1) }, TVar()));
  const it = define('it', t.costing(0), e.ifElse('b', 'f', 'f'), proof);
  refuses([...CONTEXT, given('f', t.costing(0)), it], 'the branches have different types');
});

test('TDes lets no pattern variable out, in a fact, the leftover, the subject or the type', () => {
  const BOX = datatype('box', [], { Box: [int] });
  const escaping = (body, proof) => {
    const it = define('it', int, e.match('box', ['Box', ['x'], body]), TDes(TVar(), proof));
    refuses([BOX, given('box', t.data('box')), given('f', t.costing(0)), it], '(TDes): x is not in scope');
  };
  escaping(0, TImply({ terms: [t.atLeast(x, 0)], witnesses: [OPEN] }, TInt()));
  escaping(0, TDrop({ term: x, witnesses: [OPEN] }, TInt()));
  escaping('x', TVar());
  escaping('f', by.TSub({ type: t.costing(x), witnesses: [OPEN] }, TVar()));
});

test('TFail has any type, and anything holds after it', () => {
  concludes(claim(e.fail(), TFail({ type: int, name: 'r' }), { cost: 2 }), 'r : int, false ⊢ [2]_r int');
});

test('TFail refuses a type that is out of scope or not of a value', () => {
  refuses(claim(e.fail(), TFail({ type: alpha })), "'a is not in scope");
  refuses(claim(e.fail(), TFail({ type: t.real })), 'cannot be part of a value');
});

test('a tick before a failure must be paid for', () => {
  refuses(claim(e.tick(1, e.fail()), TTickp(TFail({ type: int }))), 'no witness that the tick is paid for');
});

test.run();
