import { atomsOf } from '../../arith/algebra/poly.js';
import { hasUnknowns } from '../../arith/algebra/unknowns.js';
import { matchSort, withComponents } from '../../kernel/logic/induction.js';
import { integer, max, minus, ONE, plus, times } from '../../kernel/terms/arithmetic.js';
import { conditional, equal } from '../../kernel/terms/facts.js';
import type { Datatype, Measure, Term, Type } from '../../kernel/terms/node.js';
import { construct, lambda, measure, variable } from '../../kernel/terms/terms.js';
import { BOOL, INT, REAL, TRUE, ZERO } from '../../kernel/terms/types.js';
import { monomials, productOf } from './parts.js';

/** Polynomials with unknown coefficients, for a linear program to settle. */

const MOST_MONOMIALS = 60;
const MOST_TAGS = 32;
let count = 0;

export function unknownsMade(): number {
  return count;
}

/** Their names sort in the order of their making, whatever was made before, so a solution does not depend on that. */
function unknown(sort: Type): Term {
  return variable(`?s${String(++count).padStart(9, '0')}`, sort);
}

/** Any combination of `candidates` and 1. A coefficient may be negative only where `signed` says so. */
export function template(candidates: readonly Term[], signed: (monomial: Term) => boolean, sort = REAL): Term {
  const fitting = [...new Set([ONE, ...candidates])].filter((monomial) => sort === REAL || monomial.sort === INT);
  const coefficient = (monomial: Term): Term =>
    signed(monomial) ? minus(unknown(sort), unknown(sort)) : unknown(sort);
  return plus(...fitting.slice(0, MOST_MONOMIALS).map((monomial) => times(coefficient(monomial), monomial)));
}

/** The monomials of `terms`, without their unknown coefficients. */
export function shapesOf(terms: readonly Term[]): Term[] {
  const all = terms.flatMap(monomials).flatMap(([monomial]) =>
    // The shares of a draw have theirs inside a conditional.
    monomial.kind === 'if' && hasUnknowns(monomial)
      ? shapesOf(monomial.terms.slice(1))
      : [productOf(atomsOf(monomial).filter((atom) => !hasUnknowns(atom)))],
  );
  return [...new Set(all)];
}

/** Each numeric measure of one parameter that applies to `value`, applied to it. */
export function measuresOf(measures: readonly Measure[], value: Term): Term[] {
  return measures.flatMap((candidate) => {
    const { typeParameters, parameters, result } = candidate;
    const fits = parameters.length === 1 && (result === INT || result === REAL);
    const types = fits && matchSort(typeParameters, parameters[0].sort, value.sort);
    return types ? [measure(candidate, types, [value])] : [];
  });
}

/** The measures of `values` and of their components, and the positive part of each integer among them. */
export function sizesOf(measures: readonly Measure[], values: readonly Term[]): Term[] {
  return values
    .flatMap(withComponents)
    .flatMap((value) => (value.sort === INT ? [max(integer(0), value)] : measuresOf(measures, value)));
}

/** For a boolean, or a value whose constructors have no fields: terms that are 1 or 0, and together tell which it is. */
export function flagsOf(value: Term): Term[] {
  const tags = (value.sort.symbol as Datatype | undefined)?.constructors ?? [];
  const isPlain = tags.length <= MOST_TAGS && tags.every(({ fields }) => fields.length === 0);
  const tests =
    value.sort === BOOL
      ? [value]
      : (isPlain ? tags.slice(1) : []).map((tag) => equal(value, construct(tag, value.sort, [])));
  return tests.map((test) => conditional(test, ONE, ZERO));
}

/**
 * Monomials that could stand in for `shapes` where the atoms that are `stray` are out of scope: each such atom gives
 * way to any of `sizes`, or to 1.
 */
export function standIns(shapes: readonly Term[], stray: (atom: Term) => boolean, sizes: readonly Term[]): Term[] {
  const all = shapes.flatMap((shape) => {
    return atomsOf(shape).reduce(
      (products: Term[], atom) => {
        const choices = stray(atom) ? [ONE, ...sizes] : [atom];
        return [...new Set(products.flatMap((product) => choices.map((choice) => times(product, choice))))].slice(
          0,
          MOST_MONOMIALS,
        );
      },
      [ONE],
    );
  });
  return [...new Set(all)].sort((a, b) => atomsOf(a).length - atomsOf(b).length);
}

/** The ghost that adds nothing, where its sort has one. */
export function zeroOf(sort: Type): Term | undefined {
  if (sort.kind === 'predicate') return lambda(sort.types[0], TRUE);
  if (sort.kind === 'mapping') return lambda(sort.types[0], ZERO);
  return sort === INT || sort.label === 'real' ? ZERO : undefined;
}
