import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Budget } from '../../../src/arith/algebra/budget.js';
import { exact, rational } from '../../../src/arith/algebra/exact.js';
import { LazySimplex } from '../../../src/arith/simplex/lazy-simplex.js';
import { Rational } from '../../../src/kernel/terms/rational.js';

/** Column 0 is the constant 1, and the three others are at least 0. */
function program(eagerRows) {
  const simplex = new LazySimplex(new Budget(1e6), eagerRows);
  const columns = [
    simplex.variable(Rational.one, Rational.one),
    ...[1, 2, 3].map(() => simplex.variable(Rational.zero)),
  ];
  const woken = [];
  const require = (entries, isEquation = false) => {
    const row = { columns, entries, isEquation };
    simplex.watch([row], () => woken.push(simplex.constrain(row)));
  };
  return { simplex, require, woken };
}

test('a constraint becomes a row only when a solution breaks it', () => {
  const { simplex, require, woken } = program(0);
  require([0, -1, 1, 0]);
  require([5, 0, 0, -1]);
  assert.is(simplex.check(), undefined);
  assert.is(woken.length, 0);
  require([-2, 1, 0, 0]);
  assert.is(simplex.check(), undefined);
  assert.is(woken.length, 2);
  assert.is(String(simplex.value(2)), '2');
});

test('sees a breach that doubles would round away', () => {
  const { simplex, require } = program(0);
  const large = 2n ** 70n;
  require([exact(Rational.of(-large - 1n)), 1, 0, 0]);
  assert.is(simplex.check(), undefined);
  require([exact(Rational.of(large)), -1, 0, 0]);
  assert.ok(simplex.check());
});

test('has a solution just when it would with all its rows', () => {
  const entries = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 4, maxLength: 4 });
  const rows = fc.array(fc.tuple(entries, fc.constantFrom(false, false, false, true)), { maxLength: 8, size: 'max' });
  const property = fc.property(rows, (all) => {
    const [lazy, eager] = [program(0), program(Infinity)];
    for (const [i, row] of all.entries()) {
      for (const { require } of [lazy, eager]) require(...row);
      const conflict = eager.simplex.check();
      assert.is(lazy.simplex.check() === undefined, conflict === undefined);
      if (conflict) return;
      for (const [factors, isEquation] of all.slice(0, i + 1)) {
        const { sign } = factors.reduce(
          (sum, n, j) => sum.plus(rational(n).times(lazy.simplex.value(j))),
          Rational.zero,
        );
        assert.ok(isEquation ? sign === 0 : sign >= 0);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.run();
