import type { Rational } from '../../../kernel/terms/rational.js';

/** Chooses weights for `u log2 a + v log2 b ≤ log2 (a + b) + u log2 u + v log2 v`. Rounding here can only lose a proof. */

/** Below this, the bounds on the logarithms of the weights are too coarse to tell. */
const SMALLEST_EXCESS = 1e-8;
/** The part of the greatest excess that simpler weights must keep. */
const SHARE = 0.9;
const LARGEST_WEIGHT = 20_000;

export function toNumber({ numerator, denominator }: Rational): number {
  return Number((numerator << 48n) / denominator) / 2 ** 48;
}

/** By how much the values of `log2 a`, `log2 b` and `log2 (a + b)` break the law with the weights `p : q`. */
export function excess([a, b, sum]: number[], p: number, q: number): number {
  const [u, v] = [p / (p + q), q / (p + q)];
  return u * (a - Math.log2(u)) + v * (b - Math.log2(v)) - sum - SMALLEST_EXCESS;
}

/** Small weights with which these values break the law nearly as much as with the best, which are `a : b`. */
export function breakingWeights(logarithms: number[]): [p: number, q: number] | undefined {
  const ratio = Math.min(Math.max(2 ** (logarithms[0] - logarithms[1]), 1 / LARGEST_WEIGHT), LARGEST_WEIGHT);
  const greatest = excess(logarithms, ratio, 1);
  let [below, above] = [
    [0, 1],
    [1, 0],
  ];
  while (greatest > 0) {
    const [p, q] = [below[0] + above[0], below[1] + above[1]];
    if (Math.max(p, q) > LARGEST_WEIGHT) break;
    if (excess(logarithms, p, q) >= SHARE * greatest) return [p, q];
    if (p < ratio * q) below = [p, q];
    else above = [p, q];
  }
  return undefined;
}
