import { pathsOf, withoutProjections } from '../../kernel/logic/cases.js';
import { declare, Scope } from '../../kernel/terms/context.js';
import { type Measure, traverse } from '../../kernel/terms/node.js';
import { INT } from '../../kernel/terms/types.js';
import type { Name } from '../../syntax/tree.js';
import { reject } from '../errors.js';
import { checkSize } from '../limits.js';
import { chooseRanks, rejectEndless } from './ranks.js';

/**
 * Finds the parameter on which each recursive measure terminates, which the kernel must be told. In `count x l`, whose
 * call on `y :: r` is `count x r`, it is `l`: only there does every call pass a proper part.
 */

/** For each member of the group that a measure calls, the positions at which all those calls get a proper part. */
type Calls = Map<Measure, number[]>;

function callsOf(group: readonly Measure[], caller: Measure, decreasing: number): Calls {
  const calls: Calls = new Map();
  const context = declare(Scope.empty(), [...caller.typeParameters, ...caller.parameters]);
  for (const { scrutinees, leaf, parts } of pathsOf(caller.body, context, caller.parameters[decreasing])) {
    for (const term of [...scrutinees, leaf]) {
      traverse(term, (node) => {
        const callee = group.find((member) => member === node.symbol);
        if (!callee) return true;
        const positions = calls.get(callee) ?? [...node.terms.keys()];
        const isPart = (position: number): boolean => parts.includes(withoutProjections(node.terms[position]));
        calls.set(callee, positions.filter(isPart));
        return true;
      });
    }
  }
  return calls;
}

/** Sets each member's decreasing parameter, so that every call in the group passes a proper part of it in its place. Failing that, it guesses ranks. */
export function chooseDecreasing(group: readonly Measure[], names: readonly Name[]): void {
  const options = group.map((member) =>
    Array.from({ length: Math.max(1, member.parameters.length) }, (_, position) => callsOf(group, member, position)),
  );
  const allows = (caller: number, callee: number): boolean =>
    options[caller][group[caller].decreasing].get(group[callee])?.includes(group[callee].decreasing) ?? true;
  let [tries, furthest] = [0, 0];
  const chooseFrom = (index: number): boolean => {
    if (index === group.length) return true;
    furthest = Math.max(furthest, index);
    return options[index].some((_, position) => {
      checkSize('tries to find the decreasing parameters of a group of measures', ++tries);
      group[index].decreasing = position;
      const fits = group.slice(0, index + 1).every((_, other) => allows(index, other) && allows(other, index));
      return fits && chooseFrom(index + 1);
    });
  };
  if (chooseFrom(0)) return;
  const counts = ({ parameters }: Measure): boolean => parameters.some(({ sort }) => sort === INT);
  if (group.every(counts)) {
    for (const member of group) member.decreasing = member.parameters.findIndex(({ sort }) => sort === INT);
    if (chooseRanks(group)) return;
    if (group.every(({ body }) => 'leaf' in body)) rejectEndless(names[0].text, names[0].at);
  }
  const hopeless = options.findIndex((choices) =>
    choices.every((calls) => [...calls.values()].some(({ length }) => length === 0)),
  );
  const { text, at } = names[hopeless < 0 ? furthest : hopeless];
  const fault =
    hopeless < 0
      ? 'no one parameter gets smaller in all its recursive calls'
      : 'a recursive call is not on a proper part of its argument';
  reject('not-total', at, `the measure \`${text}\` is not total: ${fault}`, {
    notes: [
      'a measure must match on one parameter, and pass a part of it in that same position to each recursive call',
    ],
  });
}
