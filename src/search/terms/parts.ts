import { ONE, times } from '../../kernel/terms/arithmetic.js';
import { type Context, lastFact } from '../../kernel/terms/context.js';
import type { Node, Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { rewrite } from '../../kernel/terms/substitution.js';

/** Ways of taking terms and contexts apart. */

/** The monomials of a polynomial with their coefficients. A constant part is there as the monomial 1. */
export function monomials(term: Term): [monomial: Term, coefficient: Rational][] {
  if (term.kind !== 'sum') return [[term, Rational.one]];
  return term.numbers.flatMap((number, i) => (number.sign === 0 ? [] : [[term.terms[i - 1] ?? ONE, number]]));
}

export function productOf(atoms: readonly Term[]): Term {
  return atoms.length === 0 ? ONE : atoms.reduce((a, b) => times(a, b));
}

export function conjuncts(fact: Term): readonly Term[] {
  return fact.kind === 'and' ? fact.terms : [fact];
}

export function replaced<N extends Node>(root: N, replacements: ReadonlyMap<Term, Term>): N {
  if (replacements.size === 0) return root;
  return rewrite(root, (node) => (node.ground ? node : replacements.get(node as Term)));
}

/** The variables and the facts that `inner` adds to `outer`. */
export function addedSince(inner: Context, outer: Context): { variables: Term[]; facts: Term[] } {
  const entries = inner.since(outer);
  return {
    variables: entries.flatMap(({ name, entry }) => (name !== undefined && entry?.sort ? [entry] : [])),
    facts: entries.flatMap((scope) => lastFact(scope) ?? []),
  };
}
