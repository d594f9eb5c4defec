import { ONE } from '../../../kernel/terms/arithmetic.js';
import { ZERO } from '../../../kernel/terms/types.js';
import { constantPart, type Poly, termOf } from '../../algebra/poly.js';
import { type Comparison, equation, tightened } from '../proofs/comparison.js';
import { derived, resolved } from '../proofs/proof.js';
import type { Branch } from './branch.js';

/** The same for two tightened inequalities just if they differ only in their constants, and in `sign`. */
function directionOf(poly: Poly, sign: bigint): string {
  const parts: string[] = [];
  for (const [monomial, { numerator }] of poly) if (monomial !== ONE) parts.push(`${monomial.id}*${sign * numerator}`);
  return parts.sort().join();
}

function isStronger(a: Comparison, b: Comparison): boolean {
  const order = constantPart(a.poly).compare(constantPart(b.poly));
  return order < 0 || (order === 0 && a.relation === 'positive');
}

/** The pairs of tightened inequalities that bound one polynomial from both sides, each pair once. */
export function ranges(inequalities: readonly Comparison[]): [Comparison, Comparison][] {
  const byDirection = new Map<string, Comparison>();
  const pairs: [Comparison, Comparison][] = [];
  for (const inequality of inequalities) {
    if (inequality.relation !== 'nonnegative') continue;
    const opposite = byDirection.get(directionOf(inequality.poly, -1n));
    if (opposite) pairs.push([opposite, inequality]);
    else byDirection.set(directionOf(inequality.poly, 1n), inequality);
  }
  return pairs;
}

/** Rounds the inequalities, and keeps only the strongest in each direction. */
export function tighten(branch: Branch): void {
  const strongest = new Map<string | Comparison, Comparison>();
  for (const given of branch.inequalities) {
    branch.shared.budget.spend(2 * given.poly.size);
    const inequality = tightened(given);
    const direction = given.relation === 'zero' ? given : directionOf(inequality.poly, 1n);
    const other = strongest.get(direction);
    if (!other || isStronger(inequality, other)) strongest.set(direction, inequality);
  }
  branch.inequalities = [...strongest.values()];
}

/** Turns each `p ≥ 0` and `p ≤ 0` into `p = 0`, which products and congruence can use; true if there were any. */
export function pinEqualities(branch: Branch): boolean {
  const pinned = ranges(branch.inequalities).filter(
    ([a, b]) => constantPart(a.poly).plus(constantPart(b.poly)).sign === 0,
  );
  const replaced = new Set(pinned.flat());
  branch.inequalities = branch.inequalities.filter((inequality) => !replaced.has(inequality));
  for (const [{ poly, proof }, opposite] of pinned) {
    const trichotomy = derived([], () => ['axiom', 'trichotomy', [termOf(poly), ZERO]]);
    branch.addComparison(equation(poly, resolved(trichotomy, [proof, opposite.proof])));
  }
  return pinned.length > 0;
}
