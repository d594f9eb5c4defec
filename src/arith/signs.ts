import { ONE } from '../kernel/arithmetic.js';
import type { Term } from '../kernel/node.js';
import { Rational } from '../kernel/rational.js';
import type { Budget } from './budget.js';
import { type Addend, absurdity, type Comparison, once, truthOf } from './comparison.js';
import { addMultiple, atomsOf, constantPart, monomialCount, type Poly, product } from './poly.js';
import type { Proof } from './proof.js';

function highestMonomial(poly: Poly): Term {
  let highest = ONE;
  for (const monomial of poly.keys()) if (atomsOf(monomial).length > atomsOf(highest).length) highest = monomial;
  return highest;
}

/** The best inequality `atom + k ≥ 0` for each atom that has one. */
function lowerBounds(inequalities: readonly Comparison[]): Map<Term, Comparison> {
  const bounds = new Map<Term, Comparison>();
  for (const inequality of inequalities) {
    const { poly, relation } = inequality;
    if (relation === 'zero' || monomialCount(poly) !== 1) continue;
    const atom = highestMonomial(poly);
    if (poly.get(atom)?.compare(Rational.one) !== 0) continue;
    const other = bounds.get(atom);
    if (!other || constantPart(poly).compare(constantPart(other.poly)) < 0) bounds.set(atom, inequality);
  }
  return bounds;
}

function cancelled(inequality: Comparison, bounds: Map<Term, Comparison>, budget: Budget): Proof | undefined {
  if (inequality.relation === 'zero' || (inequality.poly.get(highestMonomial(inequality.poly))?.sign ?? 0) > 0) {
    return undefined;
  }
  const poly = new Map(inequality.poly);
  const addends: Addend[] = [once(inequality)];
  for (let monomial = highestMonomial(poly); monomial !== ONE; monomial = highestMonomial(poly)) {
    const factor = (poly.get(monomial) as Rational).negated();
    const of = atomsOf(monomial).map((atom) => bounds.get(atom));
    if (factor.sign < 0 || !of.every((bound) => bound !== undefined)) return undefined;
    const cancelling = of.map((bound) => bound.poly).reduce(product);
    budget.spend(2 * cancelling.size + (poly.size >> 2));
    addMultiple(poly, cancelling, factor);
    addends.push({ factor, of });
  }
  return truthOf({ poly, relation: inequality.relation }) ? undefined : absurdity(addends);
}

/** The commonest contradiction: an inequality whose coefficients are all negative, over atoms bounded below. */
export function contradictionBySigns(inequalities: readonly Comparison[], budget: Budget): Proof | undefined {
  const bounds = lowerBounds(inequalities);
  for (const inequality of inequalities) {
    const contradiction = cancelled(inequality, bounds, budget);
    if (contradiction) return contradiction;
  }
  return undefined;
}
