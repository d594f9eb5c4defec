import { checkLimit } from '../../kernel/limits.js';
import { check } from '../../kernel/refusal.js';
import {
  abs,
  clog2,
  constantOf,
  log2,
  max,
  min,
  minus,
  ONE,
  plus,
  power,
  quot,
  rem,
  scaled,
  sqrt,
  times,
} from '../../kernel/terms/arithmetic.js';
import { above, and, atLeast, equal, not, or } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { project } from '../../kernel/terms/terms.js';
import { INT, ZERO } from '../../kernel/terms/types.js';
import { bool, compound, int, type MlType } from '../types/ml-types.js';

/** What a term can apply besides measures and ghosts. */
export interface TermFunction {
  /** The parameters, then the result. */
  types: (a: MlType, b: MlType) => MlType[];
  build: (...parts: Term[]) => Term;
}

function divide(dividend: Term, divisor: Term): Term {
  const value = constantOf(divisor);
  check(value, 'a term can divide only by a constant');
  return scaled(dividend, Rational.one.over(value));
}

export function checkInteger(term: Term, what: string): Term {
  check(term.sort === INT, `${what} must be an integer, and this one may be a fraction`);
  return term;
}

function raise(base: Term, exponent: Term): Term {
  const [b, n] = [constantOf(base), constantOf(exponent)];
  checkInteger(exponent, 'an exponent');
  if (b && b.compare(Rational.one) >= 0) return power(base, exponent);
  check(n && n.sign >= 0, 'a power needs a constant exponent, at least 0, or a constant base, at least 1');
  checkLimit('factors in a product', Number(n.numerator));
  return Array<Term>(Number(n.numerator)).fill(base).reduce(times, ONE);
}

function onNumbers(arity: number, result: MlType, build: TermFunction['build']): TermFunction {
  return { types: () => [...Array(arity).fill(int), result], build };
}

function onIntegers(name: string, arity: number, build: TermFunction['build']): TermFunction {
  return onNumbers(arity, int, (...parts) =>
    build(...parts.map((part) => checkInteger(part, `an argument of \`${name}\``))),
  );
}

/** Keyed by an object without a prototype, since `constructor` is a name like any other. */
export const TERM_FUNCTIONS: Record<string, TermFunction | undefined> = Object.assign(Object.create(null), {
  '+': onNumbers(2, int, plus),
  '-': onNumbers(2, int, minus),
  '*': onNumbers(2, int, times),
  '/': onNumbers(2, int, divide),
  '^': onNumbers(2, int, raise),
  '~-': onNumbers(1, int, (a) => minus(ZERO, a)),
  min: onNumbers(2, int, min),
  max: onNumbers(2, int, max),
  abs: onNumbers(1, int, abs),
  log2: onNumbers(1, int, log2),
  sqrt: onNumbers(1, int, sqrt),
  clog2: onIntegers('clog2', 1, clog2),
  quot: onIntegers('quot', 2, quot),
  rem: onIntegers('rem', 2, rem),
  mod: onIntegers('mod', 2, rem),
  '<': onNumbers(2, bool, (a, b) => above(b, a)),
  '<=': onNumbers(2, bool, (a, b) => atLeast(b, a)),
  '>': onNumbers(2, bool, above),
  '>=': onNumbers(2, bool, atLeast),
  '=': { types: (a) => [a, a, bool], build: equal },
  '<>': { types: (a) => [a, a, bool], build: (a, b) => not(equal(a, b)) },
  '&&': { types: () => [bool, bool, bool], build: (...facts) => and(facts) },
  '||': { types: () => [bool, bool, bool], build: (...facts) => or(facts) },
  not: { types: () => [bool, bool], build: (fact) => not(fact) },
  fst: { types: (a, b) => [compound('*', [a, b]), a], build: (pair) => project(pair, 0) },
  snd: { types: (a, b) => [compound('*', [a, b]), b], build: (pair) => project(pair, 1) },
} satisfies Record<string, TermFunction>);
