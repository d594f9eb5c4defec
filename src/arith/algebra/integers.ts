import { Rational } from '../../kernel/terms/rational.js';

export function magnitude(n: bigint): bigint {
  return n < 0n ? -n : n;
}

export function greatestDivisor(first: bigint, second: bigint): bigint {
  let a = magnitude(first);
  let b = magnitude(second);
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

export function leastMultiple(a: bigint, b: bigint): bigint {
  return b === 1n ? a : (a / greatestDivisor(a, b)) * b;
}

export function floor({ numerator, denominator }: Rational): bigint {
  const quotient = numerator / denominator;
  return quotient * denominator > numerator ? quotient - 1n : quotient;
}

/** The positive factor that makes `numbers`, which are not all 0, coprime integers. */
export function coprimeFactor(numbers: Iterable<Rational>): Rational {
  let divisor = 0n;
  let multiple = 1n;
  for (const { numerator, denominator } of numbers) {
    if (divisor !== 1n) divisor = greatestDivisor(numerator, divisor);
    multiple = leastMultiple(multiple, denominator);
  }
  return multiple === divisor ? Rational.one : Rational.of(multiple, divisor);
}
