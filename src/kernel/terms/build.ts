import { abs, clog2, log2, max, min, Polynomial, power, quot, rem, sqrt, timesAll } from './arithmetic.js';
import { above, all, and, atLeast, choice, conditional, equal, not, or } from './facts.js';
import type { Constructor, Datatype, Measure, Node, Parts } from './node.js';
import { apply, bound, construct, field, lambda, measure, project, tuple, variable } from './terms.js';
import {
  arrow,
  arrowParts,
  base,
  cell,
  chargesOf,
  data,
  forall,
  mapping,
  parameter,
  predicate,
  product,
  ZERO,
} from './types.js';

export type AllParts = Pick<Node, keyof Parts>;

function sum({ terms, numbers }: AllParts): Node {
  const polynomial = new Polynomial();
  polynomial.constant = numbers[0];
  for (let i = 0; i < terms.length; i++) polynomial.add(terms[i], numbers[i + 1]);
  return polynomial.toTerm();
}

/** Each kind of node from its parts, through the builder that checks its sorts and puts it in normal form. */
export const BUILDERS: Record<Node['kind'], (parts: AllParts) => Node> = {
  base: ({ label }) => base(label),
  parameter: ({ label }) => parameter(label),
  product: ({ types }) => product(types),
  data: (parts) => data(parts.symbol as Datatype, parts.types, chargesOf(parts)),
  cell: ({ label, types }) => cell(label, types[0]),
  arrow: (parts) => arrow(arrowParts(parts)),
  forall: ({ label, types, terms }) => forall(label, types[0], terms[0], types[1]),
  mapping: ({ types }) => mapping(types[0]),
  predicate: ({ types }) => predicate(types[0]),
  variable: ({ label, types }) => variable(label, types[0]),
  bound: ({ label, types }) => bound(Number(label), types[0]),
  tuple: ({ terms }) => tuple(terms),
  project: ({ label, terms }) => project(terms[0], Number(label)),
  construct: ({ symbol, types, terms }) => construct(symbol as Constructor, types[0], terms),
  field: ({ symbol, label, terms }) => field(symbol as Constructor, Number(label), terms[0]),
  measure: ({ symbol, types, terms }) => measure(symbol as Measure, types, terms),
  lambda: ({ types, terms }) => lambda(types[0], terms[0]),
  apply: ({ terms }) => apply(terms[0], terms[1]),
  if: ({ terms }) => conditional(terms[0], terms[1], terms[2]),
  sum,
  times: ({ terms }) => timesAll(terms),
  min: ({ terms }) => min(terms[0], terms[1]),
  max: ({ terms }) => max(terms[0], terms[1]),
  abs: ({ terms }) => abs(terms[0]),
  quot: ({ terms }) => quot(terms[0], terms[1]),
  rem: ({ terms }) => rem(terms[0], terms[1]),
  log2: ({ terms }) => log2(terms[0]),
  clog2: ({ terms }) => clog2(terms[0]),
  power: ({ terms }) => power(terms[0], terms[1]),
  sqrt: ({ terms }) => sqrt(terms[0]),
  and: ({ terms }) => and(terms),
  or: ({ terms }) => or(terms),
  not: ({ terms }) => not(terms[0]),
  equal: ({ terms }) => equal(terms[0], terms[1]),
  zero: ({ terms }) => equal(terms[0], ZERO),
  nonnegative: ({ terms }) => atLeast(terms[0], ZERO),
  positive: ({ terms }) => above(terms[0], ZERO),
  all: ({ types, terms }) => all(types[0], terms[0]),
  choice: ({ terms }) => choice(terms[0]),
};
