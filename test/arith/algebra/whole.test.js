import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { greatestDivisor } from '../../../src/arith/algebra/integers.js';
import { commonDivisor, product, quotient, sum, whole } from '../../../src/arith/algebra/whole.js';

const nearPowerOfTwo = fc
  .tuple(fc.constantFrom(0n, 26n, 27n, 31n, 52n, 53n, 54n, 80n), fc.bigInt(-3n, 3n), fc.constantFrom(1n, -1n))
  .map(([exponent, offset, sign]) => sign * (2n ** exponent + offset));

test('agrees with bigints on each side of what a double holds, and has one form for each number', () => {
  const property = fc.property(nearPowerOfTwo, nearPowerOfTwo, (a, b) => {
    assert.ok(sum(whole(a), whole(b)) === whole(a + b));
    assert.ok(product(whole(a), whole(b)) === whole(a * b));
    assert.ok(commonDivisor(whole(a), whole(b)) === whole(greatestDivisor(a, b)));
    assert.ok(b === 0n || quotient(whole(a * b), whole(b)) === whole(a));
    assert.is(BigInt(whole(a)), a);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test.run();
