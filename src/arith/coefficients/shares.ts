import { minus, ONE } from '../../kernel/terms/arithmetic.js';
import { and, conditional, equal, not } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { ZERO } from '../../kernel/terms/types.js';
import { firstConditional } from '../algebra/subterms.js';
import { hasUnknowns } from '../algebra/unknowns.js';
import { linkedFacts } from '../conditions/linked-facts.js';
import type { Region } from './region.js';

/**
 * The cases of what a draw leaves, `if r < 1 then a else if r < 3 then b else c`, where a, b and c have unknowns. A range
 * that the facts rule out gets no case: its share would have to pay for a branch that it never reaches.
 */

/** One form that a term may have, the fact that then holds, and the values that this gives to other terms. */
export interface Way {
  value: Term;
  fact: Term;
  others?: [Term, Term][];
}

const isShares = (term: Term): boolean => term.kind === 'if' && term.loose === 0 && hasUnknowns(term);

/** The first such term in `roots`, with its ways. `regions` splits the values that some facts allow. */
export function openShares(
  roots: readonly Term[],
  facts: readonly Term[],
  regions: (facts: Term[]) => Region[],
): { term: Term; ways: Way[] } | undefined {
  const term = firstConditional(roots, hasUnknowns);
  if (!term) return undefined;
  const [tests, shares]: Term[][] = [[], []];
  let rest = term;
  for (; isShares(rest); rest = rest.terms[2]) [tests[tests.length], shares[shares.length]] = rest.terms;
  const known = linkedFacts(
    facts.filter((fact) => !hasUnknowns(fact)),
    tests,
  );
  const ways = [...shares, rest].flatMap((value, i): Way[] => {
    const decided = tests.slice(0, i + 1).map((test, j) => (j < i ? not(test) : test));
    const left = regions([...known, ...decided]);
    if (left.length === 0) return [];
    const edges = decided.slice(-2).flatMap(({ kind, terms }) => (kind === 'nonnegative' ? [terms[0]] : []));
    const only = edges.filter((edge) => left.every((region) => region.entails(minus(ZERO, edge))));
    const others = tests
      .slice(0, i + 1)
      .map((test, j): [Term, Term] => [conditional(test, ONE, ZERO), j < i ? ZERO : ONE]);
    return [{ value, fact: and([...only.map((edge) => equal(edge, ZERO)), ...decided]), others }];
  });
  return { term, ways };
}
