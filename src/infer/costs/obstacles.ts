import type { Obligation } from '../../search/derive/search.js';
import type { Group } from '../group/group.js';
import { placeOf, spanOf } from './setbacks.js';
import type { Aim } from './shapes.js';

/**
 * The conflicts that have left a group with no bound, for the later groups that share its code: as a copy of a callee, or
 * of a function that changes cells. If `resize` walks buckets that no size counts, that one call defeats every template
 * for `add`. So when the first template for `add_seq` fails on the very same side conditions, no other is tried.
 */

type Conflict = readonly Obligation[];

/** What defeats a group alone says nothing of one that has copies of its callees. */
function settingOf(
  { definitions, environment }: Group,
  { hasCopies = false }: Aim,
): Pick<Obstacle, 'name' | 'setting'> {
  return { name: definitions[0].name, setting: `${environment.sense} ${hasCopies}` };
}

interface Obstacle {
  /** The group that it has defeated, in all templates below this rank. */
  name: string;
  setting: string;
  below: number;
  key: string;
  spans: string[];
}

const keyOf = (conflict: Conflict): string => conflict.map(placeOf).sort().join();

export class Obstacles {
  private readonly known: Obstacle[] = [];

  /** `conflicts` are those at which the different ways to type `group` have ended. */
  note(group: Group, aim: Aim, conflicts: readonly Conflict[]): void {
    const [conflict] = conflicts;
    if (conflict?.length && conflicts.every((other) => keyOf(other) === keyOf(conflict)))
      this.known.push({
        ...settingOf(group, aim),
        below: aim.below,
        key: keyOf(conflict),
        spans: conflict.map(({ step }) => step.at.join()),
      });
  }

  /** The test for a conflict that ends the search for `aim`, if `group` has the code of any. */
  testFor(group: Group, aim: Aim): ((conflict: Conflict) => boolean) | undefined {
    const { name, setting } = settingOf(group, aim);
    const alike = this.known.filter(
      (each) => each.setting === setting && each.name !== name && each.below >= aim.below,
    );
    const own = new Set(alike.length > 0 ? group.expressions.map(spanOf) : []);
    const keys = alike.flatMap(({ key, spans }) => (spans.every((span) => own.has(span)) ? [key] : []));
    return keys.length > 0 ? (conflict) => keys.includes(keyOf(conflict)) : undefined;
  }
}
