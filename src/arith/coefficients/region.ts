import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { variable } from '../../kernel/terms/terms.js';
import { INT, REAL } from '../../kernel/terms/types.js';
import type { Budget } from '../algebra/budget.js';
import { coprimeFactor, floor } from '../algebra/integers.js';
import { addTo, inFallingPowers, Monomial, replace, type Sum, scale, shifted, sumOf } from '../algebra/monomials.js';
import { Relaxation } from '../algebra/relaxation.js';
import { isCount } from './counts.js';

function atomsIn(sum: Sum): Set<Term> {
  const found = new Set<Term>();
  for (const { atoms } of sum.keys()) for (const atom of atoms) found.add(atom);
  return found;
}

function isIntegral(sum: Sum): boolean {
  for (const [{ atoms }, n] of sum) if (!n.isInteger || atoms.some((atom) => atom.sort !== INT)) return false;
  return true;
}

/** The strongest form of `sum ≥ 0` for integer atoms: coprime coefficients, and the constant rounded down. */
function tightened(sum: Sum): Sum {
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
  private solved: [atom: Term, value: Sum][] = [];
  private signed = new Set<Term>();
  private slacks = 0;
  /** It answers many questions about the same `remaining` facts. */
  private relaxation: Relaxation | undefined;
  private contradictory = false;
  /** The facts `… ≥ 0` that no replacement expresses. */
  remaining: Sum[] = [];

  constructor(private readonly budget: Budget) {}

  fork(): Region {
    this.budget.spend(5 + this.solved.length);
    const copies = {
      solved: [...this.solved],
      signed: new Set(this.signed),
      remaining: [...this.remaining],
      relaxation: undefined,
    };
    return Object.assign(new Region(this.budget), this, copies);
  }

  /** Says that `atom`, of which nothing has been assumed yet, is at least 0. */
  declareSigned(atom: Term): void {
    this.signed.add(atom);
  }

  isSigned({ atoms }: Monomial): boolean {
    return atoms.every((atom) => this.signed.has(atom));
  }

  reduce(sum: Sum): Sum {
    let result = sum;
    let atoms = atomsIn(result);
    this.budget.spend(1 + (this.solved.length >> 4));
    for (const [atom, value] of this.solved) {
      if (!atoms.has(atom)) continue;
      this.budget.spend(1 + (result.size >> 1));
      result = replace(result, atom, value);
      atoms = atomsIn(result);
    }
    return result;
  }

  /** A reduced polynomial in the basis in which its coefficients tell the most. */
  inBasis(sum: Sum): Sum {
    return inFallingPowers(sum, (atom) => atom.sort === INT && this.signed.has(atom));
  }

  private isPlainlySigned(sum: Sum): boolean {
    for (const [monomial, n] of this.inBasis(sum)) if (n.sign < 0 || !this.isSigned(monomial)) return false;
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
    const opposite = scale(sum, Rational.minusOne);
    if (this.isPlainlySigned(opposite)) {
      this.assumeZero(opposite);
      return;
    }
    const slack = variable(`%slack${this.slacks++}`, isIntegral(sum) ? INT : REAL);
    this.signed.add(slack);
    const equation = addTo(new Map(sum), Monomial.of([slack]), Rational.minusOne);
    const pivot = this.pivots(equation).find(([atom, value]) => this.losesNothing(atom, value));
    if (pivot) this.solve(...pivot);
    else this.remaining.push(sum);
  }

  private assumeZero(sum: Sum): void {
    if (this.contradictory || sum.size === 0) return;
    const opposite = scale(sum, Rational.minusOne);
    if (this.isPlainlySigned(sum) || this.isPlainlySigned(opposite)) {
      const parts = [...this.inBasis(sum).keys()];
      this.contradictory = parts.includes(Monomial.one);
      for (const { atoms } of parts) if (atoms.length === 1) this.solve(atoms[0], new Map());
      return;
    }
    const pivots = this.pivots(sum);
    const lossless = pivots.find(([atom, value]) => this.losesNothing(atom, value));
    if (pivots.length === 0) this.remaining.push(sum, opposite);
    else this.solve(...(lossless ?? pivots[0]));
    if (pivots.length > 0 && !lossless) this.assumeSigned(pivots[0][1]);
  }

  private losesNothing(atom: Term, value: Sum): boolean {
    return !this.signed.has(atom) || this.isPlainlySigned(value);
  }

  /** The ways to solve `sum = 0` for one atom: first for those with no sign, and for those that stay integers. A count is real by its sort, so it gives way to a length. */
  private pivots(sum: Sum): [Term, Sum][] {
    this.budget.spend(sum.size * sum.size);
    const inProducts = new Set([...sum.keys()].flatMap(({ atoms }) => (atoms.length > 1 ? atoms : [])));
    const rank = ([monomial, n]: [Monomial, Rational]): number =>
      (this.isSigned(monomial) ? 2 : 0) +
      (n.numerator === 1n || n.numerator === -1n ? 0 : 1) -
      (isCount(monomial.atoms[0]) ? 0.5 : 0);
    return [...sum]
      .filter(([{ atoms }]) => atoms.length === 1 && !inProducts.has(atoms[0]))
      .sort((a, b) => rank(a) - rank(b))
      .map(([monomial, n]) => {
        const value = scale(sum, Rational.minusOne.over(n));
        value.delete(monomial);
        return [monomial.atoms[0], value];
      });
  }

  private solve(atom: Term, value: Sum): void {
    this.solved.push([atom, value]);
    const mentions = (sum: Sum): boolean => [...sum.keys()].some(({ atoms }) => atoms.includes(atom));
    const changed = this.remaining.filter(mentions);
    this.remaining = this.remaining.filter((sum) => !changed.includes(sum));
    for (const sum of changed) this.assumeSigned(sum);
  }

  /** Whether the facts contradict each other, with each product taken as an atom. */
  isEmpty(): boolean {
    if (this.contradictory || this.remaining.length < 2) return this.contradictory;
    return this.refutes();
  }

  /** Whether `term ≥ 0` follows in the same way. */
  entails(term: Term): boolean {
    const sum = this.reduce(sumOf(term));
    if (this.contradictory || this.isPlainlySigned(sum)) return true;
    if (this.remaining.length === 0) return false;
    const negation = shifted(scale(sum, Rational.minusOne), term.sort === INT ? Rational.minusOne : Rational.zero);
    return this.refutes(tightened(negation));
  }

  private refutes(more?: Sum): boolean {
    const { relaxation, remaining } = this;
    const isCurrent =
      relaxation?.facts.length === remaining.length && remaining.every((fact, i) => fact === relaxation.facts[i]);
    if (!isCurrent) this.relaxation = new Relaxation([...remaining], this, this.budget);
    return (this.relaxation as Relaxation).refutes(more);
  }
}
