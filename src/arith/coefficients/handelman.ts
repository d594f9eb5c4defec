import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import type { Budget } from '../algebra/budget.js';
import { areEqual, isNegative, multiplied } from '../algebra/exact.js';
import { Monomial, type Sum, sumOf } from '../algebra/monomials.js';
import { Product } from '../algebra/product.js';
import type { Coefficient, Template } from '../algebra/templates.js';
import { LazySimplex, type Requirement } from '../simplex/lazy-simplex.js';
import type { Basis } from './basis.js';

/**
 * Turns "this polynomial is at least 0 in this region" into linear constraints on its unknown coefficients. By
 * Handelman's method, it is enough that the polynomial is a sum of products of the region's facts, with no negative
 * weight. For `a * n + b ≥ 0` where `n - 1 ≥ 0`, write it as `a * (n - 1) + (a + b)`, and require `a ≥ 0` and
 * `a + b ≥ 0`. No product is made while the solution at hand needs none.
 */

/** What the coefficient of each product of sizes must be: at least 0 if the product is, and otherwise just 0. */
type Rows = Map<Product, Requirement>;

/** Where a constraint comes from, and the degree of the sizes whose coefficient it is about. */
interface Origin<Source> {
  source: Source;
  degree: number;
}

/** That a polynomial is at least 0 in the region of `basis`. */
export interface Claim<Source> {
  basis: Basis;
  goal: readonly Coefficient[];
  source: Source;
  /** The products to use, if they are not those of the region's facts. */
  products?: Sum[];
}

/** The sources of constraints that contradict each other, and the highest degree among those. */
export interface Clash<Source> {
  conflict: Source[];
  degree: number;
  owed?: Term[];
}

function owes({ entries }: Requirement): boolean {
  return entries.some(isNegative);
}

function offers(row: Requirement | undefined): boolean {
  return row !== undefined && !row.entries.every(isNegative);
}

function isOpen(row: Requirement): boolean {
  return row.isEquation || owes(row);
}

function isSame(a: Requirement, b: Requirement): boolean {
  if (a.isEquation !== b.isEquation || a.columns.length !== b.columns.length) return false;
  return a.columns.every((column, i) => {
    const place = b.columns[i] === column ? i : b.columns.indexOf(column);
    return place >= 0 && areEqual(a.entries[i], b.entries[place]);
  });
}

/** The same for any order of the columns. */
function hashOf({ columns, entries }: Requirement): number {
  let hash = 0;
  for (let i = 0; i < columns.length; i++) {
    const entry = entries[i];
    const mixed = Math.imul(columns[i] + 1 + ((typeof entry === 'number' ? entry : entry.sign) << 20), 0x9e3779b1);
    hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
  }
  return hash >> 2;
}

/** Without the products that take from a monomial to which nothing gives, and whose weight would have to be 0. */
function usable(products: Template[], rows: Rows): Template[] {
  const given = new Set<Product>();
  for (const product of products) for (const { sizes, factor } of product) if (isNegative(factor)) given.add(sizes);
  const kept = products.filter((product) =>
    product.every(({ sizes, factor }) => isNegative(factor) || given.has(sizes) || offers(rows.get(sizes))),
  );
  return kept.length < products.length ? usable(kept, rows) : kept;
}

/** Linear constraints on the unknowns. Each remembers its `Source`, to say what cannot be met. */
export class Constraints<Source> {
  readonly simplex: LazySimplex;
  private readonly columns = new Map<Monomial, number>();
  private owed: Term[] | undefined;
  private readonly origins = new Map<number, Origin<Source>>();
  private readonly stated = new Map<number, Requirement[]>();

  constructor(
    private readonly budget: Budget,
    eagerRows: number,
  ) {
    this.simplex = new LazySimplex(budget, eagerRows);
    this.columns.set(Monomial.one, this.simplex.variable(Rational.one, Rational.one));
  }

  /** That of one unknown, or of the constant 1. */
  private column(unknown: Monomial): number {
    let column = this.columns.get(unknown);
    if (column === undefined) {
      column = this.simplex.variable(Rational.zero);
      this.columns.set(unknown, column);
    }
    return column;
  }

  /** Requires that the goal, less some products of facts, has no negative coefficient. */
  require({ basis, goal, source, products }: Claim<Source>): void {
    const rows: Rows = new Map();
    const open: Requirement[] = [];
    for (const coefficient of goal) {
      const row = this.rowOf(coefficient, !basis.isSigned(coefficient.sizes), source);
      if (row.columns.length === 0) continue;
      rows.set(coefficient.sizes, row);
      if (isOpen(row)) open.push(row);
    }
    if (open.length === 0) return;
    const state = (): void => this.stateLessProducts(basis, rows, source, products);
    if ((products ?? basis.region.remaining).length === 0 || this.isInDebt(rows.get(Product.one))) state();
    else this.simplex.watch(open, state);
  }

  private rowOf({ unknowns, factors }: Coefficient, isEquation: boolean, source: Source): Requirement {
    const row: Requirement = { columns: [], entries: [], isEquation };
    for (let i = 0; i < unknowns.length; i++) {
      const { atoms } = unknowns[i];
      if (atoms.length < 2) {
        row.columns.push(this.column(unknowns[i]));
        row.entries.push(factors[i]);
      } else if (isNegative(factors[i])) {
        // A product of unknowns is beyond a linear program, so one that is owed must vanish.
        const columns = [this.column(Monomial.of([atoms[0]]))];
        this.state({ columns, entries: [-1], isEquation: false }, { source, degree: Infinity });
      }
    }
    return row;
  }

  /** Whether `row` owes a constant, and has nothing to pay with. */
  private isInDebt(row: Requirement | undefined): row is Requirement {
    return row !== undefined && !offers(row) && row.columns.includes(this.column(Monomial.one));
  }

  private stateLessProducts(basis: Basis, rows: Rows, source: Source, given: Sum[] | undefined): void {
    const products = given?.map((sum) => basis.templateOfSum(sum)) ?? basis.productsFor([...rows.keys()]);
    const offered = products.map((product) => basis.inFallingPowers(product));
    for (const product of usable(offered, rows)) {
      const multiplier = this.simplex.variable(Rational.zero);
      for (const { sizes, factor } of product) {
        const row = rows.get(sizes) ?? { columns: [], entries: [], isEquation: !basis.isSigned(sizes) };
        if (row.columns.length === 0) rows.set(sizes, row);
        row.columns.push(multiplier);
        row.entries.push(multiplied(factor, -1));
      }
    }
    const stretch = basis.stretch();
    const constant = rows.get(Product.one);
    if (stretch === 1 && this.isInDebt(constant))
      this.owed ??= [...this.columns].flatMap(([{ atoms }, column]) =>
        constant.columns.includes(column) ? atoms : [],
      );
    rows.forEach((row, sizes) => {
      if (isOpen(row)) this.state(row, { source, degree: basis.degreeOf(sizes) * stretch });
    });
  }

  private state(row: Requirement, origin: Origin<Source>): void {
    this.budget.spend(row.columns.length);
    const hash = hashOf(row);
    const alike = this.stated.get(hash);
    if (alike?.some((other) => isSame(other, row))) return;
    if (alike) alike.push(row);
    else this.stated.set(hash, [row]);
    this.simplex.watch([row], () => this.origins.set(this.simplex.constrain(row), origin));
  }

  conflict(): Clash<Source> | undefined {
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
    const form = [...sumOf(objective)].map(
      ([{ atoms }, n]) => [this.column(Monomial.ofSorted(atoms.slice(0, 1))), n] as const,
    );
    if (form.length > 0) this.simplex.minimise(form);
  }

  values(): Map<Term, Rational> {
    const unknowns = [...this.columns].filter(([unknown]) => unknown !== Monomial.one);
    return new Map(unknowns.map(([{ atoms }, column]) => [atoms[0], this.simplex.value(column)]));
  }
}
