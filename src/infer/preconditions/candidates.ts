import { withComponents } from '../../kernel/logic/induction.js';
import { constantOf, minus, ONE } from '../../kernel/terms/arithmetic.js';
import type { Term } from '../../kernel/terms/node.js';
import { arrowParts, INT, TRUE } from '../../kernel/terms/types.js';
import { monomials } from '../../search/terms/parts.js';
import { type Distance, loosest, lowerEnds } from '../code/distances.js';
import type { Group } from '../group/group.js';

/**
 * The preconditions to try for a function whose recursion ends only for some integers. Each is a set of terms that must
 * be at least 0, made from the function's distances (see `code/distances.ts`).
 *
 * - `distances`: each that a test for equality or a callee needs. `if n = 0 then … else f (n - 1)` gives `n >= 0`.
 * - `lower-ends`: also the lower end of each range, as rounding a midpoint needs.
 * - `integers`: also every integer parameter, as remainders need.
 * - `loosest`: of distances that differ by a constant, only the largest. The base cases 0 and 1 give `n >= 0`.
 * - `naturals`: each integer that occurs in a distance.
 * - `guarded`: the function's own loosest distances and what its callees need, each only on the paths that need it.
 * - `guarded-positives`: the same, with each integer in a distance at least 1, as stepping by it needs.
 */
export type Requirement =
  'nothing' | 'distances' | 'lower-ends' | 'integers' | 'loosest' | 'naturals' | 'guarded' | 'guarded-positives';

export const WEAKER_THAN_DISTANCES: Requirement[] = ['loosest', 'guarded'];

export function isGuarded(requirement: Requirement): boolean {
  return requirement === 'guarded' || requirement === 'guarded-positives';
}

/** The requirements that the code hints at, in rounds. The second is for a group that the first gives no bound. */
export function requirementsFor(group: Group): Requirement[][] {
  const distances = group.guards.all;
  const needsSome = distances.some(({ isPrecondition }) => isPrecondition);
  const first: Requirement[] = needsSome ? ['nothing', 'distances'] : ['nothing'];
  if (group.applies('/') && distances.length > 0) first.push('lower-ends');
  if (first.length > 1 && group.applies('mod')) first.push('integers');
  if (needsSome) return [first, ['loosest', 'naturals', 'guarded', 'guarded-positives']];
  const inherits = group.callsFor((node) => node.kind === 'arrow' && arrowParts(node).requires !== TRUE);
  return inherits ? [first, ['guarded']] : [first];
}

/** Without each term that is at least 0 whenever another is, such as `n` beside `n - 1`. */
export function tightest(terms: Term[]): Term[] {
  return terms.filter((term) => !terms.some((other) => constantOf(minus(term, other))?.sign === 1));
}

/** The integers among `values`, or inside those that are tuples, that occur in `distances`. */
export function steeringIntegers(distances: readonly Distance[], values: readonly Term[]): Term[] {
  const occurring = new Set(distances.flatMap(({ term }) => monomials(term).map(([monomial]) => monomial)));
  return values.flatMap(withComponents).filter((part) => part.sort === INT && occurring.has(part));
}

/** The terms that must be at least 0. `distances` are those of one function, and `values` are its variables. */
export function requiredTerms(
  requirement: Requirement,
  distances: readonly Distance[],
  values: readonly Term[],
): Term[] {
  const needed = distances.filter(({ isPrecondition }) => isPrecondition);
  const terms = needed.map(({ term }) => term);
  switch (requirement) {
    case 'nothing':
      return [];
    case 'distances':
      return terms;
    case 'lower-ends':
      return [...terms, ...lowerEnds(distances)];
    case 'integers':
      return distances.length > 0 ? [...terms, ...values.filter(({ sort }) => sort === INT)] : [];
    case 'loosest':
      return loosest(terms);
    case 'naturals':
      return steeringIntegers(distances, values);
    case 'guarded':
      return loosest(needed.flatMap(({ term, isPassed }) => (isPassed ? [] : [term])));
    case 'guarded-positives':
      return steeringIntegers(distances, values).map((term) => minus(term, ONE));
  }
}
