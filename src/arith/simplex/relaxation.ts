import { Rational } from '../../kernel/terms/rational.js';
import type { Budget } from '../algebra/budget.js';
import { Monomial, type Sum } from '../algebra/monomials.js';
import { Simplex } from './simplex.js';

interface Signs {
  isSigned(monomial: Monomial): boolean;
  inBasis(sum: Sum): Sum;
}

/** Facts `… ≥ 0` as a linear program, with each product taken as a variable. A question starts from the last solution. */
export class Relaxation {
  private readonly simplex: Simplex;
  private readonly columns: Map<Monomial, number>;

  constructor(
    readonly facts: readonly Sum[],
    private readonly signs: Signs,
    budget: Budget,
  ) {
    this.simplex = new Simplex(budget);
    this.columns = new Map([[Monomial.one, this.simplex.variable(Rational.one, Rational.one)]]);
    for (const fact of facts) this.assume(fact);
  }

  /** Whether the facts contradict each other, or `more`. */
  refutes(more?: Sum): boolean {
    const added = more && this.assume(more);
    const isEmpty = this.simplex.check() !== undefined;
    if (added !== undefined) this.simplex.retract(added);
    return isEmpty;
  }

  private assume(fact: Sum): number {
    const form = [...this.signs.inBasis(fact)].map(([monomial, n]) => [this.column(monomial), n] as const);
    return this.simplex.constrain(form, Rational.zero);
  }

  private column(monomial: Monomial): number {
    const { columns, simplex, signs } = this;
    const index = columns.get(monomial) ?? simplex.variable(signs.isSigned(monomial) ? Rational.zero : undefined);
    columns.set(monomial, index);
    return index;
  }
}
