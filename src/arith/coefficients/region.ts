import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { variable } from '../../kernel/terms/terms.js';
import { INT, REAL } from '../../kernel/terms/types.js';
import type { Budget } from '../algebra/budget.js';
import { coprimeFactor, floor } from '../algebra/integers.js';
import { addTo, inFallingPowers, Monomial, replace, type Sum, scale, shifted, sumOf } from '../algebra/monomials.js';
import { Relaxation } from '../simplex/relaxation.js';
import { isCount } from './counts.js';

interface Solved {
  atom: Term;
  value: Sum;
  turn: number;
}

function isIntegral(sum: Sum): boolean {
  for (const n of sum.values()) if (!n.isInteger) return false;
  for (const { atoms } of sum.keys()) for (const atom of atoms) if (atom.sort !== INT) return false;
  return true;
}

function isUnit({ numerator }: Rational): boolean {
  return numerator === 1n || numerator === -1n;
}

function mentions(sum: Sum, atom: Term): boolean {
  for (const { atoms } of sum.keys()) if (atoms.includes(atom)) return true;
  return false;
}

/** What the equation `sum = 0` says that `atom`, one of its monomials, is. */
function solvedFor(sum: Sum, atom: Monomial): Sum {
  const value = scale(sum, Rational.minusOne.over(sum.get(atom) as Rational));
  value.delete(atom);
  return value;
}

/** The strongest form of `sum ≥ 0` for integer atoms: coprime coefficients, and the constant rounded down. */
function tightened(sum: Sum): Sum {
  if (isIntegral(sum))
    for (const monomial of sum.keys())
      if (monomial !== Monomial.one && isUnit(sum.get(monomial) as Rational)) return sum;
  const varying = [...sum].filter(([monomial]) => monomial !== Monomial.one);
  if (varying.length === 0 || varying.some(([{ atoms }]) => atoms.some(({ sort }) => sort !== INT))) return sum;
  const result = scale(sum, coprimeFactor(varying.map(([, n]) => n)));
  const offset = result.get(Monomial.one) ?? Rational.zero;
  return addTo(result, Monomial.one, Rational.of(floor(offset)).minus(offset));
}

/**
 * The values that some comparisons allow for their atoms, brought as near as possible to "each atom is at least 0":
 * `a ≥ b + 1` replaces a by b + 1 + s for a new atom s. A polynomial is then mostly judged by its coefficients alone.
 */
export class Region {
  /** A value has only atoms that are solved for later, if at all. */
  private solved = new Map<Term, Solved>();
  private signed = new Set<Term>();
  private slacks = 0;
  private reduced: Map<Monomial, Sum> | undefined;
  /** It answers many questions about the same `remaining` facts. */
  private relaxation: Relaxation | undefined;
  private contradictory = false;
  /** The facts `… ≥ 0` that no replacement expresses. */
  remaining: Sum[] = [];

  constructor(private readonly budget: Budget) {}

  fork(): Region {
    this.budget.spend(5 + this.solved.size);
    return this.copy(this.budget);
  }

  /** The same region, whose work is charged to `budget`. */
  copy(budget: Budget): Region {
    const region = new Region(budget);
    region.solved = new Map(this.solved);
    region.signed = new Set(this.signed);
    region.slacks = this.slacks;
    region.contradictory = this.contradictory;
    region.remaining = [...this.remaining];
    return region;
  }

  /** Says that `atom`, of which nothing has been assumed yet, is at least 0. */
  declareSigned(atom: Term): void {
    this.signed.add(atom);
  }

  isSignedAtom(atom: Term): boolean {
    return this.signed.has(atom);
  }

  isSigned({ atoms }: Monomial): boolean {
    for (let i = 0; i < atoms.length; i++) if (!this.signed.has(atoms[i])) return false;
    return true;
  }

  reduce(sum: Sum): Sum {
    let result = sum;
    this.budget.spend(1 + (this.solved.size >> 4));
    for (let next = this.firstSolved(sum, -1); next; next = this.firstSolved(result, next.turn)) {
      this.budget.spend(1 + (result.size >> 1));
      result = replace(result, next.atom, next.value);
    }
    return result;
  }

  private firstSolved(sum: Sum, after: number): Solved | undefined {
    let first: Solved | undefined;
    for (const { atoms } of sum.keys()) {
      for (let i = 0; i < atoms.length; i++) {
        const solved = this.solved.get(atoms[i]);
        if (solved && solved.turn > after && (!first || solved.turn < first.turn)) first = solved;
      }
    }
    return first;
  }

  /** A reduced polynomial in the basis in which its coefficients tell the most. */
  inBasis(sum: Sum): Sum {
    return inFallingPowers(sum, (atom) => atom.sort === INT && this.signed.has(atom));
  }

  /** Whether `sign * sum` is at least 0 by its coefficients alone. */
  private isPlainlySigned(sum: Sum, sign = 1): boolean {
    const plain = this.inBasis(sum);
    for (const n of plain.values()) if (n.sign === -sign) return false;
    for (const monomial of plain.keys()) if (!this.isSigned(monomial)) return false;
    return true;
  }

  /** Assumes a fact `… = 0`, `… ≥ 0` or `… > 0`, the last as if it were not strict. Any other is ignored. */
  assume(fact: Term): this {
    if (fact.kind === 'zero') this.assumeZero(this.reduce(sumOf(fact.terms[0])));
    else if (fact.kind === 'nonnegative' || fact.kind === 'positive') this.assumeSigned(sumOf(fact.terms[0]));
    else if (fact.kind === 'or' && fact.terms.length === 0) this.contradictory = true;
    return this;
  }

  private assumeSigned(unreduced: Sum): void {
    const sum = tightened(this.reduce(unreduced));
    if (this.contradictory || this.isPlainlySigned(sum)) return;
    if (this.isPlainlySigned(sum, -1)) {
      this.assumeZero(scale(sum, Rational.minusOne));
      return;
    }
    const slack = variable(`%slack${this.slacks++}`, isIntegral(sum) ? INT : REAL);
    this.signed.add(slack);
    const equation = addTo(new Map(sum), Monomial.of([slack]), Rational.minusOne);
    const pivot = this.pivots(equation).find((atom) => this.losesNothing(equation, atom));
    if (pivot) this.solve(pivot.atoms[0], solvedFor(equation, pivot));
    else this.remaining.push(sum);
  }

  private assumeZero(sum: Sum): void {
    if (this.contradictory || sum.size === 0) return;
    if (this.isPlainlySigned(sum) || this.isPlainlySigned(sum, -1)) {
      const parts = [...this.inBasis(sum).keys()];
      this.contradictory = parts.includes(Monomial.one);
      for (const { atoms } of parts) if (atoms.length === 1) this.solve(atoms[0], new Map());
      return;
    }
    const pivots = this.pivots(sum);
    if (pivots.length === 0) {
      this.remaining.push(sum, scale(sum, Rational.minusOne));
      return;
    }
    const lossless = pivots.find((atom) => this.losesNothing(sum, atom));
    const pivot = lossless ?? pivots[0];
    const value = solvedFor(sum, pivot);
    this.solve(pivot.atoms[0], value);
    if (!lossless) this.assumeSigned(value);
  }

  /** Whether solving `sum = 0` for `atom` keeps what is known of its sign. */
  private losesNothing(sum: Sum, atom: Monomial): boolean {
    if (!this.isSigned(atom)) return true;
    const { sign } = sum.get(atom) as Rational;
    const others = new Map(sum);
    others.delete(atom);
    return this.isPlainlySigned(others, -sign);
  }

  /** The atoms that `sum = 0` can be solved for: first those with no sign, and those that stay integers. A count is real by its sort, so it gives way to a length. */
  private pivots(sum: Sum): Monomial[] {
    this.budget.spend(sum.size * sum.size);
    const monomials = [...sum.keys()];
    const products = monomials.filter(({ atoms }) => atoms.length > 1);
    const ranks: Monomial[][] = [[], [], [], [], [], [], [], []];
    for (const monomial of monomials) {
      const atom = monomial.atoms[0];
      if (monomial.atoms.length !== 1 || products.some(({ atoms }) => atoms.includes(atom))) continue;
      const rank =
        (this.signed.has(atom) ? 4 : 0) + (isUnit(sum.get(monomial) as Rational) ? 0 : 2) + (isCount(atom) ? 0 : 1);
      ranks[rank].push(monomial);
    }
    return ([] as Monomial[]).concat(...ranks);
  }

  private solve(atom: Term, value: Sum): void {
    this.reduced = undefined;
    if (!this.solved.has(atom)) this.solved.set(atom, { atom, value, turn: this.solved.size });
    const changed = this.remaining.filter((sum) => mentions(sum, atom));
    if (changed.length > 0) this.remaining = this.remaining.filter((sum) => !changed.includes(sum));
    for (const sum of changed) this.assumeSigned(sum);
  }

  /** Whether the facts contradict each other, with each product taken as an atom. */
  isEmpty(): boolean {
    if (this.contradictory || this.remaining.length < 2) return this.contradictory;
    return this.refutes();
  }

  /** Whether `term ≥ 0` follows in the same way. */
  entails(term: Term): boolean {
    const sum = this.reducedByParts(term);
    if (this.contradictory || this.isPlainlySigned(sum)) return true;
    if (this.remaining.length === 0) return false;
    const negation = shifted(scale(sum, Rational.minusOne), term.sort === INT ? Rational.minusOne : Rational.zero);
    return this.refutes(tightened(negation));
  }

  /** Many questions are about the same few monomials, so each is reduced once. */
  private reducedByParts(term: Term): Sum {
    this.reduced ??= new Map();
    const { reduced } = this;
    const total: Sum = new Map();
    sumOf(term).forEach((factor, monomial) => {
      const value = reduced.get(monomial) ?? this.reduce(new Map([[monomial, Rational.one]]));
      reduced.set(monomial, value);
      this.budget.spend(1 + value.size);
      value.forEach((n, part) => {
        addTo(total, part, n.times(factor));
      });
    });
    return total;
  }

  private refutes(more?: Sum): boolean {
    const { relaxation, remaining } = this;
    const isCurrent =
      relaxation?.facts.length === remaining.length && remaining.every((fact, i) => fact === relaxation.facts[i]);
    if (!isCurrent) this.relaxation = new Relaxation([...remaining], this, this.budget);
    return (this.relaxation as Relaxation).refutes(more);
  }
}
