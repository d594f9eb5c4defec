import { Refusal } from '../kernel/refusal.js';

/** Short sources can have huge types and huge compiled matches, so both have a ceiling. */
const LIMITS = {
  'parts in an ML type': 50_000,
  'steps to compile one match': 500_000,
  'expressions copied into the branches of matches in one definition': 200_000,
  'cases in a measure': 5000,
  'tries to find the decreasing parameters of a group of measures': 100_000,
  'files opened inside one another': 64,
  'applications of functors': 2000,
};

export function checkSize(limit: keyof typeof LIMITS, amount: number): void {
  if (amount > LIMITS[limit]) throw new Refusal(`past the limit of ${LIMITS[limit]} ${limit}`, 'limit');
}
