import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { INT } from '../../kernel/terms/types.js';
import type { Budget } from '../algebra/budget.js';
import { Monomial, multiply, type Sum, scale, shifted, sumOf } from '../algebra/monomials.js';
import { Simplex } from '../algebra/simplex.js';
import { isUnknown } from '../algebra/unknowns.js';
import type { Region } from './region.js';

/**
 * Turns "this polynomial is at least 0 in this region" into linear constraints on its unknown coefficients. By
 * Handelman's method, it is enough that the polynomial is a sum of products of the region's facts, with no negative
 * weight. For `a * n + b ≥ 0` where `n - 1 ≥ 0`, write it as `a * (n - 1) + (a + b)`, and require `a ≥ 0` and
 * `a + b ≥ 0`.
 */

type Form = Map<number, Rational>;

/**
 * Another way to choose the products, which also knows the laws of the logarithms in `goal`. It gives a polynomial that
 * equals `goal` in the region, and polynomials that are at least 0 there.
 */
export type LogarithmLaws = (region: Region, goal: Sum, budget: Budget) => { goal: Sum; products: Sum[] };

const MAX_PRODUCTS = 300;
/** Facts are multiplied by each other only if there are at most this many. */
const FEW_FACTS = 4;

/** Products of the region's facts and signed atoms, which are at least 0 and can cancel one of `wanted`. */
function productsFor(region: Region, wanted: Monomial[]): Sum[] {
  const factors = [...region.remaining];
  if (wanted.some(({ atoms }) => atoms.length > 1) && factors.length <= FEW_FACTS) {
    const linear = factors.filter((fact) => [...fact.keys()].every(({ atoms }) => atoms.length < 2));
    for (const [i, fact] of linear.entries()) {
      const whole = [...fact].every(([{ atoms }, n]) => n.isInteger && atoms.every(({ sort }) => sort === INT));
      factors.push(multiply(fact, whole ? shifted(fact, Rational.minusOne) : fact));
      for (const other of linear.slice(0, i)) factors.push(multiply(fact, other));
    }
  }
  const degree = wanted.reduce((most, { atoms }) => Math.max(most, atoms.length), 1);
  const products = [...region.remaining];
  const used = factors.map((_, i) => new Set(i < products.length ? [Monomial.one] : []));
  const open = new Set([...wanted, ...products.flatMap((fact) => [...fact.keys()])]);
  for (const monomial of open) {
    for (const [i, factor] of factors.entries()) {
      const least = i < region.remaining.length ? 1 : 2;
      for (const part of factor.keys()) {
        const cofactor = part.atoms.length >= least ? monomial.over(part) : undefined;
        if (!cofactor || used[i].has(cofactor) || !region.isSigned(cofactor)) continue;
        if (products.length >= MAX_PRODUCTS) return products;
        used[i].add(cofactor);
        const product = scale(factor, Rational.one, cofactor);
        products.push(product);
        for (const next of product.keys()) if (next.atoms.length <= degree && cofactor === Monomial.one) open.add(next);
      }
    }
  }
  return products;
}

function keyOf(region: Region, sum: Sum): string {
  const nameOf = (atom: Term): string => `${atom.id}${region.isSigned(Monomial.of([atom])) ? '+' : ''}`;
  return [...sum].map(([{ atoms }, n]) => `${n} ${atoms.map(nameOf).join('*')}`).join();
}

/** The linear program over the unknowns. Each constraint remembers its `Source`, to say what cannot be met. */
export class LinearProgram<Source> {
  private readonly simplex: Simplex;
  private readonly columns = new Map<Term, number>();
  private readonly one: number;
  private readonly sources = new Map<number, Source>();
  private readonly stated = new Set<string>();

  private readonly required = new Set<string>();

  constructor(
    private readonly budget: Budget,
    private readonly laws?: LogarithmLaws,
  ) {
    this.simplex = new Simplex(budget);
    this.one = this.simplex.variable(Rational.one, Rational.one);
  }

  private column(unknown: Term | undefined): number {
    if (!unknown) return this.one;
    if (!this.columns.has(unknown)) this.columns.set(unknown, this.simplex.variable(Rational.zero));
    return this.columns.get(unknown) as number;
  }

  /** Requires that `goal`, less some products of facts, has no negative coefficient (Handelman). */
  requireSigned(region: Region, goal: Term, source: Source): void {
    const rows = new Map<Monomial, Form>();
    const enter = (monomial: Monomial, column: number, n: Rational): void => {
      if (!rows.has(monomial)) rows.set(monomial, new Map());
      rows.get(monomial)?.set(column, n);
    };
    const reduced = region.reduce(sumOf(goal));
    const lawful = this.laws?.(region, reduced, this.budget);
    // Tests on keys make many cases that differ in nothing else, and each would bring its own multipliers.
    const key = lawful && [lawful.goal, ...lawful.products].map((sum) => keyOf(region, sum)).join(';');
    if (key && this.required.has(key)) return;
    if (key) this.required.add(key);
    for (const [{ atoms }, n] of region.inBasis(lawful?.goal ?? reduced)) {
      const unknowns = atoms.filter(isUnknown);
      const monomial = Monomial.of(atoms.filter((atom) => !isUnknown(atom)));
      if (unknowns.length < 2) enter(monomial, this.column(unknowns[0]), n);
      // A product of unknowns is beyond a linear program, so one that is owed must vanish.
      else if (n.sign < 0) this.state(new Map([[this.column(unknowns[0]), Rational.minusOne]]), true, source);
    }
    const isMet = ([monomial, form]: [Monomial, Form]): boolean =>
      region.isSigned(monomial) && [...form.values()].every(({ sign }) => sign > 0);
    if ([...rows].every(isMet)) return;
    for (const product of lawful?.products ?? productsFor(region, [...rows.keys()])) {
      const multiplier = this.simplex.variable(Rational.zero);
      for (const [monomial, n] of region.inBasis(product)) enter(monomial, multiplier, n.negated());
    }
    for (const row of rows) if (!isMet(row)) this.state(row[1], region.isSigned(row[0]), source);
  }

  /** `form ≥ 0`, or `form = 0` if it is not `oneSided`. */
  private state(form: Form, oneSided: boolean, source: Source): void {
    this.budget.spend(form.size);
    const key = `${oneSided} ${[...form].sort(([a], [b]) => a - b).join(' ')}`;
    if (this.stated.has(key)) return;
    this.stated.add(key);
    this.sources.set(this.simplex.constrain(form, Rational.zero, oneSided ? undefined : Rational.zero), source);
  }

  /** The sources of constraints that contradict each other, if there are any. */
  conflict(): Source[] | undefined {
    const weights = this.simplex.check();
    return weights && [...new Set([...weights.keys()].flatMap((row) => this.sources.get(row) ?? []))];
  }

  /** Makes `objective` as small as it can be, and keeps it so. One with no least value is passed over. */
  minimise(objective: Term): void {
    const form = [...sumOf(objective)].map(([{ atoms }, n]) => [this.column(atoms[0]), n] as const);
    const least = form.length > 0 ? this.simplex.minimise(form) : undefined;
    if (least) this.simplex.constrain(form, undefined, least);
  }

  values(): Map<Term, Rational> {
    return new Map([...this.columns].map(([unknown, column]) => [unknown, this.simplex.value(column)]));
  }
}
