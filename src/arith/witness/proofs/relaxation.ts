import { ONE } from '../../../kernel/terms/arithmetic.js';
import type { Term } from '../../../kernel/terms/node.js';
import { Rational } from '../../../kernel/terms/rational.js';
import type { Budget } from '../../algebra/budget.js';
import { constantPart, monomialCount, type Poly } from '../../algebra/poly.js';
import { type LinearForm, Simplex } from '../../simplex/simplex.js';
import { type Addend, absurdity, type Comparison } from './comparison.js';
import type { Proof } from './proof.js';

const HALF = Rational.of(1n, 2n);

/** Comparisons as a linear program, in which each monomial is a variable of its own. */
export class Relaxation {
  private readonly simplex: Simplex;
  private readonly variables = new Map<Term, number>();
  /** The comparison that each bounded variable of the simplex stands for. */
  private readonly reasons = new Map<number, Comparison>();
  /** `p > 0` is tried as `p ≥ margin`, which shrinks whenever it alone is to blame for a conflict. */
  private margin = Rational.one;

  constructor(
    comparisons: readonly Comparison[],
    private readonly budget: Budget,
  ) {
    this.simplex = new Simplex(budget);
    const rows = comparisons.filter((comparison) => !this.addAsBound(comparison));
    for (const comparison of rows) this.add(comparison);
  }

  add(comparison: Comparison): number {
    const variable = this.simplex.constrain(this.formOf(comparison.poly));
    this.restrict(variable, comparison);
    return variable;
  }

  /** `false`, if the comparisons have no solution. */
  contradiction(): Proof | undefined {
    for (let conflict = this.simplex.check(); conflict; conflict = this.simplex.check()) {
      const addends: Addend[] = [];
      let total = Rational.zero;
      let strictWeight = Rational.zero;
      for (const [variable, factor] of conflict) {
        const reason = this.reasons.get(variable) as Comparison;
        addends.push({ factor, of: [reason] });
        total = total.plus(constantPart(reason.poly).times(factor));
        if (reason.relation === 'positive') strictWeight = strictWeight.plus(factor);
      }
      if (total.sign <= 0) return absurdity(addends);
      this.margin = total.over(strictWeight).times(HALF);
      for (const [variable, reason] of this.reasons)
        if (reason.relation === 'positive') this.restrict(variable, reason);
    }
    return undefined;
  }

  /** `false`, if there is no solution with `comparisons` too. They are not kept. */
  probe(comparisons: readonly Comparison[]): Proof | undefined {
    const added = comparisons.map((comparison) => this.add(comparison));
    const contradiction = this.contradiction();
    for (const variable of added) {
      this.simplex.retract(variable);
      this.reasons.delete(variable);
    }
    return contradiction;
  }

  /** The value of each monomial, after `contradiction` has found none. */
  solution(): Map<Term, Rational> {
    const values = new Map<Term, Rational>();
    for (const [monomial, variable] of this.variables) values.set(monomial, this.simplex.value(variable));
    return values;
  }

  /** About the least value of `poly`, if it has one. There must be a solution. */
  least(poly: Poly): Rational | undefined {
    this.contradiction();
    return this.simplex.minimise(this.formOf(poly))?.plus(constantPart(poly));
  }

  private formOf(poly: Poly): LinearForm {
    const form: [number, Rational][] = [];
    for (const [monomial, coefficient] of poly)
      if (monomial !== ONE) form.push([this.variableOf(monomial), coefficient]);
    this.budget.spend(5 + form.length);
    return form;
  }

  /** The first `monomial + k ≥ 0` for a monomial needs no row. */
  private addAsBound(comparison: Comparison): boolean {
    if (monomialCount(comparison.poly) !== 1) return false;
    for (const [monomial, coefficient] of comparison.poly) {
      if (monomial === ONE) continue;
      if (this.variables.has(monomial) || coefficient.compare(Rational.one) !== 0) return false;
      this.restrict(this.variableOf(monomial), comparison);
    }
    return true;
  }

  private restrict(variable: number, comparison: Comparison): void {
    const { poly, relation } = comparison;
    const least = constantPart(poly).negated();
    this.reasons.set(variable, comparison);
    const lower = relation === 'positive' ? least.plus(this.margin) : least;
    this.simplex.setBounds(variable, lower, relation === 'zero' ? least : undefined);
  }

  private variableOf(monomial: Term): number {
    const variable = this.variables.get(monomial) ?? this.simplex.variable();
    this.variables.set(monomial, variable);
    return variable;
  }
}
