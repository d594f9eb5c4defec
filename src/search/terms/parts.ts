import { spelledOut } from '../../arith/algebra/folded.js';
import { ONE, times } from '../../kernel/terms/arithmetic.js';
import { type Context, lastFact } from '../../kernel/terms/context.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';

export { conjuncts, replaced } from '../../elaborate/term-parts.js';

/** Ways of taking terms and contexts apart. */

/** The monomials of a polynomial with their coefficients. A constant part is there as the monomial 1. */
export function monomials(polynomial: Term): [monomial: Term, coefficient: Rational][] {
  const term = spelledOut(polynomial);
  if (term.kind !== 'sum') return [[term, Rational.one]];
  return term.numbers.flatMap((number, i) => (number.sign === 0 ? [] : [[term.terms[i - 1] ?? ONE, number]]));
}

export function productOf(atoms: readonly Term[]): Term {
  return atoms.length === 0 ? ONE : atoms.reduce((a, b) => times(a, b));
}

/** The variables and the facts that `inner` adds to `outer`. */
export function addedSince(inner: Context, outer: Context): { variables: Term[]; facts: Term[] } {
  const entries = inner.since(outer);
  return {
    variables: entries.flatMap(({ name, entry }) => (name !== undefined && entry?.sort ? [entry] : [])),
    facts: entries.flatMap((scope) => lastFact(scope) ?? []),
  };
}
