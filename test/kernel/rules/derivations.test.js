import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../../src/kernel/verify.js';
import { certificate, define, given, lemmas, recursive } from '../dsl/declarations.js';
import * as e from '../dsl/expressions.js';
import * as t from '../dsl/nodes.js';
import * as by from '../dsl/steps.js';
import { accepts, asks, refuses } from '../dsl/verdicts.js';

const { int, alpha, bound, costing } = t;
const { byFact, literal, OPEN, step, TAbs, TApp, TFix, TImply, TInt, TPair, TTickp, TVar, use } = by;
const n = t.variable('n');

test('each rule that looks at the expression refuses one of another kind', () => {
  const rules = 'TVar TPair TCons TOp TProj TTickp TTickn TLet TDes TFail TApp TFix TPabs'.split(' ');
  const reason = 'the rule is about another kind of expression';
  for (const rule of rules) refuses([define('it', int, 1, step(rule))], `(${rule}): ${reason}`);
  refuses([define('it', int, 1, TAbs({ type: costing(0) }))], reason);
  refuses([define('it', int, e.tick(1, 1), TInt())], reason);
});

test('a step has exactly the premises that its rule asks for', () => {
  refuses([define('it', t.product(int, int), e.tuple(1, 2), TPair(TInt()))], 'the step has too few premises');
  refuses([define('it', int, 1, TInt(TInt()))], 'the step has too many premises');
});

test('a step has no witness beyond its side conditions', () => {
  refuses([define('it', int, 1, TInt({ witnesses: [OPEN] }))], 'the step has a witness for no side condition');
});

test('Induction proves lemmas and nothing else, and nothing else proves them', () => {
  refuses([define('it', int, 1, step('Induction', { cases: null }))], 'this is not a typing rule');
  refuses([lemmas({ fact: true, proof: TInt() })], 'a lemma is proved by Induction alone');
  refuses([lemmas({ fact: true, proof: step('Induction', { cases: null }, TInt()) })], 'proved by Induction alone');
});

test('a refusal names the definition, the step, its rule, and what was expected and found', () => {
  const proof = TAbs({ type: t.arrow(int, t.bool) }, TInt());
  assert.equal(verifyCertificate(certificate([define('f', t.arrow(int, t.bool), e.fun('x', 1), proof)])), {
    status: 'invalid',
    message: 'f, step 1 (TAbs): the body has another type than the arrow states\n  expected: bool\n  found:    int',
  });
});

test('a definition has the type and the fact that it states', () => {
  refuses([define('it', t.bool, 1, TInt())], 'the derivation gives another type than the statement');
  accepts([define('it', int, 1, TInt(), { fact: t.atLeast(bound(0), 1) })]);
  refuses([define('it', int, 1, TInt(), { fact: t.atLeast(bound(0), 2) })], 'does not end with the fact of its result');
});

test("a definition's type, cost and fact are in scope, and its cost is a number", () => {
  refuses([define('it', alpha, 1, TInt())], "'a is not in scope");
  refuses([define('it', int, 1, literal(), { cost: n })], 'n is not in scope');
  refuses([define('it', int, 1, TInt(), { fact: t.atLeast(n, 0) })], 'n is not in scope');
  refuses([define('it', int, e.fail(), by.TFail({ type: int }), { cost: true })], '(TFail): a term has the wrong sort');
});

test('two definitions cannot share a name', () => {
  refuses([given('n'), given('n')], 'the name n is not fresh');
  refuses([given('n', int, [alpha]), given('n')], 'the name n is not fresh');
});

const needingFact = (witness) => define('it', int, 0, TImply({ terms: [t.equal(n, 3)], witnesses: [witness] }, TInt()));

test('later definitions know the value of plain data, and nothing else of an earlier Ω', () => {
  accepts([define('n', int, 3, TInt()), needingFact(byFact(2))]);
  asks([define('n', int, e.tick(0, 3), TTickp(TInt())), needingFact(OPEN)], '⊨ n = 3');
  asks([define('n', int, 3, by.TRename(TInt())), needingFact(OPEN)], '⊨ n = 3');
  asks([given('n'), needingFact(OPEN)], '⊨ n = 3');
});

const calling = (name, callee, type) => [
  name,
  type,
  e.fun('x', e.apply(callee, 'x')),
  TAbs({ type }, TApp(use(), use())),
];

test('a recursive group is checked against the types of the statement', () => {
  const user = define('it', int, e.apply('odd', 0), TApp(TVar(), TInt()));
  accepts([recursive(calling('even', 'odd', costing(0)), calling('odd', 'even', costing(0))), user]);
  const cheat = recursive(
    ['even', costing(1), e.fun('x', e.tick(1, 0)), TAbs({ type: costing(1) }, TTickp(TInt()))],
    calling('odd', 'even', costing(0)),
  );
  refuses([cheat], 'odd, step 7 (TApp): no witness that the call is paid for');
});

test('a recursive group is proved by TFix, with no types of its own', () => {
  const group = () => recursive(calling('f', 'f', costing(0)));
  refuses([{ ...group(), proof: by.TRelax(group().proof) }], 'a recursive group is proved by TFix');
  const proof = TFix({ schemes: [{ type: costing(0) }] }, ...group().proof.fields.premises);
  refuses([{ ...group(), proof }], 'the types of a top-level group come from the statement');
});

test.run();
