import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Budget } from '../../../src/arith/algebra/budget.js';
import { combination, isFolded, spelledOut } from '../../../src/arith/algebra/folded.js';
import { assign, unknown } from '../../../src/arith/algebra/unknowns.js';
import { LemmaIndex } from '../../../src/arith/coefficients/lemma-index.js';
import { solveCoefficients } from '../../../src/arith/coefficients/solve.js';
import { show } from '../../../src/kernel/print/terms.js';
import { clog2, integer, max, minus, ONE, plus, power, quot, times } from '../../../src/kernel/terms/arithmetic.js';
import { assume, Scope } from '../../../src/kernel/terms/context.js';
import { and, atLeast, equal, or } from '../../../src/kernel/terms/facts.js';
import { substitute } from '../../../src/kernel/terms/substitution.js';
import { variable } from '../../../src/kernel/terms/terms.js';
import { INT, REAL, ZERO } from '../../../src/kernel/terms/types.js';

const [n, a, b] = ['n', 'a', 'b'].map((name) => variable(name, INT));
const [u, v, w] = [0, 1, 2].map(unknown);
const TWO = integer(2);
const natural = (...terms) => terms.map((term) => atLeast(term, ZERO));

function covers(facts, available, needed) {
  return { context: facts.reduce(assume, Scope.empty()), goal: atLeast(available, needed) };
}

function solved(conditions, template) {
  const { values } = solveCoefficients([], conditions, [u, v, w]);
  assert.ok(values, 'there is a solution');
  return show(assign(template, values));
}

test('the recurrence of quicksort has a quadratic solution', () => {
  const bound = (x) => plus(times(u, times(x, minus(x, ONE))), times(v, x), w);
  const facts = [...natural(a, b), equal(n, plus(a, b, ONE))];
  assert.is(solved([covers(facts, bound(n), plus(bound(a), bound(b), a, b))], bound(n)), '(n ^ 2 - n) / 2');
});

test('the recurrence of merge sort has an n log n solution', () => {
  const bound = (x) => plus(times(u, times(x, clog2(x))), times(v, x), w);
  const facts = [...natural(a, b), equal(n, plus(a, b)), atLeast(a, b), atLeast(plus(b, ONE), a), atLeast(n, TWO)];
  assert.is(solved([covers(facts, bound(n), plus(bound(a), bound(b), n))], bound(n)), show(times(n, clog2(n))));
});

test('halving, counting down and doubling', () => {
  const step = (bound, next, calls) =>
    solved([covers([atLeast(n, ONE)], bound(n), plus(ONE, times(calls, bound(next))))], bound(n));
  assert.is(
    step((x) => times(u, clog2(plus(x, ONE))), quot(n, TWO), ONE),
    'clog2 (n + 1)',
  );
  assert.is(
    step((x) => times(u, max(ZERO, x)), minus(n, ONE), ONE),
    'max 0 n',
  );
  assert.is(
    step((x) => times(u, minus(power(TWO, x), ONE)), minus(n, ONE), TWO),
    '2 ^ n - 1',
  );
});

test('a leftover that branches define differently is met in each', () => {
  const left = variable('left', REAL);
  const joined = or([and([atLeast(n, ONE), equal(left, minus(u, TWO))]), equal(left, minus(u, ONE))]);
  assert.is(solved([covers([joined], left, ONE)], u), '3');
});

test('the condition that cannot be met is named, with those against it', () => {
  const conditions = [covers([], u, ONE), covers([], v, ONE), covers(natural(n), n, times(plus(u, u), n))];
  const { failed, conflict } = solveCoefficients([], conditions, []);
  assert.is(failed, conditions[2]);
  assert.equal(conflict.map((condition) => conditions.indexOf(condition)).sort(), [0, 2]);
});

test('a program with lazy rows has the same least solution, and the same conflict', () => {
  const xs = Array.from({ length: 900 }, (_, i) => unknown(i));
  const ceilings = xs.map((x) => covers([], integer(5), x));
  // Many rows come before them, whichever end the solver starts from.
  const among = (...conditions) => [...ceilings.slice(0, 450), ...conditions, ...ceilings.slice(450)];
  const facts = [atLeast(n, a), ...natural(a)];
  const paying = [covers(facts, times(u, n), times(v, a)), covers([], v, TWO)];
  const { values } = solveCoefficients([], among(...paying), [u]);
  assert.is(String(values.get(u)), '2');
  const clashing = [...paying, covers([], ONE, u)];
  const { conflict } = solveCoefficients([], among(...clashing), []);
  assert.equal(conflict.map((condition) => clashing.indexOf(condition)).sort(), [0, 1, 2]);
});

test('a folded template has the solution of a plain one', () => {
  const sizesAt = (x) => [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) => [0, 1, 2, 3, 4, 5].map((j) => powers(x, i, j)));
  const powers = (x, i, j) => [...new Array(i).fill(x), ...new Array(j).fill(b)].reduce(times, ONE);
  const xs = sizesAt(n).map((_, i) => unknown(i));
  const bound = combination(xs, sizesAt(n));
  assert.ok(isFolded(bound));
  assert.is(spelledOut(bound), plus(...sizesAt(n).map((size, i) => times(xs[i], size))));
  const step = covers(natural(n, b), substitute(bound, [n], [plus(n, ONE)]), plus(bound, b));
  const { values } = solveCoefficients([], [step], [plus(...xs.slice(12)), plus(...xs)]);
  assert.is(assign(bound, values), times(n, b));
});

test('regions that are remembered take as many steps as new ones', () => {
  const lemmas = new LemmaIndex();
  const condition = covers([atLeast(n, TWO)], times(u, clog2(n)), plus(ONE, times(u, clog2(max(ONE, quot(n, TWO))))));
  const [first, second] = [new Budget(1e6), new Budget(1e6)];
  for (const budget of [first, second]) assert.ok(solveCoefficients(lemmas, [condition], [u], budget).values);
  assert.ok(first.remaining < 1e6);
  assert.is(second.remaining, first.remaining);
});

test.run();
