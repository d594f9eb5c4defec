import type { Term } from '../../kernel/terms/node.js';
import type { Rational } from '../../kernel/terms/rational.js';
import type { Budget } from '../algebra/budget.js';
import { Monomial, type Sum, sumOf } from '../algebra/monomials.js';
import { type Coefficient, coefficientsOf, rewritten, substitution } from '../algebra/templates.js';
import { Basis } from './basis.js';
import { type Claim, type Clash, Constraints } from './handelman.js';
import type { Region } from './region.js';

/**
 * The linear program of one derivation. Most that grow large have no solution, so from some size on, its constraints are
 * lazy and only a conflict is looked for. If there is none, it is built again with all its rows, and minimised.
 */

/**
 * Another way to choose the products, which also knows the laws of the logarithms in `goal`. It gives a polynomial that
 * equals `goal` in the region, and polynomials that are at least 0 there.
 */
export type LogarithmLaws = (region: Region, goal: Sum, budget: Budget) => { goal: Sum; products: Sum[] };

/** So few rows cost less to pivot on than to watch. */
const FEW_ROWS = 400;

function keyOf(region: Region, sum: Sum): string {
  const nameOf = (atom: Term): string => `${atom.id}${region.isSigned(Monomial.of([atom])) ? '+' : ''}`;
  return [...sum].map(([{ atoms }, n]) => `${n} ${atoms.map(nameOf).join('*')}`).join();
}

export class LinearProgram<Source> {
  private constraints: Constraints<Source>;
  /** The claims of each source, in the batches after which a conflict was looked for. */
  private readonly batches = new Map<Source, Claim<Source>[][]>();
  private latest: Claim<Source>[] = [];
  /** The steps that `constraints` has taken. */
  private spent = 0;
  private readonly required = new Set<string>();

  constructor(
    private readonly budget: Budget,
    readonly laws?: LogarithmLaws,
  ) {
    this.constraints = new Constraints(budget, FEW_ROWS);
  }

  get isLazy(): boolean {
    return this.constraints.simplex.isLazy;
  }

  /** Requires that `goal` is at least 0 in `region`. */
  requireSigned(region: Region, goal: Term, source: Source): void {
    const reduced = region.reduce(sumOf(goal));
    const lawful = this.laws?.(region, reduced, this.budget);
    // Tests on keys make many cases that differ in nothing else, and each would bring its own multipliers.
    const key = lawful && [lawful.goal, ...lawful.products].map((sum) => keyOf(region, sum)).join(';');
    if (key && this.required.has(key)) return;
    if (key) this.required.add(key);
    const basis = new Basis(region);
    const template = basis.templateOfSum(region.inBasis(lawful?.goal ?? reduced));
    this.require({ basis, goal: coefficientsOf(template), source, products: lawful?.products });
  }

  /** The same for a goal whose sizes have these values in the region. */
  requireTemplate(region: Region, goal: readonly Coefficient[], valueAt: (size: number) => Term, source: Source): void {
    const basis = new Basis(region);
    const imageOf = substitution((size) => basis.templateOfSum(region.reduce(sumOf(valueAt(size)))), basis.falls);
    this.require({ basis, goal: rewritten(goal, imageOf, this.budget), source });
  }

  private require(claim: Claim<Source>): void {
    this.latest.push(claim);
    this.counted(() => this.constraints.require(claim));
  }

  private counted<T>(task: () => T): T {
    const { remaining } = this.budget;
    const result = task();
    this.spent += remaining - this.budget.remaining;
    return result;
  }

  /** Whether the claims so far clash. Those since this was last asked are from `source`. */
  conflict(source: Source): Clash<Source> | undefined {
    if (this.latest.length === 0) return undefined;
    this.batches.set(source, [...(this.batches.get(source) ?? []), this.latest]);
    this.latest = [];
    const clash = this.counted(() => this.constraints.conflict());
    return clash ?? (this.constraints.simplex.hasGivenUp ? this.rebuild() : undefined);
  }

  /** The steps of the lazy try are given back, so that it costs no group its bound. */
  private rebuild(): Clash<Source> | undefined {
    this.budget.refill(this.budget.remaining + this.spent);
    this.constraints = new Constraints(this.budget, Infinity);
    for (const batch of [...this.batches.values()].flat()) {
      for (const claim of batch) this.constraints.require(claim);
      const clash = this.constraints.conflict();
      if (clash) return clash;
    }
    return undefined;
  }

  /** The values that make each of `objectives` in turn as small as it can be. There must be no conflict. */
  solution(objectives: Iterable<Term>): Map<Term, Rational> {
    if (this.isLazy) this.rebuild();
    for (const objective of objectives) this.constraints.minimise(objective);
    return this.constraints.values();
  }
}
