import { Rational } from '../../kernel/terms/rational.js';

const LOG_BITS = 40n;
const ROOT_BITS = 40n;
const WORKING_BITS = 96n;

const least = (a: Rational, b: Rational): Rational => (a.compare(b) <= 0 ? a : b);
const greatest = (a: Rational, b: Rational): Rational => (a.compare(b) >= 0 ? a : b);

/** A real number, known to lie between two rationals. They are one and the same unless a logarithm or a root went into it. */
export class Interval {
  constructor(
    readonly low: Rational,
    readonly high = low,
  ) {}

  /** The number itself, if it is known. */
  get exact(): Rational | undefined {
    return this.low === this.high || this.low.compare(this.high) === 0 ? this.low : undefined;
  }

  plus(other: Interval): Interval {
    if (this.exact && other.exact) return new Interval(this.low.plus(other.low));
    return new Interval(this.low.plus(other.low), this.high.plus(other.high));
  }

  negated(): Interval {
    return new Interval(this.high.negated(), this.low.negated());
  }

  minus(other: Interval): Interval {
    return this.plus(other.negated());
  }

  times(other: Interval): Interval {
    if (this.exact && other.exact) return new Interval(this.low.times(other.low));
    const corners = [this.low, this.high].flatMap((end) => [end.times(other.low), end.times(other.high)]);
    return new Interval(corners.reduce(least), corners.reduce(greatest));
  }

  min(other: Interval): Interval {
    return new Interval(least(this.low, other.low), least(this.high, other.high));
  }

  max(other: Interval): Interval {
    return new Interval(greatest(this.low, other.low), greatest(this.high, other.high));
  }

  /** As in the logic, it is 0 up to 1. */
  log2(): Interval {
    const below = logarithm(this.low);
    return this.exact ? below : new Interval(below.low, logarithm(this.high).high);
  }

  /** As in the logic, it is 0 up to 0. */
  sqrt(): Interval {
    return new Interval(squareRoot(this.low).low, squareRoot(this.high).high);
  }

  /** For drawing. */
  toNumber(): number {
    const { numerator, denominator } = this.high;
    return Number((numerator << 64n) / denominator) / 2 ** 64;
  }
}

/** Squaring a number in [1, 2) doubles its logarithm, so each time that it passes 2 gives one more bit. */
function logarithm({ numerator, denominator }: Rational): Interval {
  if (numerator <= denominator) return new Interval(Rational.zero);
  const whole = BigInt((numerator / denominator).toString(2).length - 1);
  if (numerator === denominator << whole) return new Interval(Rational.of(whole));
  let mantissa = (numerator << WORKING_BITS) / (denominator << whole);
  let bits = whole;
  for (let round = 0n; round < LOG_BITS; round++) {
    mantissa = (mantissa * mantissa) >> WORKING_BITS;
    const carry = mantissa >> (WORKING_BITS + 1n);
    mantissa >>= carry;
    bits = 2n * bits + carry;
  }
  // Every step rounded down, and all of them together by far less than the last bit.
  return new Interval(Rational.of(bits, 1n << LOG_BITS), Rational.of(bits + 2n, 1n << LOG_BITS));
}

/** The root of `p / q` is that of `p * q`, over `q`. Newton's method, from above, ends at the root's whole part. */
function squareRoot({ numerator, denominator }: Rational): Interval {
  if (numerator <= 0n) return new Interval(Rational.zero);
  const square = (numerator * denominator) << (2n * ROOT_BITS);
  let root = 1n << BigInt((square.toString(2).length + 1) >> 1);
  while (root * root > square) root = (root + square / root) >> 1n;
  const over = (whole: bigint): Rational => Rational.of(whole, denominator << ROOT_BITS);
  return new Interval(over(root), over(root * root === square ? root : root + 1n));
}
