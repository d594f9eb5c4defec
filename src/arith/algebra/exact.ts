import { Rational } from '../../kernel/terms/rational.js';

/** Fractions at the speed of floating point. One is a `number` while it is whole and a double holds it exactly. */
export type Exact = number | Rational;

const MOST = Number.MAX_SAFE_INTEGER;

export function exact(n: Rational): Exact {
  if (n === Rational.one) return 1;
  const near = n.isInteger ? Number(n.numerator) : Infinity;
  return Math.abs(near) <= MOST ? near : n;
}

export function rational(n: Exact): Rational {
  if (typeof n !== 'number') return n;
  return n === 1 ? Rational.one : n === -1 ? Rational.minusOne : Rational.of(BigInt(n));
}

export function nearest(n: Exact): number {
  return typeof n === 'number' ? n : Number(n.numerator) / Number(n.denominator);
}

export function isNegative(n: Exact): boolean {
  return typeof n === 'number' ? n < 0 : n.sign < 0;
}

export function areEqual(a: Exact, b: Exact): boolean {
  return a === b || (typeof a !== 'number' && typeof b !== 'number' && a.equals(b));
}

export function added(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= MOST) return a + b;
  return exact(rational(a).plus(rational(b)));
}

export function multiplied(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= MOST) return a * b;
  return exact(rational(a).times(rational(b)));
}
