import { constantOf, integer, minus, ONE, quot, times } from '../../../kernel/terms/arithmetic.js';
import { above, and, atLeast, not } from '../../../kernel/terms/facts.js';
import type { Term } from '../../../kernel/terms/node.js';
import { Rational } from '../../../kernel/terms/rational.js';
import { ZERO } from '../../../kernel/terms/types.js';
import { Branch } from '../branch/branch.js';
import type { Model } from '../branch/model.js';
import { growthAtoms, hasGrowth } from '../instances/growth-comparisons.js';
import { absurdity, comparisonOf, once } from '../proofs/comparison.js';
import { assumed, closed, type Proof, partsOf, restsOn } from '../proofs/proof.js';

/**
 * Proves small non-linear laws by themselves, and adds them as clauses. The rest of the search can then stay linear,
 * as the premises of the axioms for logarithms must. From `a = b * q + r` and the clause `q < 1 ∨ b < 0 ∨ b * q ≥ b`,
 * it gets that a remainder is at most half of `a`.
 */

/** `x < 0 ∨ y < 0 ∨ x * y ≥ 0`, for integers. */
function addSignOfProduct(branch: Branch, x: Term, y: Term): void {
  const signs = [atLeast(x, ZERO), atLeast(y, ZERO)];
  if (signs.some((sign, i) => sign.kind !== 'nonnegative' || sign.terms[0] !== [x, y][i])) return;
  const negative = atLeast(minus(ZERO, times(x, y)), ONE);
  const term = and([...signs, negative]);
  const proof = assumed(1, () => term);
  const parts = partsOf({ term, proof });
  const [a, b, c] = [...signs, negative].flatMap((fact) =>
    parts.filter((part) => part.term === fact).map(comparisonOf),
  );
  if (!c) return;
  branch.add({ term: not(term), proof: closed(proof, absurdity([{ factor: Rational.one, of: [a, b] }, once(c)])) });
}

const isCountOfStrides = ({ kind, terms }: Term): boolean => kind === 'max' && terms[1].kind === 'quot';

/** Compares `b * q` with `b` and `q`, for each quotient `q` by a variable `b`; false if there is nothing new. */
export function addQuotientLaws(branch: Branch): boolean {
  if (!hasGrowth(branch) && !branch.open.some(isCountOfStrides)) return false;
  const divisions = branch.open.filter(
    ({ kind, terms }) => (kind === 'quot' || kind === 'rem') && !constantOf(terms[1]),
  );
  const fresh = divisions.filter(({ terms }) => branch.isFirst('quotient laws', terms));
  for (const [a, b] of fresh.map(({ terms }) => terms)) {
    const [q, opposite] = [quot(a, b), minus(ZERO, quot(a, b))];
    for (const x of [minus(q, ONE), opposite, minus(opposite, ONE)]) addSignOfProduct(branch, x, b);
    for (const least of [1, 2]) addSignOfProduct(branch, q, minus(b, integer(least)));
    addSignOfProduct(branch, minus(q, ONE), minus(b, ONE));
    for (const { terms } of divisions.filter(({ terms }) => terms[1] === b && terms[0] !== a)) {
      const gap = minus(q, quot(terms[0], b));
      for (const x of [gap, minus(ZERO, gap)])
        for (const least of [ZERO, ONE]) addSignOfProduct(branch, minus(x, least), b);
    }
  }
  return fresh.length > 0;
}

/** Adds that `sqrt` rises, for two roots that `model` has in the wrong order; false if there are none. */
export function addRootOrder(branch: Branch, model: Model, refute: (inner: Branch) => Proof | undefined): boolean {
  const roots = growthAtoms(branch, 'sqrt');
  for (const low of roots) {
    for (const high of roots.filter((other) => other !== low)) {
      const denial = and([atLeast(high.terms[0], low.terms[0]), above(low, high)]);
      if (!model.satisfies(denial) || !branch.isFirst('root order', [low, high])) continue;
      const apart = new Branch(branch.shared);
      for (const a of roots) for (const b of roots) apart.isFirst('root order', [a, b]);
      const assumption = apart.suppose(denial);
      const contradiction = refute(apart.fork(assumption));
      if (!contradiction || !restsOn(contradiction, assumption.proof)) continue;
      branch.add({ term: not(denial), proof: closed(assumption.proof, contradiction) });
      return true;
    }
  }
  return false;
}
