import { Refusal } from './refusal.js';

/** A certificate may be hostile, so everything that it can make grow has a ceiling. */
export const LIMITS = {
  'characters in a certificate': 64_000_000,
  'values in a certificate': 10_000_000,
  'levels of JSON nesting': 1000,
  'different orders of keys': 100_000,
  'bits in a number': 4096,
  'levels in a term or type': 600,
  'levels in a derivation': 200_000,
  'factors in a product': 32,
  'terms in a polynomial': 20_000,
  'terms in a printed statement': 1_000_000,
  'units of work': 200_000_000,
};

export function checkLimit(limit: keyof typeof LIMITS, amount: number): void {
  if (amount > LIMITS[limit]) throw new Refusal(`past the limit of ${LIMITS[limit]} ${limit}`, 'limit');
}

let meter: { work: number } | undefined;

/**
 * Counts work toward the limit. A unit is at most some 40 ns or 2 bytes, and every loop that input can repeat pays for each
 * turn. Outside `metered` nothing is counted, since the prover has limits of its own.
 */
export function spend(units: number): void {
  if (meter === undefined) return;
  meter.work += units;
  if (meter.work > LIMITS['units of work']) checkLimit('units of work', meter.work);
}

export function metered<T>(task: () => T, own = { work: 0 }): T {
  const outer = meter;
  meter = own;
  try {
    return task();
  } finally {
    meter = outer;
  }
}
