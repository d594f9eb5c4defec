import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { INT } from '../../kernel/terms/types.js';
import type { Budget } from '../algebra/budget.js';
import { Monomial, multiply, type Sum, scale, shifted, sumOf } from '../algebra/monomials.js';
import { Simplex } from '../algebra/simplex.js';
import { rewritten, type Template, templateOfSum } from '../algebra/templates.js';
import type { Region } from './region.js';

/**
 * Turns "this polynomial is at least 0 in this region" into linear constraints on its unknown coefficients. By
 * Handelman's method, it is enough that the polynomial is a sum of products of the region's facts, with no negative
 * weight. For `a * n + b ≥ 0` where `n - 1 ≥ 0`, write it as `a * (n - 1) + (a + b)`, and require `a ≥ 0` and
 * `a + b ≥ 0`.
 */

type Form = Map<number, Rational>;

/** Where a constraint comes from, and the degree of the sizes whose coefficient it is about. */
interface Origin<Source> {
  source: Source;
  degree: number;
}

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

function hasSign(form: Form | undefined, sign: number): boolean {
  for (const n of form?.values() ?? []) if (n.sign === sign) return true;
  return false;
}

function isSame(a: Form, b: Form): boolean {
  return a.size === b.size && [...a].every(([column, n]) => b.get(column)?.equals(n));
}

/** Without the products that take from a monomial to which nothing gives, and whose weight would have to be 0. */
function usable(products: Sum[], rows: ReadonlyMap<Monomial, Form>): Sum[] {
  const given = new Set<Monomial>();
  for (const product of products) for (const [monomial, n] of product) if (n.sign < 0) given.add(monomial);
  const kept = products.filter((product) => {
    for (const [monomial, n] of product)
      if (n.sign > 0 && !given.has(monomial) && !hasSign(rows.get(monomial), 1)) return false;
    return true;
  });
  return kept.length < products.length ? usable(kept, rows) : kept;
}

/** At least its degree in a template, where a total of products counts like those. */
function degreeOf({ atoms }: Pick<Monomial, 'atoms'>): number {
  const inside = ({ kind, terms }: Term): number =>
    kind === 'times' ? degreeOf({ atoms: terms }) : terms.reduce((most, term) => Math.max(most, inside(term)), 1);
  return atoms.reduce((sum, atom) => sum + (atom.kind === 'power' ? Infinity : inside(atom)), 0);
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
  private owed: Term[] | undefined;
  private readonly origins = new Map<number, Origin<Source>>();
  private readonly stated = new Map<number, { form: Form; oneSided: boolean }[]>();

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
    const reduced = region.reduce(sumOf(goal));
    const lawful = this.laws?.(region, reduced, this.budget);
    // Tests on keys make many cases that differ in nothing else, and each would bring its own multipliers.
    const key = lawful && [lawful.goal, ...lawful.products].map((sum) => keyOf(region, sum)).join(';');
    if (key && this.required.has(key)) return;
    if (key) this.required.add(key);
    this.require(region, templateOfSum(region.inBasis(lawful?.goal ?? reduced)), source, lawful?.products);
  }

  /** The same for a goal whose sizes have these values in the region. */
  requireTemplate(region: Region, goal: Template, valueAt: (size: Term) => Term, source: Source): void {
    const reduced = (size: Term): Sum => region.reduce(sumOf(valueAt(size)));
    this.require(
      region,
      rewritten(goal, reduced, (sum) => region.inBasis(sum), this.budget),
      source,
    );
  }

  private require(region: Region, goal: Template, source: Source, products?: Sum[]): void {
    const rows = new Map<Monomial, Form>();
    const enter = (monomial: Monomial, column: number, n: Rational): void => {
      const form = rows.get(monomial);
      if (form) form.set(column, n);
      else rows.set(monomial, new Map([[column, n]]));
    };
    for (const [monomial, coefficient] of goal) {
      for (const [{ atoms: unknowns }, n] of coefficient) {
        if (unknowns.length < 2) enter(monomial, this.column(unknowns[0]), n);
        // A product of unknowns is beyond a linear program, so one that is owed must vanish.
        else if (n.sign < 0)
          this.state(new Map([[this.column(unknowns[0]), Rational.minusOne]]), true, { source, degree: Infinity });
      }
    }
    const isMet = ([monomial, form]: [Monomial, Form]): boolean => region.isSigned(monomial) && !hasSign(form, -1);
    if ([...rows].every(isMet)) return;
    const offered = (products ?? productsFor(region, [...rows.keys()])).map((product) => region.inBasis(product));
    for (const product of usable(offered, rows)) {
      const multiplier = this.simplex.variable(Rational.zero);
      for (const [monomial, n] of product) enter(monomial, multiplier, n.negated());
    }
    // A fact may bound a size by a product of others.
    const stretch = Math.max(1, ...region.remaining.flatMap((fact) => [...fact.keys()].map(degreeOf)));
    const constant = rows.get(Monomial.one);
    if (stretch === 1 && constant?.has(this.one) && !hasSign(constant, 1))
      this.owed ??= [...this.columns].flatMap(([unknown, column]) => (constant.has(column) ? [unknown] : []));
    for (const row of rows)
      if (!isMet(row)) this.state(row[1], region.isSigned(row[0]), { source, degree: degreeOf(row[0]) * stretch });
  }

  /** `form ≥ 0`, or `form = 0` if it is not `oneSided`. */
  private state(form: Form, oneSided: boolean, origin: Origin<Source>): void {
    this.budget.spend(form.size);
    let hash = 0;
    form.forEach((n, column) => {
      hash = (hash + Math.imul(Math.imul(column + 1, 0x9e3779b1) >>> 7, 2 + n.sign)) | 0;
    });
    const alike = this.stated.get(hash) ?? [];
    if (alike.some((other) => other.oneSided === oneSided && isSame(other.form, form))) return;
    this.stated.set(hash, [...alike, { form, oneSided }]);
    this.origins.set(this.simplex.constrain(form, Rational.zero, oneSided ? undefined : Rational.zero), origin);
  }

  /** The sources of constraints that contradict each other, if there are any, and the highest degree among those. */
  conflict(): { conflict: Source[]; degree: number; owed?: Term[] } | undefined {
    const weights = this.simplex.check();
    if (!weights) return undefined;
    const origins = [...weights.keys()].flatMap((row) => this.origins.get(row) ?? []);
    return {
      conflict: [...new Set(origins.map(({ source }) => source))],
      owed: this.owed,
      degree: origins.reduce((most, { degree }) => Math.max(most, degree), 0),
    };
  }

  /** Makes `objective` as small as it can be, and keeps it so. One with no least value is passed over. */
  minimise(objective: Term): void {
    const form = [...sumOf(objective)].map(([{ atoms }, n]) => [this.column(atoms[0]), n] as const);
    if (form.length > 0) this.simplex.minimise(form, true);
  }

  values(): Map<Term, Rational> {
    return new Map([...this.columns].map(([unknown, column]) => [unknown, this.simplex.value(column)]));
  }
}
