import { isDraw } from '../../elaborate/children.js';
import { withComponents } from '../../kernel/logic/induction.js';
import { integer, max, ONE } from '../../kernel/terms/arithmetic.js';
import { conditional } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { OPERATORS } from '../../kernel/terms/operators.js';
import { BOOL, INT, ZERO } from '../../kernel/terms/types.js';
import type { Group } from '../group/group.js';
import { flag, INTEGER, type Size } from '../sizes/size.js';

/**
 * A random value carries potential in ways that no worst case needs. `coin ()` can leave 2 on heads for the price of 1,
 * so its type is `forall (k : cost) (k2 : cost). unit -[(k + k2) / 2 => if r then k else k2]-> (r : bool)`.
 */

/** Whether the group may have values that are random: it draws, or calls something that can be handed potential. */
export function isRandom(group: Group): boolean {
  const { environment, expressions } = group;
  return (
    environment.sense === 'expected' && (expressions.some(isDraw) || group.callsFor(({ kind }) => kind === 'forall'))
  );
}

export function booleanFlags(values: readonly Term[]): Size[] {
  return values
    .flatMap(withComponents)
    .filter(({ sort }) => sort === BOOL)
    .flatMap((value) =>
      [conditional(value, ONE, ZERO), conditional(value, ZERO, ONE)].map((term) => ({ ...flag(2), term })),
    );
}

const MOST_TESTS = 4;

/** For an integer result, whether it passes each of the group's comparisons with a number. */
export function testedFlags({ expressions }: Group, result: Term): Size[] {
  const tests = expressions.flatMap((e) => {
    const [, number] = e.kind === 'operate' && e.sort === BOOL && result.sort === INT ? e.parts : [];
    const compare = e.kind === 'operate' && OPERATORS.get(e.operator)?.subject;
    return (
      (compare && number?.kind === 'integer' && !e.parts.some(isDraw) && compare(result, integer(number.value))) || []
    );
  });
  return booleanFlags([...new Set(tests)].slice(0, MOST_TESTS));
}

/** The sizes of the booleans and the integers in a value. */
export function drawnSizes(whole: Term): Size[] {
  const integers = withComponents(whole).filter(({ sort }) => sort === INT);
  return [
    ...booleanFlags([whole]),
    ...integers.map((value) => ({ ...INTEGER, term: max(ZERO, value), isLinearOnly: true })),
  ];
}
