import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Budget, withinLimits } from '../../../src/arith/algebra/budget.js';
import { Simplex } from '../../../src/arith/simplex/simplex.js';
import { Rational } from '../../../src/kernel/terms/rational.js';

const q = (value) => Rational.parse(String(value));
const form = (...coefficients) => coefficients.map((coefficient, i) => [i, q(coefficient)]);
const dot = (entries, valueAt) => entries.reduce((sum, [i, factor]) => sum.plus(factor.times(valueAt(i))), q(0));

function withVariables(count, lower, steps = 1e6) {
  const simplex = new Simplex(new Budget(steps));
  for (let i = 0; i < count; i++) simplex.variable(lower);
  return simplex;
}

test('finds an exact optimum', () => {
  const simplex = withVariables(2, q(0));
  simplex.constrain(form(3, 1), q(1));
  simplex.constrain(form(1, 3), q(1));
  assert.is(simplex.check(), undefined);
  assert.is(String(simplex.minimise(form(1, 1))), '1/2');
  assert.is(String(simplex.value(0)), '1/4');
});

test('keeps a least value while it minimises the next objective', () => {
  const simplex = withVariables(3, q(0));
  simplex.constrain(form(1, 1, 1), q(2));
  simplex.constrain(form(0, 1, 0), undefined, q('1/2'));
  assert.is(simplex.check(), undefined);
  assert.is(String(simplex.minimise(form(0, 0, 1), true)), '0');
  assert.is(String(simplex.minimise(form(1, 0, -5), true)), '3/2');
  assert.is(String(simplex.minimise(form(0, 1, 1), true)), '1/2');
  assert.equal(
    [0, 1, 2].map((i) => String(simplex.value(i))),
    ['3/2', '1/2', '0'],
  );
});

test('stays exact where a double would round', () => {
  const [a, b] = [2n ** 31n + 11n, 2n ** 53n + 1n];
  for (const large of [a, b]) {
    const simplex = withVariables(2, q(0));
    simplex.constrain(form(large, large - 1n), q(1), q(1));
    simplex.constrain(form(large + 1n, large), q(1));
    simplex.constrain(form(large - 2n, -large), q(0), q(0));
    assert.is(simplex.check(), undefined);
    const determinant = large * large + (large - 1n) * (large - 2n);
    assert.is(String(simplex.value(0)), String(Rational.of(large, determinant)));
    assert.is(String(simplex.value(1)), String(Rational.of(large - 2n, determinant)));
  }
});

test('says when the objective has no least value', () => {
  const simplex = withVariables(2);
  simplex.constrain(form(1, -1), q(0), q(0));
  assert.is(simplex.check(), undefined);
  assert.is(simplex.minimise(form(1, 0)), undefined);
});

test('has a solution again once a constraint is taken back', () => {
  const simplex = withVariables(1, q(0));
  const negative = simplex.constrain(form(1), undefined, q(-1));
  assert.ok(simplex.check());
  simplex.retract(negative);
  assert.is(simplex.check(), undefined);
});

test('ends on a degenerate problem', () => {
  const simplex = withVariables(4, q(0));
  simplex.constrain(form('1/4', -60, '-1/25', 9), undefined, q(0));
  simplex.constrain(form('1/2', -90, '-1/50', 3), undefined, q(0));
  simplex.constrain(form(0, 0, 1, 0), undefined, q(1));
  assert.is(simplex.check(), undefined);
  assert.is(String(simplex.minimise(form('-3/4', 150, '-1/50', 6))), '-1/20');
});

test('stops at its limit', () => {
  const solve = () => withVariables(3, q(0), 2).constrain(form(1, 1, 1), q(1));
  assert.is(withinLimits(solve), undefined);
});

test('gives a solution that cannot be bettered, or weights that show there is none', () => {
  const small = fc.integer({ min: -4, max: 4 });
  const row = fc.array(small, { minLength: 4, maxLength: 4 });
  const property = fc.property(fc.array(fc.tuple(row, small), { maxLength: 12, size: 'max' }), row, (rows, costs) => {
    const simplex = withVariables(4);
    for (const [coefficients, lower] of rows) simplex.constrain(form(...coefficients), q(lower));
    const conflict = simplex.check();
    if (conflict) {
      const weights = [...conflict];
      assert.ok(weights.every(([i, weight]) => i >= 4 && weight.sign > 0));
      for (let j = 0; j < 4; j++) assert.is(dot(weights, (i) => q(rows[i - 4][0][j])).sign, 0);
      assert.is(dot(weights, (i) => q(rows[i - 4][1])).sign, 1);
      return;
    }
    const least = simplex.minimise(form(...costs));
    for (const [coefficients, lower] of rows) {
      assert.ok(dot(form(...coefficients), (i) => simplex.value(i)).compare(q(lower)) >= 0);
    }
    simplex.constrain(form(...costs), undefined, least ? least.minus(q('1/1000')) : q(-1000));
    assert.is(simplex.check() !== undefined, least !== undefined);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.run();
