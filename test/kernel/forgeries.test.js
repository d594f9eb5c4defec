// A false claim for each way in which other proof checkers were fooled, and for each unsound rule of the paper.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { cases, certificate, datatype, define, given, LIST, lemmas, measures } from './dsl/declarations.js';
import * as e from './dsl/expressions.js';
import * as t from './dsl/nodes.js';
import * as by from './dsl/steps.js';
import { asks, cannotRead, edited, refuses } from './dsl/verdicts.js';

const { int, bound, costing } = t;
const { literal, use, OPEN, TAbs, TApp, TDes, TImply, TInt, TLet, TPair, TRelax, TTickn, TTickp, TVar } = by;
const [n, r, x] = ['n', 'r', 'x'].map((name) => t.variable(name));

/** Claims that `tick 1` is free. */
const freeTick = (proof) => [define('it', int, e.tick(1, 0), proof)];
const paidBy = (witness) => freeTick(TTickp({ witnesses: [witness] }, literal()));

test('too few premises: a branch that ticks is left out', () => {
  refuses([define('it', int, e.ifElse(false, 0, e.tick(1, 0)), TDes(TInt(), TInt()))], 'too few premises');
});

test('an empty justification: no witness, no lines, or a sum of nothing', () => {
  refuses(freeTick(TTickp(literal())), 'no witness that the tick is paid for');
  refuses(paidBy([]), 'does not end in a contradiction');
  refuses(paidBy([['sum', []]]), 'does not end in a contradiction');
});

test('a local assumption at the last step: of a witness, of a branch, and of a function', () => {
  refuses(paidBy([['assume', t.term(false)]]), 'still in force');
  const spend = () => TTickp({ witnesses: [[['fact', 1]]] }, literal());
  const afterwards = (first, proof) => [define('it', int, e.letIn('_', first, e.tick(1, 0)), TLet(proof, spend()))];
  refuses(afterwards(e.ifElse(false, 0, 0), TDes(TInt(), TInt(), TInt())), 'the context has no fact at position 1');
  const never = TAbs({ type: t.arrow(int, int, { requires: false }) }, TInt());
  refuses(afterwards(e.fun('x', 0), never), 'the context has no fact at position 1');
});

test('a valid proof of another statement: another type, or another program', () => {
  const proof = () => TAbs({ type: costing(1) }, TTickp(TInt()));
  refuses([define('f', costing(0), e.fun('x', e.tick(1, 0)), proof())], 'another type than the statement');
  refuses([define('f', costing(1), e.fun('x', e.tick(2, 0)), proof())], 'no witness that the tick is paid for');
});

test('a built-in name is redefined', () => {
  refuses([measures({ name: 'max', parameters: [n, x], body: t.number(1000) })], 'max is defined already');
  refuses([datatype('int', [], { Zero: [] })], 'int is defined already');
  cannotRead([given('tick', costing(0))], 'expected a name');
});

test('two variables with one name: a second n, and an n of another sort', () => {
  const body = e.letIn('n', 1, e.tick(1, 0));
  const proof = TLet(literal(), TTickp({ witnesses: [OPEN] }, literal()));
  refuses([define('n', int, 0, TInt()), define('it', int, body, proof, { cost: n })], 'the name n is not fresh');
  refuses([given('n', t.bool), define('it', int, 0, literal(), { cost: n })], 'n is not in scope');
});

test('a substitution captures: the argument is named like the binder under which it goes', () => {
  const inner = t.arrow(int, int, { label: 'x _', need: t.minus(bound(1), bound(0)) });
  const proof = TApp({ witnesses: [OPEN] }, TApp(TVar(), TVar()), TInt());
  const it = define('it', int, e.apply(e.apply('f', 'x'), 0), proof);
  asks([given('x'), given('f', t.arrow(int, inner)), it], '⊨ x <= 0');
});

test('an incomplete proof is never valid', () => {
  const { status, openConditions } = verifyCertificate(certificate(paidBy(OPEN)));
  assert.equal([status, openConditions], ['conditional', 1]);
});

test('an integer overflows: 2 ^ 53 + 1 and 2 ^ 64 are paid with less', () => {
  for (const [amount, cost] of [
    [2n ** 53n + 1n, 2n ** 53n],
    [2n ** 64n, 0n],
  ]) {
    refuses([define('it', int, e.tick(amount, 0), TTickp(literal()), { cost })], 'the tick is paid for');
  }
  cannotRead([define('it', int, e.raw('tick', { amount: 1, body: e.of(0) }), TInt())], 'expected a string');
});

test('an index is negative, fractional, huge, or points forward', () => {
  const premise = (index) => edited(freeTick(TTickp(literal())), (json) => (json.steps[1].premises = [index]));
  for (const index of [-1, 0.5, 2 ** 53, '0']) cannotRead(premise(index), 'expected a whole number, at least 0');
  refuses(premise(2), 'step 2 is not an earlier step');
});

test('a deep term overflows the stack', () => {
  cannotRead([given('f', costing(t.iterate(5000, n, (term) => t.abs(term))))], 'levels in a term or type');
  cannotRead('['.repeat(100_000), 'levels of JSON nesting');
});

test('a shared term is expanded: checking it takes one visit for each node', () => {
  const huge = t.iterate(250, n, (term) => t.quot(term, term));
  const fact = t.equal(t.quot(huge, x), huge);
  const witness = [['axiom', 'congruence', [fact, n, x]]];
  refuses([lemmas({ variables: [n, x], fact, witnesses: [witness] })], 'does not end in a contradiction');
});

test("the paper's TTickn and TPair: a refund pays for an earlier tick", () => {
  const pair = (first) => [define('it', t.product(int, int), e.tuple(e.tick(1, 0), e.tick(-1, 0)), first)];
  refuses(pair(TPair(TTickp(literal()), TTickn(TInt()))), 'no witness that the tick is paid for');
  refuses(pair(TPair(TRelax({ term: -1 }, TTickp(TInt())), TTickn(TInt()))), 'what is set aside is at least 0');
});

/** `f a` is a function that costs `a`. */
const CURRIED = given('f', t.arrow(int, costing(bound(1))));

test("the paper's TApp: two partial applications share one name", () => {
  const body = e.letIn('short', e.apply('f', 0), e.letIn('long', e.apply('f', 9), e.apply('long', 0)));
  const partial = (name) => TApp({ name }, TVar(), TInt());
  const claim = (name) => [
    CURRIED,
    define('it', int, body, TLet(partial('r'), TLet(partial(name), TApp(TVar(), TInt())))),
  ];
  refuses(claim('r'), 'the name r is not fresh');
  refuses(claim('s'), 'no witness that the call is paid for');
});

test("the paper's TAbs: a variable of the body's Ω stands in the function's type", () => {
  const body = e.fun('x', e.apply('f', e.apply('g', 'x')));
  const inner = () => TApp(TVar(), TApp({ name: 'r' }, TVar(), TVar()));
  const type = t.arrow(int, costing(r));
  const claim = (proof) => [CURRIED, given('g', costing(0)), define('it', int, e.letIn('h', body, 0), proof)];
  refuses(claim(TLet(TAbs({ type }, inner()), TInt())), 'r is not in scope');
  const declaringFirst = TImply({ variables: [r], values: [0], terms: [] }, TInt());
  const program = e.letIn('_', 0, e.letIn('h', body, 0));
  const proof = TLet(declaringFirst, TLet(TAbs({ type }, inner()), TInt()));
  refuses([CURRIED, given('g', costing(0)), define('it', int, program, proof)], 'the name r is not fresh');
});

test("the paper's TDes: a pattern's variable stands in the result", () => {
  const body = e.match(e.construct('Box', 9), ['Box', ['x'], e.apply('f', 'x')]);
  const proof = TDes(by.TCons({ type: t.data('box') }, TInt()), TApp(TVar(), TVar()));
  refuses([datatype('box', [], { Box: [int] }), CURRIED, define('it', int, body, proof)], 'x is not in scope');
});

test("the paper's ghosts: a negative one makes a call pay its caller", () => {
  const f = given('f', t.forall('i', int, t.atLeast(bound(0), 0), costing(bound(1))));
  const proof = TApp(by.TPapp({ ghosts: [-1] }, use()), TInt());
  refuses([f, define('it', int, e.apply('f', 0), proof)], 'no witness that the ghost i meets its fact');
});

test("the paper's map: a variable of Ω, which is existential, is used for every value", () => {
  const some = TImply({ variables: [x], values: [0], terms: [t.atLeast(0, x)] }, TInt());
  const every = TImply({ terms: [t.atLeast(0, n)], witnesses: [by.byFact(3)] }, some);
  refuses([given('n'), define('it', int, 0, every)], 'does not end in a contradiction');
});

test('a measure that never ends gives 0 = 1', () => {
  const loop = measures({ name: 'loop', parameters: [n], body: t.plus(1, t.call('loop', [], n)) });
  refuses([loop, ...paidBy([['equation', 'loop', 0, [], [n]]])], 'not applied to a proper part');
});

test('an empty datatype proves anything by cases', () => {
  const never = t.variable('v', t.data('never'));
  const absurd = lemmas({ variables: [never], fact: false, cases: cases(never) });
  refuses([LIST, datatype('never', [], {}), absurd], 'has no finite value');
});

test.run();
