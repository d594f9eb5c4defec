import { checkLimit } from '../../kernel/limits.js';
import { factorsOf, numericSort, ONE, Polynomial } from '../../kernel/terms/arithmetic.js';
import { compareNodes, intern, sortNodes, type Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { INT } from '../../kernel/terms/types.js';
import { coprimeFactor } from './integers.js';

/** The coefficient of each monomial, with the constant under `ONE`. Unlike a term, it costs little to build. */
export type Poly = ReadonlyMap<Term, Rational>;

export function polyOf(term: Term): Map<Term, Rational> {
  const poly = new Map<Term, Rational>();
  if (term.kind !== 'sum') return poly.set(term, Rational.one);
  if (term.numbers[0].sign !== 0) poly.set(ONE, term.numbers[0]);
  for (let i = 0; i < term.terms.length; i++) poly.set(term.terms[i], term.numbers[i + 1]);
  return poly;
}

export function termOf(poly: Poly): Term {
  const sum = new Polynomial();
  for (const [monomial, coefficient] of poly) {
    if (monomial === ONE) sum.constant = coefficient;
    else sum.coefficients.set(monomial, coefficient);
  }
  return sum.toTerm();
}

export function atomsOf(monomial: Term): readonly Term[] {
  return monomial === ONE ? [] : factorsOf(monomial);
}

/** The product of `atoms`, which must be in the kernel's order. */
export function monomialOf(atoms: readonly Term[]): Term {
  if (atoms.length < 2) return atoms[0] ?? ONE;
  checkLimit('factors in a product', atoms.length);
  return intern('times', { terms: atoms }, numericSort(atoms));
}

function monomialProduct(a: Term, b: Term): Term {
  if (a === ONE || b === ONE) return a === ONE ? b : a;
  return monomialOf(sortNodes([...factorsOf(a), ...factorsOf(b)]));
}

export function addMonomial(target: Map<Term, Rational>, monomial: Term, coefficient: Rational): void {
  const total = target.get(monomial)?.plus(coefficient) ?? coefficient;
  if (total.sign === 0) target.delete(monomial);
  else target.set(monomial, total);
}

/** Adds `factor * monomial * poly` to `target`. */
export function addMultiple(target: Map<Term, Rational>, poly: Poly, factor: Rational, monomial = ONE): void {
  for (const [own, coefficient] of poly) addMonomial(target, monomialProduct(own, monomial), coefficient.times(factor));
}

export function product(a: Poly, b: Poly): Poly {
  const result = new Map<Term, Rational>();
  for (const [monomial, coefficient] of b) addMultiple(result, a, coefficient, monomial);
  return result;
}

export function multiple(poly: Poly, factor: Rational): Poly {
  const result = new Map<Term, Rational>();
  addMultiple(result, poly, factor);
  return result;
}

export function shifted(poly: Poly, amount: Rational): Poly {
  const result = new Map(poly);
  addMonomial(result, ONE, amount);
  return result;
}

export function constantPart(poly: Poly): Rational {
  return poly.get(ONE) ?? Rational.zero;
}

export function monomialCount(poly: Poly): number {
  return poly.has(ONE) ? poly.size - 1 : poly.size;
}

export function degreeOf(poly: Poly): number {
  let degree = 0;
  for (const monomial of poly.keys()) degree = Math.max(degree, atomsOf(monomial).length);
  return degree;
}

export function hasIntegerAtoms(poly: Poly): boolean {
  for (const monomial of poly.keys()) if (monomial.sort !== INT) return false;
  return true;
}

/** Whether its term has the sort int. */
export function isIntegral(poly: Poly): boolean {
  for (const coefficient of poly.values()) if (!coefficient.isInteger) return false;
  return hasIntegerAtoms(poly);
}

/** The coefficient of the monomial that the kernel puts first; 0 for a constant. */
export function leadingCoefficient(poly: Poly): Rational {
  let first: Term | undefined;
  for (const monomial of poly.keys()) {
    if (monomial !== ONE && (!first || compareNodes(monomial, first) < 0)) first = monomial;
  }
  return (first && poly.get(first)) ?? Rational.zero;
}

/** The positive factor that makes the coefficients of a non-constant `poly`, its constant apart, coprime integers. */
export function primitiveFactor(poly: Poly): Rational {
  const coefficients: Rational[] = [];
  for (const [monomial, coefficient] of poly) if (monomial !== ONE) coefficients.push(coefficient);
  return coprimeFactor(coefficients);
}
