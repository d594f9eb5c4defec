import { greatestDivisor } from './integers.js';

/**
 * Exact integers at the speed of floating point. One is a `number` while a double holds it exactly, and a `bigint` only
 * beyond that, so `===` compares them. A result that may have been rounded is worked out again with `bigint`s.
 */
export type Whole = number | bigint;

const MOST = Number.MAX_SAFE_INTEGER;
const MOST_BIG = BigInt(MOST);

export function whole(n: bigint): Whole {
  return n <= MOST_BIG && n >= -MOST_BIG ? Number(n) : n;
}

export function sum(a: Whole, b: Whole): Whole {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= MOST) return a + b;
  return whole(BigInt(a) + BigInt(b));
}

export function product(a: Whole, b: Whole): Whole {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= MOST) return a * b;
  return whole(BigInt(a) * BigInt(b));
}

/** `b` must divide `a`. */
export function quotient(a: Whole, b: Whole): Whole {
  return typeof a === 'number' && typeof b === 'number' ? a / b : whole(BigInt(a) / BigInt(b));
}

export function commonDivisor(first: Whole, second: Whole): Whole {
  if (typeof first !== 'number' || typeof second !== 'number')
    return whole(greatestDivisor(BigInt(first), BigInt(second)));
  let a = Math.abs(first);
  let b = Math.abs(second);
  while (b !== 0) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}
