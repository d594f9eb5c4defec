import type { AxiomName } from '../../../kernel/logic/axioms.js';
import { log2Bounds } from '../../../kernel/logic/logarithm.js';
import {
  constant,
  constantOf,
  integer,
  log2,
  minus,
  ONE,
  plus,
  scaled,
  times,
} from '../../../kernel/terms/arithmetic.js';
import type { Term } from '../../../kernel/terms/node.js';
import { Rational } from '../../../kernel/terms/rational.js';
import { ZERO } from '../../../kernel/terms/types.js';
import { atomsOf, degreeOf, monomialOf, type Poly, polyOf } from '../../algebra/poly.js';
import { type Branch, INERT } from '../branch/branch.js';
import type { Model } from '../branch/model.js';
import { type Gap, gap, growthAtoms, isMet } from './growth-comparisons.js';
import { LAST_GENERATION } from './lemmas.js';
import { leastRatios } from './ratios.js';
import { breakingWeights, excess, toNumber } from './weights.js';

/**
 * Instances of the laws that give every base: the logarithm of a product, of a power and of a constant, and the weighted
 * mean. Ratios and weights are chosen so as to rule out the solution of the linear facts.
 */

const TWO = Rational.of(2n);

/** Whether these laws have anything to say about a condition with these logarithms and powers. */
export function callsForLaws(atoms: readonly Term[]): boolean {
  const bases = new Set(atoms.filter(({ kind }) => kind === 'power').map(({ terms }) => terms[0]));
  return bases.size > 1 || atoms.some(({ kind }) => kind === 'log2');
}

export class LogLaws {
  private readonly args: Term[];
  private added = false;

  constructor(
    private readonly branch: Branch,
    private readonly model: Model,
    private readonly isEntailed: (gap: Gap) => boolean,
  ) {
    this.args = growthAtoms(branch, 'log2').map(({ terms }) => terms[0]);
  }

  /** Adds the first kind of instance of which there is something new; false if there is none. */
  addNext(): boolean {
    const stages = [
      () => this.addChords(),
      () => this.addPowers(),
      () => this.addProducts(),
      () => this.addRatios(),
      () => this.addWeightedSums(this.isEntailed),
      () => this.addWeightedSums((premise) => isMet(this.model, premise)),
      () => this.addStrictness(),
    ];
    for (const stage of stages) if (!this.added) stage();
    return this.added;
  }

  private add(name: AxiomName, terms: Term[], generation = INERT): void {
    if (this.branch.addAxiom(name, terms, generation)) this.added = true;
  }

  private logAt(argument: Term): Rational {
    return this.model.valueOf(log2(argument));
  }

  /** The arguments that are at least 1 in the solution. */
  private get large(): Term[] {
    return this.args.filter((a) => isMet(this.model, gap(a, ONE)));
  }

  private addConstant(c: Rational): void {
    if (c.compare(Rational.one) > 0 && log2(constant(c)).kind === 'log2') this.add('log2Constant', [constant(c)]);
  }

  /** `log2 (k * a) = log2 k + log2 a`, for a constant `k ≥ 1`. */
  private addScaling(k: Rational, a: Term): Term {
    this.add('log2Product', [constant(k), a]);
    this.addConstant(k);
    // A claim that has `log2 3` may need `log2 (3 / 2)` exactly.
    if (!k.isInteger && this.args.includes(integer(k.numerator))) {
      this.add('log2Product', [constant(k), integer(k.denominator)]);
      this.addConstant(Rational.of(k.denominator));
    }
    return scaled(a, k);
  }

  private addPowers(): void {
    for (const atom of growthAtoms(this.branch, 'power')) {
      if (this.branch.atoms.get(atom) !== LAST_GENERATION) this.add('log2OfPower', [...atom.terms], LAST_GENERATION);
    }
  }

  /** Takes apart an argument that is a monomial, and multiplies two whose product occurs. */
  private addProducts(): void {
    for (const [i, a] of this.args.entries()) {
      const value = constantOf(a);
      if (value) this.addConstant(value);
      const monomials = [...polyOf(a).keys()];
      if (monomials.length === 1 && monomials[0].kind === 'times') {
        const [first, ...rest] = monomials[0].terms;
        this.add('log2Product', [first, monomialOf(rest)], LAST_GENERATION);
      }
      for (const b of this.args.slice(i)) {
        this.branch.shared.budget.spend(20);
        if (value || constantOf(b) || !this.occurs(times(a, b))) continue;
        this.add('log2Product', [a, b], LAST_GENERATION);
      }
    }
  }

  private occurs(product: Term): boolean {
    const poly = polyOf(product);
    const degree = degreeOf(poly);
    const isTop = ({ kind, terms }: Term): boolean => kind === 'times' && terms.length === degree;
    return [...poly.keys()].filter(isTop).every((monomial) => this.branch.seen.has(monomial));
  }

  /** From `b ≥ k * a` comes `log2 b ≥ log2 k + log2 a`. With 1 for either, that is a bound by a constant. */
  private addRatios(): void {
    const others = [ONE, ...this.args];
    for (const a of [ONE, ...this.large]) {
      for (const [i, k] of leastRatios(this.branch, a, others).entries()) {
        const b = others[i];
        if (!k || k.sign <= 0 || k.equals(Rational.one)) continue;
        const rise = this.logAt(b).minus(this.logAt(a));
        if (k.compare(Rational.one) > 0) {
          if (rise.compare(boundsOf(k)[1]) < 0) this.add('log2Monotone', [this.addScaling(k, a), b]);
        } else {
          const inverse = Rational.one.over(k);
          const isBroken = rise.negated().compare(boundsOf(inverse)[0]) > 0;
          if (isBroken) this.add('log2Monotone', [a, this.addScaling(inverse, b)]);
        }
      }
    }
  }

  private addWeightedSums(holds: (premise: Gap) => boolean): void {
    const { large } = this;
    for (const [i, a] of large.entries()) {
      for (const b of large.slice(i + 1)) {
        for (const c of large.filter((other) => other !== a && other !== b)) {
          this.branch.shared.budget.spend(10);
          const premise: Gap = [...gap(c, a), [-1, b]];
          const weights = isMet(this.model, premise) ? this.weightsFor(a, b, c) : undefined;
          if (!weights || !holds(premise)) continue;
          const total = weights[0].plus(weights[1]);
          const [x, y] = [a, b].map((part, j) => this.addScaling(total.over(weights[j]), part));
          this.add('log2Mean', [...weights.map(constant), x, y, c]);
        }
      }
    }
  }

  /** Best are the coefficients of an inequality that has the sum's logarithm on its other side. */
  private weightsFor(...args: Term[]): Rational[] | undefined {
    const values = args.map((argument) => toNumber(this.logAt(argument)));
    for (const { poly } of this.branch.inequalities) {
      const [p, q, r] = args.map((argument) => poly.get(log2(argument)) ?? Rational.zero);
      const fits = p.sign > 0 && q.sign > 0 && p.plus(q).plus(r).sign === 0;
      const ratio = fits && p.over(q);
      if (ratio && excess(values, toNumber(ratio), 1) > 0) return [ratio, Rational.one];
    }
    return breakingWeights(values)?.map((weight) => Rational.of(BigInt(weight)));
  }

  /**
   * From `a` to `2 * a` the logarithm lies above its chord, which gives `w * (log2 c - log2 a) ≥ t` if
   * `w * (c - a) ≥ t * a` and `w ≥ t ≥ 0`. A harmonic sum needs that. `w` and `t` are read off a fact that denies it.
   */
  private addChords(): void {
    for (const { poly } of this.branch.inequalities) {
      this.branch.shared.budget.spend(poly.size);
      const [rest, factors] = byLogarithm(poly);
      if (factors.size !== 2) continue;
      const both = [...factors];
      for (const [[a, w], [c, opposite]] of [both, both.toReversed()]) {
        const fits = !constantOf(w) && plus(w, opposite) === ZERO && this.isEntailed(gap(c, a));
        if (fits && rest !== ZERO) this.add('log2Mean', [minus(w, rest), rest, a, this.addScaling(TWO, a), c]);
      }
    }
  }

  private addStrictness(): void {
    for (const a of this.large) {
      for (const b of this.args) {
        const isBroken = !isMet(this.model, gap(a, b)) && this.logAt(a).compare(this.logAt(b)) >= 0;
        if (isBroken && !this.added) this.add('log2Strict', [a, b]);
      }
    }
  }
}

function boundsOf(c: Rational): Rational[] {
  const exact = constantOf(log2(constant(c)));
  return exact ? [exact, exact] : log2Bounds(c);
}

/** The part of `poly` with no logarithm, and for each argument of one, what that is multiplied by. */
function byLogarithm(poly: Poly): [rest: Term, factors: Map<Term, Term>] {
  const factors = new Map<Term, Term>();
  let rest = ZERO;
  for (const [monomial, coefficient] of poly) {
    const atoms = atomsOf(monomial);
    const at = atoms.findIndex(({ kind }) => kind === 'log2');
    const part = scaled(at < 0 ? monomial : monomialOf(atoms.toSpliced(at, 1)), coefficient);
    if (at < 0) rest = plus(rest, part);
    else factors.set(atoms[at].terms[0], plus(factors.get(atoms[at].terms[0]) ?? ZERO, part));
  }
  return [rest, factors];
}
