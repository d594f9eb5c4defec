import { checkLimit, LIMITS, spend } from '../limits.js';
import { check } from '../refusal.js';
import { compareNodes, intern, recall, sortNodes, type Term, type Type } from './node.js';
import { Rational } from './rational.js';
import { checkSort, INT, isNumeric, REAL, ZERO } from './types.js';

/**
 * A sum being added up. Its normal form is a `sum` of monomials in a fixed order, or just the monomial if that is all
 * there is. A monomial is an atom, or the `times` of two or more atoms in a fixed order.
 */
export class Polynomial {
  constant = Rational.zero;
  readonly coefficients = new Map<Term, Rational>();

  /** Adds `factor * term`. */
  add(term: Term, factor = Rational.one): this {
    checkSort(term, REAL);
    if (term.kind !== 'sum') return this.addMonomial(term, factor);
    this.constant = this.constant.plus(term.numbers[0].times(factor));
    for (let i = 0; i < term.terms.length; i++) this.addMonomial(term.terms[i], term.numbers[i + 1].times(factor));
    return this;
  }

  /** Adds `a * b`. */
  addProduct(a: Term, b: Term): this {
    const left = new Polynomial().add(a);
    const right = new Polynomial().add(b);
    this.add(b, left.constant);
    for (const [first, coefficient] of left.coefficients) {
      this.addMonomial(first, coefficient.times(right.constant));
      for (const [second, other] of right.coefficients) {
        const factors = sortNodes([...factorsOf(first), ...factorsOf(second)]);
        spend(24 + factors.length);
        checkLimit('factors in a product', factors.length);
        this.addMonomial(intern('times', { terms: factors }, numericSort(factors)), coefficient.times(other));
      }
    }
    return this;
  }

  private addMonomial(monomial: Term, coefficient: Rational): this {
    const total = this.coefficients.get(monomial)?.plus(coefficient) ?? coefficient;
    // A deleted key slows a `Map` down in proportion to its size.
    spend(total.sign === 0 ? 6 + (this.coefficients.size >> 2) : 6);
    if (total.sign === 0) this.coefficients.delete(monomial);
    else this.coefficients.set(monomial, total);
    checkLimit('terms in a polynomial', this.coefficients.size);
    return this;
  }

  toTerm(): Term {
    const terms = sortNodes([...this.coefficients.keys()]);
    const numbers = [this.constant];
    for (const term of terms) numbers.push(this.coefficients.get(term) as Rational);
    if (terms.length === 1 && numbers[0].sign === 0 && numbers[1].equals(Rational.one)) return terms[0];
    return intern('sum', { terms, numbers }, numbers.every((n) => n.isInteger) ? numericSort(terms) : REAL);
  }
}

export function numericSort(terms: readonly Term[]): Type {
  return terms.every((term) => term.sort === INT) ? INT : REAL;
}

export function factorsOf(monomial: Term): readonly Term[] {
  return monomial.kind === 'times' ? monomial.terms : [monomial];
}

export function constant(value: Rational): Term {
  return intern('sum', { numbers: [value] }, value.isInteger ? INT : REAL);
}

export function integer(value: bigint | number): Term {
  return constant(Rational.of(BigInt(value)));
}

export const ONE = integer(1);

/** The number that `term` is, if it is one. */
export function constantOf(term: Term): Rational | undefined {
  return term.kind === 'sum' && term.terms.length === 0 ? term.numbers[0] : undefined;
}

export function plus(...terms: Term[]): Term {
  if (terms.length === 2 && terms[0] === ZERO && isNumeric(terms[1])) return terms[1];
  return terms.reduce((sum, term) => sum.add(term), new Polynomial()).toTerm();
}

export function minus(a: Term, b: Term): Term {
  if (b === ZERO && isNumeric(a)) return a;
  return recall('minus', [a, b], () => new Polynomial().add(a).add(b, Rational.minusOne).toTerm());
}

export function scaled(term: Term, factor: Rational): Term {
  return new Polynomial().add(term, factor).toTerm();
}

export function times(a: Term, b: Term): Term {
  return recall('times', [a, b], () => new Polynomial().addProduct(a, b).toTerm());
}

/** Most products are of atoms, and so need no multiplying out. */
export function timesAll(terms: readonly Term[]): Term {
  const isAtom = (term: Term): boolean => isNumeric(term) && term.kind !== 'sum' && term.kind !== 'times';
  if (terms.length < 2 || terms.length > LIMITS['factors in a product'] || !terms.every(isAtom))
    return terms.reduce(times, ONE);
  return intern('times', { terms: sortNodes([...terms]) }, numericSort(terms));
}

function extreme(kind: 'min' | 'max', a: Term, b: Term): Term {
  const difference = constantOf(minus(a, b));
  if (difference) return difference.sign > 0 === (kind === 'max') ? a : b;
  const inOrder = constantOf(a) || (!constantOf(b) && compareNodes(a, b) < 0);
  return intern(kind, { terms: inOrder ? [a, b] : [b, a] }, numericSort([a, b]));
}

export function min(a: Term, b: Term): Term {
  return extreme('min', a, b);
}

export function max(a: Term, b: Term): Term {
  return extreme('max', a, b);
}

export function abs(a: Term): Term {
  const negated = minus(ZERO, a);
  return constantOf(a) ? max(a, negated) : intern('abs', { terms: [a] }, a.sort);
}

function integerOf(term: Term): bigint | undefined {
  checkSort(term, INT);
  return constantOf(term)?.numerator;
}

/** Division as programs do it, rounding toward zero. By zero it is some integer, of which nothing is known. */
function divide(kind: 'quot' | 'rem', a: Term, b: Term): Term {
  const [dividend, divisor] = [integerOf(a), integerOf(b)];
  if (dividend === undefined || !divisor) return intern(kind, { terms: [a, b] }, INT);
  return integer(kind === 'quot' ? dividend / divisor : dividend % divisor);
}

export function quot(a: Term, b: Term): Term {
  return divide('quot', a, b);
}

export function rem(a: Term, b: Term): Term {
  return divide('rem', a, b);
}

/** The real logarithm from 1 on, and 0 below. */
export function log2(a: Term): Term {
  checkSort(a, REAL);
  const value = constantOf(a);
  const isPowerOfTwo = value?.isInteger && (value.numerator & (value.numerator - 1n)) === 0n;
  return isPowerOfTwo ? clog2(a) : intern('log2', { terms: [a] }, REAL);
}

function bitLength(value: bigint): number {
  const { length } = value.toString(2);
  spend(length >> 3);
  return length;
}

/** The ceiling of `log2`, on integers. */
export function clog2(a: Term): Term {
  const value = integerOf(a);
  if (value === undefined) return intern('clog2', { terms: [a] }, INT);
  return integer(value <= 1n ? 0 : bitLength(value - 1n));
}

/** `base ^ exponent`, which is 1 up to the exponent 0. A power too large to write down stays as it is. */
export function power(base: Term, exponent: Term): Term {
  const [b, n] = [constantOf(base), integerOf(exponent)];
  check(b && b.numerator >= b.denominator, 'the base of a power must be a constant, at least 1');
  if (n === undefined || n * BigInt(bitLength(b.numerator)) >= LIMITS['bits in a number']) {
    return intern('power', { terms: [base, exponent] }, base.sort);
  }
  return n <= 0n ? ONE : constant(Rational.of(b.numerator ** n, b.denominator ** n));
}

/** The real square root from 0 on, and 0 below. */
export function sqrt(a: Term): Term {
  checkSort(a, REAL);
  return intern('sqrt', { terms: [a] }, REAL);
}
