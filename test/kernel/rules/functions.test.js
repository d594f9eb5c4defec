import { test } from 'uvu';
import { define, given } from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import * as by from '../dsl/steps.js';
import { accepts, asks, concludes, refuses } from '../dsl/verdicts.js';

const { int, bool, alpha, bound, costing } = t;
const { byFact, literal, use, OPEN, TAbs, TApp, TDrop, TFix, TImply, TInt, TPabs, TPapp, TTickp, TVar } = by;
const [n, x, i] = ['n', 'x', 'i'].map((name) => t.variable(name));
const isNatural = t.atLeast(bound(0), 0);

/** Claims that `fun x -> body` has `type`. */
function abstraction(type, body, proof, choices) {
  return [given('n'), define('it', type, e.fun('x', body), TAbs({ type, name: 'z', ...choices }, proof))];
}

test('TAbs checks the body from the bound to the leftover', () => {
  const type = t.arrow(int, int, { need: 3, left: 2 });
  concludes(abstraction(type, e.tick(1, 'x'), TTickp(use())), 'z : int -> int ⊢ [0]_z int -[3 => 2]-> int');
});

test("TAbs assumes the argument's fact, and wants the result's", () => {
  const type = t.arrow(int, int, { requires: isNatural, ensures: isNatural });
  accepts(abstraction(type, 'x', TImply({ terms: [t.atLeast(x, 0)], witnesses: [byFact(3)] }, TVar())));
  refuses(abstraction(type, 'n', TVar()), 'the body does not end with the fact of its result');
});

test('TAbs wants the bound to be at least 0', () => {
  const type = t.arrow(int, int, { requires: t.atLeast(bound(0), n), need: bound(0), left: bound(1) });
  asks(abstraction(type, 0, literal(), { witnesses: [OPEN] }), 'n <= x ⊨ x >= 0');
  refuses(abstraction(t.arrow(int, int, { need: -1, left: -1 }), 0, literal()), 'the bound is at least 0');
});

test('TAbs refuses a body with another type or leftover', () => {
  refuses(abstraction(t.arrow(int, bool), 0, TInt()), 'the body has another type than the arrow states');
  refuses(abstraction(t.arrow(int, int, { left: 1 }), 0, TInt()), 'the body leaves another potential');
});

test('TAbs refuses a type that is no arrow or is out of scope, a name in use, and any potential', () => {
  refuses(abstraction(int, 0, TInt()), 'the type is not an arrow');
  refuses(abstraction(costing(0), 0, TInt(), { type: costing(x) }), 'x is not in scope');
  refuses([given('x'), ...abstraction(costing(0), 0, TInt())], 'the name x is not fresh');
  const proof = TAbs({ type: costing(0) }, TInt());
  refuses([define('it', costing(0), e.fun('x', 0), proof, { cost: 1 })], 'the rule starts from no potential');
});

/** Claims that `f argument` costs `cost`. */
function application(type, argument, cost, choices) {
  const proof = TApp({ name: 'r', ...choices }, use(), argument === 'n' ? use() : literal());
  return [given('n'), given('f', type), define('it', int, e.apply('f', argument), proof, { cost })];
}

test('TApp pays the bound at the argument, and gets the leftover and the fact at the result', () => {
  const type = t.arrow(int, int, { need: bound(0), left: bound(0), ensures: t.atLeast(bound(0), bound(1)) });
  concludes(application(type, 3, 5), 'r : int, r >= 3 ⊢ [r + 2]_r int');
});

test("TApp asks for the argument's fact and then for the bound", () => {
  const type = t.arrow(int, int, { requires: isNatural, need: bound(0) });
  asks(application(type, 'n', 5, { witnesses: [OPEN, OPEN] }), '⊨ n >= 0', '⊨ n <= 5');
  refuses(application(type, -1, 5), 'no witness that the argument meets its fact');
  refuses(application(type, 6, 5), 'no witness that the call is paid for');
});

test('TApp pays for the call with what the argument leaves', () => {
  const it = define('it', int, e.apply('f', e.tick(1, 0)), TApp(use(), TTickp(literal())), { cost: 1 });
  refuses([given('f', costing(1)), it], 'no witness that the call is paid for');
});

test('TApp asks nothing for a free call', () => {
  concludes(application(costing(0), 1, n), 'r : int ⊢ [n]_r int');
});

test('TApp refuses a callee that is no function, a wrong argument, and a name in use', () => {
  refuses(application(int, 1, 0), 'the type is not an arrow');
  refuses(application(t.forall('i', int, true, costing(0)), 1, 0), 'the type is not an arrow');
  refuses(application(costing(0), true, 0), 'the argument has the wrong type');
  refuses(application(costing(0), 1, 0, { name: 'n' }), 'the name n is not fresh');
});

const LOOP = e.fix({ f: e.fun('x', e.apply('f', 'x')) }, 0);
const looping = (type) => TAbs({ type }, TApp(use(), use()));
const fixing = (body, schemes, ...premises) => [define('it', int, body, TFix({ schemes }, ...premises))];

test('TFix assumes the types that it checks', () => {
  concludes(fixing(LOOP, [{ type: costing(0) }], looping(costing(0)), TInt()), 'f : int -> int ⊢ [0]_0 int');
});

test('TFix allows a recursive call at another type', () => {
  const type = t.arrow(alpha, int);
  const member = TAbs({ type }, TApp(TVar({ types: [bool], name: 'g' }), TInt()));
  accepts(fixing(e.fix({ f: e.fun('x', e.apply('f', true)) }, 0), [{ typeParameters: [alpha], type }], member, TInt()));
});

test('TFix refuses a member of another type than was assumed', () => {
  const member = TAbs({ type: costing(1) }, TTickp(TApp(TVar(), TVar())));
  const body = e.fix({ f: e.fun('x', e.tick(1, e.apply('f', 'x'))) }, 0);
  refuses(fixing(body, [{ type: costing(0) }], member, TInt()), 'a recursive function has another type');
});

test('TFix refuses a member that is no function, a missing type, and a type that mentions a member', () => {
  refuses(fixing(e.fix({ f: 'f' }, 0), [{ type: int }], TVar(), TInt()), 'only a function can be recursive');
  refuses(fixing(LOOP, [], TInt()), 'each function of a recursive group needs one type');
  const f = t.variable('f', costing(0));
  const type = t.arrow(costing(0), int, { requires: t.equal(f, bound(0, costing(0))) });
  refuses(fixing(LOOP, [{ type }], looping(type), TInt()), '(TFix): f is not in scope');
});

/** forall (i : nat). int -[i]-> int */
const GHOSTLY = t.forall('i', int, isNatural, costing(bound(1)));
const underGhost = () => TAbs({ type: costing(i), witnesses: [byFact(2)] }, dropAll());
const dropAll = () => TDrop({ term: 0, witnesses: [byFact(2)] }, literal());
const withGhost = (choices, premise, body = e.fun('x', 0), cost = 0) => [
  define('it', GHOSTLY, body, TPabs({ type: GHOSTLY, ghost: 'i', name: 'z', ...choices }, premise), { cost }),
];

test('TPabs assumes the ghost and its fact', () => {
  concludes(withGhost({}, underGhost()), 'z : int -> int ⊢ [0]_z forall (i : nat). int -[i]-> int');
});

test('TPabs refuses a type with no ghost or out of scope, and a ghost that is not fresh', () => {
  refuses(withGhost({ type: costing(0) }, underGhost()), 'the type has no ghost');
  refuses(withGhost({ type: t.forall('i', int, true, costing(n)) }, underGhost()), '(TPabs): n is not in scope');
  refuses([given('i'), ...withGhost({}, underGhost())], 'the name i is not fresh');
});

test('TPabs refuses what is no function, a function of another type, and any potential', () => {
  refuses(withGhost({}, by.TFail({ type: costing(i) }), e.fail()), 'the rule is about another kind of expression');
  refuses(withGhost({}, TAbs({ type: costing(0) }, TInt())), 'another type than stands under the ghost');
  refuses(withGhost({}, by.TRelax(underGhost()), e.fun('x', 0), 1), '(TPabs): the rule starts from no potential');
});

function supplying(type, choices, result = costing(2)) {
  return [given('n'), given('f', type), define('it', result, 'f', TPapp(choices, TVar()))];
}

test('TPapp puts a term for the ghost, and asks for its fact', () => {
  concludes(supplying(GHOSTLY, { ghosts: [2] }), '⊢ [0]_f int -[2]-> int');
  asks(supplying(GHOSTLY, { ghosts: [n], witnesses: [OPEN] }, costing(n)), '⊨ n >= 0');
  refuses(supplying(GHOSTLY, { ghosts: [-1] }), 'no witness that the ghost i meets its fact');
});

test('TPapp asks that a ghost function be at least 0 everywhere', () => {
  const p = (index) => bound(index, t.mapping(int));
  const type = t.forall('p', t.mapping(int), t.all(int, t.atLeast(t.apply(p(1), bound(0)), 0)), costing(2));
  asks(supplying(type, { ghosts: [t.lambda(int, bound(0))], witnesses: [OPEN] }), '⊨ forall (x : int). x >= 0');
});

test('TPapp refuses a term that is missing, extra, out of scope or of another sort', () => {
  refuses(supplying(GHOSTLY, {}), 'the step lacks a term for a ghost');
  refuses(supplying(GHOSTLY, { ghosts: [2, 2] }), 'the step has a term for no ghost');
  refuses(supplying(GHOSTLY, { ghosts: [x] }), 'x is not in scope');
  refuses(supplying(GHOSTLY, { ghosts: ['1/2'] }), 'a term has the wrong sort');
  refuses(supplying(t.forall('i', int, true, costing(2)), { ghosts: [true] }), 'a term has the wrong sort');
  refuses(supplying(costing(2), { ghosts: [2] }), 'the type has no ghost');
});

test.run();
