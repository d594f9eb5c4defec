import { test } from 'uvu';
import { define, given, inFormat2 } from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import * as by from '../dsl/steps.js';
import { asks, concludes, refuses } from '../dsl/verdicts.js';

const { int } = t;
const { literal, OPEN, TAssert, TDrop, TErase, TImply, TInt, TLet, TRelax, TRename, TSub, TTickp, TVar } = by;
const [n, r, g, x] = ['n', 'r', 'g', 'x'].map((name) => t.variable(name));
const claim = (body, proof, cost = 0) => [
  given('n'),
  given('f', t.costing(0)),
  define('it', int, body, proof, { cost }),
];

test('TRelax sets potential aside, and gives it back', () => {
  concludes(claim(e.tick(1, 0), TRelax({ term: 4 }, TTickp(TInt())), 5), '⊢ [4]_0 int');
  asks(claim(e.tick(0, 0), TRelax({ witnesses: [OPEN] }, TTickp(TInt())), n), '⊨ n >= 0');
});

test('TRelax sets a debt aside only around a pre-value', () => {
  concludes(claim(0, TRelax(TInt()), -1), '⊢ [-1]_0 int');
  refuses(claim(e.tick(1, 0), TRelax({ term: -1 }, TTickp(TInt()))), 'no witness that what is set aside is at least 0');
});

test('nothing that can tick passes for a pre-value', () => {
  const borrowing = (body, proof) => refuses(claim(body, TRelax({ term: -1 }, proof)), 'what is set aside');
  const [spend, spending] = [e.tick(1, 0), () => TTickp(TInt())];
  borrowing(e.tick(-1, 0), by.TTickn(literal()));
  borrowing(e.letIn('x', spend, 0), TLet(spending(), TInt()));
  borrowing(e.fix({}, spend), by.TFix({ schemes: [] }, spending()));
  borrowing(e.ifElse(e.tick(1, true), 0, 0), by.TDes(spending(), TInt(), TInt()));
  borrowing(e.apply('f', 0), by.TApp(by.use(), literal()));
  borrowing(e.operate('abs', spend), by.TOp(spending()));
  borrowing(spend, TRename(spending()));
});

test('TRelax refuses a term that is out of scope or no number', () => {
  refuses(claim(0, TRelax({ term: x }, literal())), 'x is not in scope');
  refuses(claim(0, TRelax({ term: true }, literal())), 'a term has the wrong sort');
});

test('TDrop lowers the leftover', () => {
  concludes(claim(0, TDrop({ term: 1 }, literal()), 3), '⊢ [1]_0 int');
  asks(claim('n', TDrop({ term: r, witnesses: [OPEN] }, TRename({ name: 'r' }, TVar()))), 'n = r ⊨ r <= 0');
});

test('TDrop refuses to raise it, and a term that is missing or out of scope', () => {
  refuses(claim(0, TDrop({ term: 1 }, TInt())), 'no witness that enough is left over');
  refuses(claim(0, TDrop(TInt())), 'the step lacks its "term"');
  refuses(claim(0, TDrop({ term: x, witnesses: [OPEN] }, TInt())), 'x is not in scope');
});

test('TRename names the subject, with a fresh name only', () => {
  concludes(claim(3, TRename({ name: 'r' }, TInt())), 'r : int, r = 3 ⊢ [0]_r int');
  refuses(claim(3, TRename({ name: 'n' }, TInt())), 'the name n is not fresh');
});

const implying = (choices) => claim(0, TImply(choices, TInt()));

test('TImply adds facts that hold of the values given', () => {
  concludes(implying({ variables: [g], values: [n], terms: [t.atLeast(g, n)] }), 'g : int, n <= g ⊢ [0]_0 int');
  refuses(implying({ terms: [t.atLeast(n, 0)] }), 'no witness that the stated fact holds');
});

test('TImply wants a fact of an arbitrary variable for all its values', () => {
  asks(implying({ variables: [g], values: [null], terms: [t.atLeast(g, 0)], witnesses: [OPEN] }), '⊨ g >= 0');
});

test('TImply refuses values that are miscounted, out of scope or of another sort', () => {
  refuses(implying({ variables: [g], terms: [] }), 'each new variable needs a value, or null');
  refuses(implying({ variables: [g], values: [g], terms: [] }), 'g is not in scope');
  refuses(implying({ variables: [g], values: ['1/2'], terms: [] }), 'a term has the wrong sort');
});

test('TImply refuses variables that are not fresh variables of a sort in scope', () => {
  refuses(implying({ variables: [n], values: [0], terms: [t.equal(n, 0)] }), 'the name n is not fresh');
  refuses(implying({ variables: [t.abs(n)], values: [-1], terms: [] }), 'only a variable can be declared');
  refuses(implying({ variables: [t.variable('g', t.alpha)], values: [null], terms: [] }), "'a is not in scope");
});

test('TImply refuses facts that are out of scope or no facts', () => {
  refuses(implying({ terms: [t.atLeast(x, 0)], witnesses: [OPEN] }), 'x is not in scope');
  refuses(implying({ terms: [n] }), 'a term has the wrong sort');
});

const asserting = (choices) => inFormat2(claim(0, TAssert(choices, TInt())));

test('TAssert shows its fact without assuming it, and then has it in Ω', () => {
  const cited = [
    ['axiom', 'abs', [n]],
    ['part', 1, 0],
    ['resolve', 2, [0]],
  ];
  concludes(asserting({ term: t.atLeast(t.abs(n), n), witnesses: [cited] }), 'n <= abs n ⊢ [0]_0 int');
  asks(asserting({ term: t.atLeast(n, 0), witnesses: [OPEN] }), '⊨ n >= 0');
  refuses(asserting({ term: t.atLeast(n, 0) }), 'no witness that the proof step holds');
});

test('TAssert refuses a fact that is out of scope or no fact', () => {
  refuses(asserting({ term: t.atLeast(x, 0), witnesses: [OPEN] }), 'x is not in scope');
  refuses(asserting({ term: n, witnesses: [OPEN] }), 'a term has the wrong sort');
});

const erasing = (choices) => claim(e.letIn('x', 3, 0), TErase(choices, TLet(TInt(), TInt())));

test('TErase keeps what it lists', () => {
  concludes(erasing({}), '⊢ [0]_0 int');
  concludes(erasing({ variables: [x] }), 'x : int ⊢ [0]_0 int');
  concludes(erasing({ variables: [x], terms: [t.equal(x, 3)] }), 'x : int, x = 3 ⊢ [0]_0 int');
});

test('TErase refuses to keep what is not in Ω', () => {
  const reason = 'the step keeps something that is not in Ω';
  refuses(erasing({ variables: [x], terms: [t.equal(x, 4)] }), reason);
  refuses(erasing({ variables: [n] }), reason);
  const b = t.variable('b', t.bool);
  refuses(claim(e.letIn('b', false, 0), TErase({ variables: [b], terms: [b] }, TLet(TInt(), TInt()))), reason);
});

test('TErase refuses to drop a variable of a fact, the leftover, the subject or the type', () => {
  const reason = '(TErase): x is not in scope';
  const dropping = (body, proof) => claim(e.letIn('x', 0, body), TErase(TLet(TInt(), proof)));
  refuses(erasing({ terms: [t.equal(x, 3)] }), reason);
  refuses(dropping(0, TDrop({ term: x, witnesses: [OPEN] }, TInt())), reason);
  refuses(dropping('x', TVar()), reason);
  refuses(dropping('f', TSub({ type: t.costing(x), witnesses: [OPEN] }, TVar())), reason);
});

test('TSub refuses a type that is missing or out of scope', () => {
  refuses(claim('f', TSub(TVar())), 'the step lacks its "type"');
  refuses(claim('f', TSub({ type: t.costing(x), witnesses: [OPEN] }, TVar())), 'x is not in scope');
});

test.run();
