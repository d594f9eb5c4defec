import { spend } from '../limits.js';
import { check } from '../refusal.js';
import { Rational } from '../terms/rational.js';

const ROUNDS = 32n;
const SCALE = 1n << 64n;

/**
 * Squaring a number doubles its logarithm. After i rounds, `c ^ (2 ^ i)` is `2 ^ bits * mantissa / SCALE` but for the
 * rounding, which always goes one way, and `mantissa / SCALE` is from 1 to 2. So rounding down gives a `bits` that is at
 * most `2 ^ i * log2 c`, and rounding up one that is at least that less 1.
 */
function scaledLogarithm({ numerator, denominator }: Rational, roundsUp: boolean): bigint {
  const divide = (a: bigint, b: bigint): bigint => (roundsUp ? a + b - 1n : a) / b;
  let bits = BigInt((numerator / denominator).toString(2).length - 1);
  let mantissa = divide(numerator * SCALE, denominator << bits);
  for (let round = 0n; round < ROUNDS; round++) {
    const square = mantissa * mantissa;
    const carry = square >= 2n * SCALE * SCALE ? 1n : 0n;
    mantissa = divide(square, SCALE << carry);
    bits = 2n * bits + carry;
  }
  return bits;
}

/** Multiples of `2 ^ -32` between which `log2 c` lies. */
export function log2Bounds(c: Rational | undefined): [low: Rational, high: Rational] {
  check(c && c.numerator >= c.denominator, 'only the logarithm of a constant, at least 1, has bounds');
  spend(2000);
  const unit = 1n << ROUNDS;
  return [Rational.of(scaledLogarithm(c, false), unit), Rational.of(scaledLogarithm(c, true) + 1n, unit)];
}
