import { ONE } from '../../../kernel/terms/arithmetic.js';
import type { Term } from '../../../kernel/terms/node.js';
import { Rational } from '../../../kernel/terms/rational.js';
import type { Poly } from '../../algebra/poly.js';
import { holds, isComparison, type Relation } from '../proofs/comparison.js';
import type { Branch, Clause } from './branch.js';

/** A solution of the linear relaxation. What it breaks shows which reasoning can lead on. */
export class Model {
  private readonly termValues = new Map<Term, Rational>();

  constructor(
    private readonly branch: Branch,
    readonly values: ReadonlyMap<Term, Rational>,
  ) {}

  /** The value of a polynomial with no solved atom. */
  evaluate(poly: Poly): Rational {
    let total = Rational.zero;
    this.branch.shared.budget.spend(poly.size);
    for (const [monomial, coefficient] of poly) {
      const value = this.monomialValue(monomial);
      if (value.sign !== 0) total = total.plus(coefficient.times(value));
    }
    return total;
  }

  valueOf(term: Term): Rational {
    const value = this.termValues.get(term) ?? this.evaluate(this.branch.equalities.reduceTerm(term).poly);
    this.termValues.set(term, value);
    return value;
  }

  /** The products whose value is not the product of the values of their atoms. */
  wrongProducts(): Term[] {
    const isWrong = (monomial: Term): boolean =>
      monomial.kind === 'times' && this.monomialValue(monomial).compare(this.productValue(monomial)) !== 0;
    return [...this.values.keys()].filter(isWrong);
  }

  /** A boolean variable of which nothing is known counts as false; of anything else unknown, so does the negation. */
  satisfies(fact: Term): boolean {
    if (fact.kind === 'and') return fact.terms.every((part) => this.satisfies(part));
    if (fact.kind === 'or') return fact.terms.some((part) => this.satisfies(part));
    if (isComparison(fact)) return holds(fact.kind as Relation, this.valueOf(fact.terms[0]));
    const negated = fact.kind === 'not' ? fact.terms[0] : undefined;
    if (negated?.kind === 'zero' || negated?.kind === 'variable') return !this.satisfies(negated);
    return this.branch.known.has(fact);
  }

  breaks({ disjuncts }: Clause): boolean {
    return !disjuncts.some((disjunct) => this.satisfies(disjunct));
  }

  private monomialValue(monomial: Term): Rational {
    if (monomial === ONE) return Rational.one;
    return this.values.get(monomial) ?? (monomial.kind === 'times' ? this.productValue(monomial) : Rational.zero);
  }

  private productValue({ terms }: Term): Rational {
    return terms.reduce((value, atom) => value.times(this.monomialValue(atom)), Rational.one);
  }
}
