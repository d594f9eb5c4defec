import { Rational } from '../../kernel/terms/rational.js';
import type { Budget } from '../algebra/budget.js';
import { added, type Exact, exact, isNegative, multiplied } from '../algebra/exact.js';
import { Monomial, type Sum } from '../algebra/monomials.js';
import { Simplex } from './simplex.js';

interface Signs {
  isSigned(monomial: Monomial): boolean;
  inBasis(sum: Sum): Sum;
}

type Form = [column: number, coefficient: Rational][];
/** A value for each column. One that is missing is 0. */
type Point = (Exact | undefined)[];

function isMet(form: Form, point: Point): boolean {
  let total: Exact = 0;
  for (let i = 0; i < form.length; i++) {
    const value = point[form[i][0]];
    if (value) total = added(total, multiplied(value, exact(form[i][1])));
  }
  return !isNegative(total);
}

/** Facts `… ≥ 0` as a linear program, with each product taken as a variable. A question starts from the last solution. */
export class Relaxation {
  private readonly simplex: Simplex;
  private readonly columns: Map<Monomial, number>;
  /** Those that earlier questions have found, the latest first. One of them answers most of the later ones. */
  private readonly solutions: Point[] = [];

  constructor(
    readonly facts: readonly Sum[],
    private readonly signs: Signs,
    budget: Budget,
  ) {
    this.simplex = new Simplex(budget);
    this.columns = new Map([[Monomial.one, this.simplex.variable(Rational.one, Rational.one)]]);
    for (const fact of facts) this.simplex.constrain(this.formOf(fact), Rational.zero);
  }

  /** Whether the facts contradict each other, or `more`. */
  refutes(more?: Sum): boolean {
    const form = more && this.formOf(more);
    if (form && this.solutions.some((point) => isMet(form, point))) return false;
    const row = form && this.simplex.constrain(form, Rational.zero);
    const isEmpty = this.simplex.check() !== undefined;
    if (!isEmpty) this.solutions.unshift(this.solution());
    if (row !== undefined) this.simplex.retract(row);
    return isEmpty;
  }

  private solution(): Point {
    const point: Point = [];
    for (const column of this.columns.values()) point[column] = exact(this.simplex.value(column));
    return point;
  }

  private formOf(fact: Sum): Form {
    return [...this.signs.inBasis(fact)].map(([monomial, n]) => [this.column(monomial), n]);
  }

  private column(monomial: Monomial): number {
    const { columns, simplex, signs } = this;
    const index = columns.get(monomial) ?? simplex.variable(signs.isSigned(monomial) ? Rational.zero : undefined);
    columns.set(monomial, index);
    return index;
  }
}
