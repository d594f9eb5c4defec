import { ONE } from '../../../kernel/terms/arithmetic.js';
import type { Term } from '../../../kernel/terms/node.js';
import type { Rational } from '../../../kernel/terms/rational.js';
import type { Budget } from '../../algebra/budget.js';
import {
  addMultiple,
  atomsOf,
  constantPart,
  degreeOf,
  isIntegral,
  monomialCount,
  type Poly,
  product,
} from '../../algebra/poly.js';
import { type Addend, absurdity, type Comparison, once, truthOf } from './comparison.js';
import type { Proof } from './proof.js';
import { fallingFactors } from './squares.js';

/**
 * The commonest contradiction needs no linear program. Write each atom as its lower bound plus a slack. If then all
 * the coefficients of some inequality are negative, over powers of the slacks or over their binomials, it is false.
 */

const LONGEST_CHAIN = 16;
/** More than any rank, so that the degree of a monomial counts before the ranks of its atoms. */
const WEIGHT_OF_A_FACTOR = 1000;

/** For some atoms, an inequality `atom ≥ …` whose other atoms have a lower rank. */
interface Basis {
  bounds: Map<Term, Comparison>;
  ranks: Map<Term, number>;
}

/** The atom that a linear inequality bounds below by a sum of others with no minus. */
function boundedAtom({ poly, relation }: Comparison): Term | undefined {
  let found: Term | undefined;
  if (relation === 'zero') return undefined;
  for (const [monomial, { numerator, denominator }] of poly) {
    if (monomial.kind === 'times') return undefined;
    if (monomial === ONE || numerator < 0n) continue;
    if (found || numerator !== denominator) return undefined;
    found = monomial;
  }
  return found;
}

function constantBasis(inequalities: readonly Comparison[]): Basis {
  const bounds = new Map<Term, Comparison>();
  for (const inequality of inequalities) {
    const atom = monomialCount(inequality.poly) === 1 ? boundedAtom(inequality) : undefined;
    const other = atom && bounds.get(atom);
    const isBest = !other || constantPart(inequality.poly).compare(constantPart(other.poly)) < 0;
    if (atom && isBest) bounds.set(atom, inequality);
  }
  return { bounds, ranks: new Map() };
}

/** As `constants`, but an atom of `target` that is at least some others is bounded by those, unless that makes a cycle. */
function slackBasis(inequalities: readonly Comparison[], constants: Basis, target: Poly): Basis {
  const sums = new Map<Term, Comparison>();
  for (const inequality of inequalities) {
    const atom = monomialCount(inequality.poly) > 1 ? boundedAtom(inequality) : undefined;
    if (atom && !sums.has(atom)) sums.set(atom, inequality);
  }
  const bounds = new Map(constants.bounds);
  const ranks = new Map<Term, number>();
  const rankOf = (atom: Term, depth: number): number => {
    const bound = depth < LONGEST_CHAIN && !ranks.has(atom) ? sums.get(atom) : undefined;
    if (!bound) return ranks.get(atom) ?? (ranks.set(atom, 0).get(atom) as number);
    ranks.set(atom, Number.POSITIVE_INFINITY);
    const others = [...bound.poly.keys()].filter((other) => other !== atom);
    const rank = 1 + Math.max(...others.map((other) => rankOf(other, depth + 1)));
    if (Number.isFinite(rank)) bounds.set(atom, bound);
    ranks.set(atom, Number.isFinite(rank) ? rank : 0);
    return ranks.get(atom) as number;
  };
  for (const monomial of target.keys()) for (const atom of atomsOf(monomial)) rankOf(atom, 0);
  return { bounds, ranks };
}

/** A monomial that cancelling the others cannot bring back. */
function highestMonomial(poly: Poly, { ranks }: Basis): Term {
  let highest = ONE;
  let greatest = 0;
  for (const monomial of poly.keys()) {
    let weight = 0;
    for (const atom of atomsOf(monomial)) weight += WEIGHT_OF_A_FACTOR + (ranks.get(atom) ?? 0);
    if (weight > greatest) [highest, greatest] = [monomial, weight];
  }
  return highest;
}

/** Inequalities whose product has `monomial` for its highest. */
function cancellers(monomial: Term, { bounds }: Basis, isBinomial: boolean): Comparison[] | undefined {
  const atoms = atomsOf(monomial);
  const factors: Comparison[] = [];
  for (let i = 0; i < atoms.length; ) {
    const bound = bounds.get(atoms[i]);
    if (!bound) return undefined;
    const power = isBinomial && isIntegral(bound.poly) ? atoms.lastIndexOf(atoms[i]) + 1 - i : 1;
    factors.push(...fallingFactors(bound, power));
    i += power;
  }
  return factors;
}

function cancelled(inequality: Comparison, basis: Basis, isBinomial: boolean, budget: Budget): Proof | undefined {
  if ((inequality.poly.get(highestMonomial(inequality.poly, basis)) as Rational).sign > 0) return undefined;
  const poly = new Map(inequality.poly);
  const addends: Addend[] = [once(inequality)];
  for (let monomial = highestMonomial(poly, basis); monomial !== ONE; monomial = highestMonomial(poly, basis)) {
    const factor = (poly.get(monomial) as Rational).negated();
    const of = factor.sign > 0 ? cancellers(monomial, basis, isBinomial) : undefined;
    if (!of) return undefined;
    const cancelling = of.map((bound) => bound.poly).reduce(product);
    budget.spend(3 * of.length * cancelling.size + (poly.size >> 1));
    addMultiple(poly, cancelling, factor);
    addends.push({ factor, of });
  }
  return truthOf({ poly, relation: inequality.relation }) ? undefined : absurdity(addends);
}

export function contradictionBySigns(inequalities: readonly Comparison[], budget: Budget): Proof | undefined {
  const constants = constantBasis(inequalities);
  for (const inequality of inequalities) {
    if (inequality.relation === 'zero') continue;
    let contradiction = cancelled(inequality, constants, false, budget);
    if (!contradiction && degreeOf(inequality.poly) > 1) {
      budget.spend(inequalities.length);
      const slacks = slackBasis(inequalities, constants, inequality.poly);
      contradiction =
        cancelled(inequality, slacks, false, budget) ??
        cancelled(inequality, constants, true, budget) ??
        cancelled(inequality, slacks, true, budget);
    }
    if (contradiction) return contradiction;
  }
  return undefined;
}
