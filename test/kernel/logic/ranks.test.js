import { test } from 'uvu';
import { cases, certificate, inFormat2, LIST, lemmas, measures } from '../dsl/declarations.js';
import * as t from '../dsl/nodes.js';
import { leftOpen } from '../dsl/steps.js';
import { asks, cannotRead, refuses } from '../dsl/verdicts.js';

const { int } = t;
const [n, k, x] = ['n', 'k', 'x'].map((name) => t.variable(name));
const [xs, rest] = ['xs', 'rest'].map((name) => t.variable(name, t.list(int)));
const m = (...terms) => t.call('m', [], ...terms);
const NOT_SHOWN = 'no lemma shows that the rank of m gets smaller';
const isPositive = t.atLeast(n, 1);
const ends = (fact, more) => lemmas({ name: 'm%ends0', variables: [n], fact, witnesses: leftOpen(1), ...more });
const ranked = (body, more) => measures({ name: 'm', parameters: [n], rank: n, body, ...more });
const countDown = t.conditional(isPositive, m(t.minus(n, 1)), 0);
const COUNTS_DOWN = t.implies(isPositive, t.atLeast(n, 0));

test('a measure with a rank needs the lemma that its calls make it smaller', () => {
  asks(inFormat2([ends(COUNTS_DOWN), ranked(countDown)]), '⊨ n <= 0 || n >= 0');
  refuses(inFormat2([ranked(countDown)]), NOT_SHOWN);
  refuses(inFormat2([ends(t.atLeast(n, n), { witnesses: [] }), ranked(countDown)]), NOT_SHOWN);
  refuses(inFormat2([ranked(countDown), ends(COUNTS_DOWN)]), NOT_SHOWN);
});

test('no such lemma serves a call that keeps the rank, or one that is reached below 0', () => {
  const same = t.conditional(isPositive, t.plus(1, m(n)), 0);
  refuses(inFormat2([ends(COUNTS_DOWN), ranked(same)]), NOT_SHOWN);
  asks(inFormat2([ends(t.not(isPositive)), ranked(same)]), '⊨ n <= 0');
  refuses(inFormat2([ranked(m(t.minus(n, 1)))]), NOT_SHOWN);
  refuses(inFormat2([ends(COUNTS_DOWN), ranked(t.conditional(isPositive, 0, m(t.minus(n, 1))))]), NOT_SHOWN);
});

test('a call counts in a condition, an argument, a function, a junction and a scrutinee', () => {
  const truth = { result: t.bool };
  refuses(inFormat2([ranked(t.conditional(t.atLeast(m(n), 1), 0, 1))]), NOT_SHOWN);
  refuses(inFormat2([ranked(t.max(0, m(n)))]), NOT_SHOWN);
  refuses(inFormat2([ranked(t.all(int, t.or(t.atLeast(t.bound(0), 0), t.not(m(n)))), truth)]), NOT_SHOWN);
  refuses(inFormat2([ranked(t.and(t.not(m(n)), isPositive), truth)]), NOT_SHOWN);
  const matching = cases(m(n), [[], t.cons(int, 0, t.nil(int))], [[x, rest], t.nil(int)]);
  refuses(inFormat2([LIST, ranked(matching, { result: t.list(int) })]), NOT_SHOWN);
});

test('the earlier parts of a junction guard the later', () => {
  const next = m(t.minus(n, 1));
  for (const body of [t.and(isPositive, next), t.or(t.not(isPositive), next)])
    asks(inFormat2([ends(COUNTS_DOWN), ranked(body, { result: t.bool })]), '⊨ n <= 0 || n >= 0');
});

test('a rank is an integer over the parameters, and each member has one', () => {
  refuses(inFormat2([ranked(t.number(0), { rank: k })]), 'k is not in scope');
  refuses(inFormat2([ranked(t.number(0), { rank: t.log2(n) })]), 'sort');
  const other = { name: 'other', parameters: [n], body: m(n) };
  const group = measures({ name: 'm', parameters: [n], rank: n, body: t.call('other', [], n) }, other);
  refuses(inFormat2([group]), 'the measure other has no rank, but another of its group has');
  const everywhere = t.all(int, m(t.bound(0)));
  refuses(inFormat2([ranked(everywhere, { result: t.bool })]), 'm is applied to a variable that its body binds');
});

const claim = { variables: [n, k], fact: t.atLeast(n, k), rank: n, witnesses: leftOpen(1) };

test('induction on a rank assumes the lemma wherever the rank is less, unless it is below 0', () => {
  asks(inFormat2([lemmas(claim)]), 'forall (x : int). forall (x2 : int). n < 0 || n <= x || x2 <= x ⊨ k <= n');
});

test('a lemma with a rank and one without do not assume each other', () => {
  const onList = { name: 'onList', variables: [xs], fact: false, on: 0, cases: cases(xs, [[]], [[x, rest]]) };
  const onRank = { ...claim, variables: [xs], fact: t.equal(xs, t.nil(int)), rank: t.number(-1) };
  asks(
    inFormat2([LIST, lemmas({ ...onList, witnesses: leftOpen(2) }, onRank)]),
    '[] = xs ⊨ false',
    'x :: rest = xs, false ⊨ false',
    '⊨ [] = xs',
  );
});

test('the rank of a lemma is an integer in scope, and not beside a variable', () => {
  refuses(inFormat2([lemmas({ ...claim, on: 0 })]), 'the induction is on both a variable and a rank');
  refuses(inFormat2([lemmas({ ...claim, rank: x })]), 'x is not in scope');
  refuses(inFormat2([lemmas({ ...claim, rank: t.log2(n) })]), 'sort');
  refuses(inFormat2([lemmas({ ...claim, fact: true, witnesses: [], rank: t.log2(n) })]), 'sort');
});

test('format 1 has no ranks', () => {
  cannotRead(certificate([lemmas(claim)]), 'a rank needs version 2');
  cannotRead(certificate([ranked(t.number(0))]), 'a rank needs version 2');
});

test.run();
