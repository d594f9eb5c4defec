import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Budget } from '../../../src/arith/algebra/budget.js';
import { dot, dual, isSignedOn } from '../../../src/infer/facts/cone.js';

const DIMENSION = 4;
const vector = fc.array(fc.bigInt(-3n, 3n), { minLength: DIMENSION, maxLength: DIMENSION });
const cone = fc.record({ lines: fc.array(vector, { maxLength: 1 }), rays: fc.array(vector, { maxLength: 6 }) });
const dualOf = (given) => dual(given, DIMENSION, new Budget(1_000_000));
const meets = ({ lines, rays }, point) =>
  lines.every((form) => dot(form, point) === 0n) && rays.every((form) => dot(form, point) >= 0n);

test('generators meet the constraints, and give back the same cone', () => {
  const agrees = (constraints, points) => {
    const generators = dualOf(constraints);
    assert.ok(constraints.rays.every((form) => isSignedOn(form, generators)));
    const again = dualOf(generators);
    for (const point of points) assert.is(meets(again, point), meets(constraints, point));
  };
  fc.assert(fc.property(cone, fc.array(vector, { minLength: 30 }), agrees), { seed: 1, numRuns: 150 });
});

test.run();
