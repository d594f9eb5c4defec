import { ONE } from '../../../kernel/terms/arithmetic.js';
import type { Term } from '../../../kernel/terms/node.js';
import { Rational } from '../../../kernel/terms/rational.js';
import { variable } from '../../../kernel/terms/terms.js';
import { REAL } from '../../../kernel/terms/types.js';
import { atomsOf, multiple, type Poly, shifted } from '../../algebra/poly.js';
import type { Branch } from '../branch/branch.js';
import type { Comparison } from '../proofs/comparison.js';
import { NEGATED_GOAL } from '../proofs/proof.js';
import { Relaxation } from '../proofs/relaxation.js';

/** Stands for `1 / a`, once all has been divided by `a`. */
const RECIPROCAL = variable('%reciprocal', REAL);

function divided(poly: Poly): Poly {
  return new Map([...poly].map(([monomial, factor]) => [monomial === ONE ? RECIPROCAL : monomial, factor]));
}

/** Only a number is wanted, so any proof will do. */
function supposed(poly: Poly, relation: Comparison['relation'] = 'nonnegative'): Comparison {
  return { poly, relation: relation === 'zero' ? relation : 'nonnegative', proof: NEGATED_GOAL };
}

/**
 * For each `b`, the greatest `k` such that the linear facts give `b ≥ k * a` wherever `a ≥ 1`, if there is one.
 * Dividing all facts by `a` makes that a linear program (Charnes and Cooper).
 */
export function leastRatios(branch: Branch, a: Term, bs: readonly Term[]): (Rational | undefined)[] {
  const polyAt = (term: Term): Poly => branch.equalities.reduceTerm(term).poly;
  const isPlain = ({ poly }: Comparison): boolean =>
    [...poly.keys()].every((monomial) => atomsOf(monomial).every(({ kind }) => kind !== 'log2'));
  const reciprocal = divided(polyAt(ONE));
  const relaxation = new Relaxation(
    [
      ...branch.inequalities.filter(isPlain).map(({ poly, relation }) => supposed(divided(poly), relation)),
      supposed(reciprocal),
      supposed(shifted(multiple(reciprocal, Rational.minusOne), Rational.one)),
      supposed(shifted(divided(polyAt(a)), Rational.minusOne), 'zero'),
    ],
    branch.shared.budget,
  );
  return relaxation.contradiction() ? [] : bs.map((b) => relaxation.least(divided(polyAt(b))));
}
