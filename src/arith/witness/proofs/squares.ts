import { ONE } from '../../../kernel/terms/arithmetic.js';
import { atLeast } from '../../../kernel/terms/facts.js';
import type { Term } from '../../../kernel/terms/node.js';
import { Rational } from '../../../kernel/terms/rational.js';
import { ZERO } from '../../../kernel/terms/types.js';
import { floor } from '../../algebra/integers.js';
import {
  addMonomial,
  addMultiple,
  atomsOf,
  constantPart,
  degreeOf,
  hasIntegerAtoms,
  monomialOf,
  multiple,
  type Poly,
  polyOf,
  primitiveFactor,
  product,
  shifted,
  termOf,
} from '../../algebra/poly.js';
import { absurdity, type Comparison, once, sum } from './comparison.js';
import { assumed, closed, type Proof } from './proof.js';

const TWO = Rational.of(2n);

function nonnegative(poly: Poly, proof: Proof): Comparison {
  return { poly, relation: 'nonnegative', proof };
}

/** `n * (n - 1) ≥ 0`, for a polynomial `n` of sort int: by cases on `n ≥ 1`. */
function consecutiveProduct(n: Poly): Comparison {
  const previous = shifted(n, Rational.minusOne);
  const poly = product(n, previous);
  const denial = shifted(multiple(poly, Rational.minusOne), Rational.minusOne);
  const negative = nonnegative(
    denial,
    assumed(1, () => atLeast(termOf(denial), ZERO)),
  );
  const above = nonnegative(
    previous,
    assumed(2, () => atLeast(termOf(previous), ZERO)),
  );
  const against = (side: Comparison): Proof =>
    absurdity([once(negative), once(side), { factor: Rational.one, of: [side, side] }]);
  const below = nonnegative(multiple(n, Rational.minusOne), closed(above.proof, against(above)));
  return nonnegative(poly, closed(negative.proof, against(below)));
}

/** Facts whose product is `n * (n - 1) * …` with `count` factors, given `n ≥ 0`. If `count > 1`, `n` must have sort int. */
export function fallingFactors(n: Comparison, count: number): Comparison[] {
  const factors = count % 2 === 1 ? [n] : [];
  for (let i = count % 2; i < count; i += 2) factors.push(consecutiveProduct(shifted(n.poly, Rational.of(BigInt(-i)))));
  return factors;
}

export function square(poly: Poly): Comparison {
  return sum([{ factor: Rational.one, of: [], extra: termOf(poly) }]);
}

/** The strongest fact about the square of `base` near where `base` has the given value. */
export function tangent(base: Poly, value: Rational): Comparison {
  if (!hasIntegerAtoms(base)) return square(shifted(base, value.negated()));
  const factor = primitiveFactor(base);
  const constant = constantPart(base);
  const whole = multiple(shifted(base, constant.negated()), factor);
  return consecutiveProduct(shifted(whole, Rational.of(-floor(value.minus(constant).times(factor)))));
}

function repeatedAtom(monomial: Term): Term | undefined {
  return atomsOf(monomial).find((atom, i, atoms) => atom === atoms[i + 1]);
}

/** The linear polynomials that come up in completing the squares of `-quadratic`. */
function completions(quadratic: Poly): Poly[] {
  const rest = new Map(quadratic);
  const bases: Poly[] = [];
  for (;;) {
    const found = [...rest].find(([monomial, { sign }]) => sign < 0 && repeatedAtom(monomial));
    if (!found) return bases;
    const [{ terms }, coefficient] = found;
    const base = polyOf(terms[0]);
    for (const [monomial, other] of rest) {
      const atoms = atomsOf(monomial);
      if (monomial === found[0] || !atoms.includes(terms[0])) continue;
      addMonomial(base, monomialOf(atoms.filter((atom) => atom !== terms[0])), other.over(coefficient.times(TWO)));
    }
    addMultiple(rest, product(base, base), coefficient.negated());
    bases.push(base);
  }
}

/** The polynomials whose squares may bear on `inequalities`. */
export function squareBases(inequalities: readonly Comparison[]): Poly[] {
  const bases: Poly[] = [];
  const atoms = new Set<Term>();
  for (const { poly } of inequalities) {
    if (degreeOf(poly) === 2) bases.push(...completions(poly));
    for (const monomial of poly.keys()) atoms.add(repeatedAtom(monomial) ?? ONE);
  }
  atoms.delete(ONE);
  return [...[...atoms].map(polyOf), ...bases];
}
