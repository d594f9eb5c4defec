import { ONE } from '../../../kernel/terms/arithmetic.js';
import type { Term } from '../../../kernel/terms/node.js';
import type { Rational } from '../../../kernel/terms/rational.js';
import { REAL } from '../../../kernel/terms/types.js';
import type { Budget } from '../../algebra/budget.js';
import { magnitude } from '../../algebra/integers.js';
import { addMultiple, atomsOf, monomialOf, type Poly, polyOf, primitiveFactor } from '../../algebra/poly.js';
import { type Addend, type Comparison, once, sum } from './comparison.js';

interface Solution {
  atom: Term;
  equality: Comparison;
  /** Its place in the order of solving. It mentions no atom that was solved before it. */
  order: number;
}

/** `poly` is the polynomial that was given, plus `addends`, which are multiples of equalities. */
export interface Reduction {
  poly: Poly;
  addends: Addend[];
}

/** Equalities between numbers, each solved for one atom. */
export class Equalities {
  /** What `reduceTerm` has given since an atom was last solved. */
  private readonly reductions = new Map<Term, Reduction>();

  constructor(
    private readonly budget: Budget,
    private readonly solutions = new Map<Term, Solution>(),
  ) {}

  get size(): number {
    return this.solutions.size;
  }

  fork(): Equalities {
    return new Equalities(this.budget, new Map(this.solutions));
  }

  solvedAtoms(): Iterable<Term> {
    return this.solutions.keys();
  }

  /** Solves a reduced equality for one of its atoms; false if each stands in a product. */
  solve(equality: Comparison): boolean {
    const atom = pivotOf(equality.poly);
    if (!atom) return false;
    this.solutions.set(atom, { atom, equality, order: this.solutions.size });
    if (this.reductions.size > 0) this.reductions.clear();
    return true;
  }

  /** Takes every solved atom out of `given`. */
  reduce(given: Poly): Reduction {
    const addends: Addend[] = [];
    let next = this.earliest(given);
    if (!next) return { poly: given, addends };
    const poly = new Map(given);
    for (; next; next = this.earliest(poly)) {
      const [monomial, { atom, equality }] = next;
      const factor = (poly.get(monomial) as Rational).over(equality.poly.get(atom) as Rational).negated();
      const rest = monomial === atom ? ONE : monomialOf(monomial.terms.toSpliced(monomial.terms.indexOf(atom), 1));
      this.budget.spend(2 * equality.poly.size + (poly.size >> 2));
      addMultiple(poly, equality.poly, factor, rest);
      addends.push({ factor, of: [equality], extra: rest === ONE ? undefined : rest });
    }
    return { poly, addends };
  }

  reduceTerm(term: Term): Reduction {
    const reduction = this.reductions.get(term) ?? this.reduce(polyOf(term));
    this.reductions.set(term, reduction);
    return reduction;
  }

  reduced(comparison: Comparison): Comparison {
    const { poly, addends } = this.reduce(comparison.poly);
    return addends.length === 0 ? comparison : sum([once(comparison), ...addends], poly);
  }

  /** The monomial whose atom was solved first: taking that out first, no atom has to be taken out twice. */
  private earliest(poly: Poly): [Term, Solution] | undefined {
    let found: [Term, Solution] | undefined;
    for (const monomial of poly.keys()) {
      for (const atom of atomsOf(monomial)) {
        const solution = this.solutions.get(atom);
        if (solution && (!found || solution.order < found[1].order)) found = [monomial, solution];
      }
    }
    return found;
  }
}

/**
 * Best is a real atom, then one that leaves whole coefficients, so that what remains are integers. Then a remainder,
 * which nothing else defines; then one that becomes a sum with no minus, which keeps signs plain to see.
 */
function pivotOf(poly: Poly): Term | undefined {
  const inProducts = new Set<Term>();
  let positives = 0;
  for (const [monomial, { sign }] of poly) {
    if (monomial.kind === 'times') for (const atom of monomial.terms) inProducts.add(atom);
    if (sign > 0) positives++;
  }
  const scale = primitiveFactor(poly);
  let best: Term | undefined;
  let bestMerit = -1;
  for (const [atom, coefficient] of poly) {
    if (atom === ONE || atom.kind === 'times' || inProducts.has(atom)) continue;
    const isUnit = magnitude(coefficient.times(scale).numerator) === 1n;
    const isAlone = (coefficient.sign > 0 ? positives : poly.size - positives) === 1;
    const merit = (atom.sort === REAL ? 8 : 0) + (isUnit ? 4 : 0) + (atom.kind === 'rem' ? 2 : 0) + (isAlone ? 1 : 0);
    if (merit >= bestMerit) [best, bestMerit] = [atom, merit];
  }
  return best;
}
