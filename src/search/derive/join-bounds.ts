import { withComponents } from '../../kernel/logic/induction.js';
import type { Goal } from '../../kernel/rules/judgment.js';
import { constantOf, max, min, minus, plus } from '../../kernel/terms/arithmetic.js';
import { and, atLeast } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { ZERO } from '../../kernel/terms/types.js';
import { leastCoefficients } from '../terms/arrow-types.js';
import { type Direction, Elimination } from '../terms/elimination.js';
import { replaced } from '../terms/parts.js';
import { measuresOf } from '../terms/template.js';
import { unfolded } from '../terms/unfolding.js';
import type { Derived, Search } from './search.js';

/**
 * Plain bounds that hold after each of the branches, in the variables before them. With these, a long row of joins
 * needs no case split. `leaves` are those that can return.
 */

/** What is known and in hand just before the branches. */
type Start = Pick<Goal, 'context' | 'input'>;

/** The input less the most that any branch spends; for a lower bound, less the least. */
export function leftoverFloor(search: Search, fork: Start, leaves: Derived[]): Term | undefined {
  const start = replaced(fork.input, search.floors);
  const signed = (term: Term): Term => (search.safe < 0 ? term : minus(ZERO, term));
  const changes = leaves.map((leaf) => {
    const scope = new Elimination(fork.context, leaf.context);
    const change = signed(minus(replaced(leaf.output, search.floors), start));
    return { exact: scope.resolved(change), least: scope.bound(change, -1), context: leaf.context };
  });
  const leasts = changes.flatMap(({ least }) => least ?? []);
  if (leasts.length < leaves.length) return undefined;
  const fits = (candidate: Term): boolean =>
    changes.every(
      ({ exact, context }) =>
        constantOf(minus(exact, candidate)) || search.environment.holds(context, atLeast(exact, candidate)),
    );
  const simplest = leastCoefficients(leasts);
  if (fits(simplest)) return plus(start, signed(simplest));
  const least = leasts.reduce((a, b) => min(a, b));
  return changes.every((change) => change.least === change.exact) || fits(least)
    ? plus(start, signed(least))
    : undefined;
}

/** Where the branches give results whose sizes differ by constants: the range of each such size of `result`. */
export function resultRanges(search: Search, fork: Start, leaves: Derived[], result: Term): Term {
  const { measures, holds } = search.environment;
  const sizes = withComponents(result).flatMap((part) =>
    part.sort.label === 'int' ? [part] : measuresOf(measures, part),
  );
  const range = (size: Term, direction: Direction): Term[] => {
    const values = leaves.map((leaf) => replaced(size, new Map([[result, leaf.subject]])));
    const bounds = leaves.flatMap((leaf, i) => {
      const scope = new Elimination(fork.context, leaf.context);
      return scope.bound(unfolded(scope.resolved(values[i])), direction) ?? [];
    });
    if (bounds.length < leaves.length || !bounds.every((bound) => constantOf(minus(bound, bounds[0])))) return [];
    const edge = bounds.reduce((a, b) => (direction > 0 ? max(a, b) : min(a, b)));
    const within = (value: Term): Term => (direction > 0 ? atLeast(edge, value) : atLeast(value, edge));
    return leaves.every((leaf, i) => holds(leaf.context, within(values[i]))) ? [within(size)] : [];
  };
  return and(leaves.length < 2 ? [] : sizes.flatMap((size) => [...range(size, 1), ...range(size, -1)]));
}
