import { checkLimit, LIMITS, spend } from '../limits.js';
import { check } from '../refusal.js';

const WORD = 1n << 60n;
const MINUS_WORD = -WORD;
const PRIME = 999_999_937n;
const LONG = 1n << 512n;
const TOO_LARGE = 1n << BigInt(LIMITS['bits in a number']);

function gcd(first: bigint, second: bigint): bigint {
  let a = first < 0n ? -first : first;
  let b = second;
  while (b !== 0n) {
    spend(b > WORD ? 16 : 2);
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

/** An exact fraction in lowest terms, with a positive denominator. */
export class Rational {
  #hash: number | undefined;

  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {
    if (numerator < WORD && numerator > MINUS_WORD && denominator < WORD) return;
    const size = (numerator < 0n ? -numerator : numerator) | denominator;
    spend(size < LONG ? 8 : 400);
    if (size >= TOO_LARGE) checkLimit('bits in a number', Number.POSITIVE_INFINITY);
  }

  static readonly zero = new Rational(0n, 1n);
  static readonly one = new Rational(1n, 1n);
  static readonly minusOne = new Rational(-1n, 1n);

  static of(numerator: bigint, denominator = 1n): Rational {
    if (denominator === 1n) return Rational.whole(numerator);
    check(denominator !== 0n, 'division by zero');
    if (denominator < 0n) return Rational.of(-numerator, -denominator);
    const divisor = gcd(numerator, denominator);
    return divisor === 1n
      ? new Rational(numerator, denominator)
      : new Rational(numerator / divisor, denominator / divisor);
  }

  /** The commonest numbers are shared, which saves memory and lets the operations pass them by. */
  private static whole(value: bigint): Rational {
    if (value === 0n) return Rational.zero;
    return value === 1n ? Rational.one : value === -1n ? Rational.minusOne : new Rational(value, 1n);
  }

  /** Reads `3`, `-3` or `3/2`. */
  static parse(text: string): Rational {
    if (text === '1' || text === '-1') return text === '1' ? Rational.one : Rational.minusOne;
    const match = /^(-?\d+)(?:\/(\d+))?$/.exec(text);
    check(match, 'a number must be written as "3", "-3" or "3/2"');
    // A digit is more than three bits. This comes first because converting takes more than linear time.
    checkLimit('bits in a number', 3 * Math.max(match[1].length, match[2]?.length ?? 0));
    return Rational.of(BigInt(match[1]), BigInt(match[2] ?? 1));
  }

  get sign(): -1 | 0 | 1 {
    if (this.numerator === 0n) return 0;
    return this.numerator < 0n ? -1 : 1;
  }

  get isInteger(): boolean {
    return this.denominator === 1n;
  }

  /** Equal numbers have the same hash. */
  get hash(): number {
    const { numerator, denominator } = this;
    this.#hash ??= (Number(numerator % PRIME) + (denominator === 1n ? 0 : 31 * Number(denominator % PRIME))) | 0;
    return this.#hash;
  }

  equals(other: Rational): boolean {
    return this === other || (this.numerator === other.numerator && this.denominator === other.denominator);
  }

  plus(other: Rational): Rational {
    if (this === Rational.zero || other === Rational.zero) return this === Rational.zero ? other : this;
    if (this.isInteger && other.isInteger) return Rational.whole(this.numerator + other.numerator);
    const numerator = this.numerator * other.denominator + other.numerator * this.denominator;
    return Rational.of(numerator, this.denominator * other.denominator);
  }

  minus(other: Rational): Rational {
    return this.plus(other.negated());
  }

  times(other: Rational): Rational {
    if (other === Rational.one || this === Rational.zero) return this;
    if (this === Rational.one || other === Rational.zero) return other;
    return Rational.of(this.numerator * other.numerator, this.denominator * other.denominator);
  }

  over(other: Rational): Rational {
    return Rational.of(this.numerator * other.denominator, this.denominator * other.numerator);
  }

  negated(): Rational {
    return this.isInteger ? Rational.whole(-this.numerator) : new Rational(-this.numerator, this.denominator);
  }

  /** Negative, zero or positive, as this is below, at or above `other`. */
  compare(other: Rational): number {
    spend(this.denominator < WORD && other.denominator < WORD ? 2 : 100);
    return Math.sign(Number(this.numerator * other.denominator - other.numerator * this.denominator));
  }

  toString(): string {
    return this.isInteger ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }
}
