import { subexpressions } from '../../elaborate/children.js';
import type { Program } from '../../elaborate/core.js';
import type { Datatype, Type } from '../../kernel/terms/node.js';
import { INT, reaches } from '../../kernel/terms/types.js';
import type { Obligation } from '../../search/derive/search.js';
import { holdsCounters, type Savings } from '../amortized/hints.js';
import { spineOf } from '../code/calls.js';
import { spanOf } from '../costs/setbacks.js';
import { type Copy, type Definitions, type Inlined, sitesIn } from './inline.js';

/**
 * What inference with callees has failed on so far, so that each later caller need not fail on it again. A copy of `f`
 * needs a type wherever it stands. So if no polynomial was found for `f` with its own callees, and a caller can tell it
 * nothing new, then none will be found for `g` with a copy of `f` in it.
 */

/** A callee with no bound of its own is given up on once so many callers have found none for it. */
const MOST_FAILURES = 2;

/** One inference of a group with copies of its callees. */
export interface Trial {
  copies: Inlined;
  /** The copied groups that have no bound of their own. */
  unbounded: Set<Definitions>;
  /** Its templates are amortized ones with these savings, or else polynomials below this rank. */
  savings?: Savings[];
  below: number;
}

function parametersOf({ definitions }: Definitions): Type[] {
  return definitions.flatMap(({ sort }) => spineOf(sort).parameters);
}

/** Whether a copy may differ from the group by itself: by what a caller knows of its functions, integers or types. */
function mayGainFromCaller(group: Definitions): boolean {
  return reaches(parametersOf(group), (node) => node === INT || ['arrow', 'parameter', 'cell'].includes(node.kind));
}

/** Whether all of `conflict` lies in `copy` and the copies inside it. */
function holdsAll(copy: Copy, conflict: readonly Obligation[]): boolean {
  const code = [copy, ...sitesIn(copy)].flatMap(({ instances }) => instances.flatMap(subexpressions));
  const places = new Set(code.map(spanOf));
  return conflict.every(({ step }) => places.has(step.at.join()));
}

export class Failures {
  /** For a group with no bound, how many trials have found none. */
  private readonly counts = new Map<Definitions, number>();
  /** The rank below which no copy of a group has a polynomial type. */
  private readonly floors = new Map<Definitions, number>();
  /** The savings with which no copy of it has an amortized one. */
  private readonly futile = new Map<Definitions, Savings[]>();

  constructor(private readonly program: Program) {}

  /** Whether an amortized type for it may rest on its caller, for a function argument or for an invariant. */
  private maySaveWithCaller(group: Definitions): boolean {
    const parameters = parametersOf(group).filter(({ symbol }) => !this.program.unmeasurable.has(symbol as Datatype));
    return reaches(parameters, ({ kind }) => kind === 'arrow' || kind === 'cell') || parameters.some(holdsCounters);
  }

  rulesOut({ copies, unbounded, savings, below }: Trial): boolean {
    const isGivenUp = (callee: Definitions): boolean =>
      (this.counts.get(callee) ?? 0) >= (mayGainFromCaller(callee) ? MOST_FAILURES : 1);
    const hasNoType = ({ group }: Copy): boolean =>
      savings
        ? savings.every((each) => this.futile.get(group)?.includes(each))
        : below <= (this.floors.get(group) ?? 0);
    return [...unbounded].some(isGivenUp) || sitesIn(copies).some(hasNoType);
  }

  /** `group` is the caller, if it has no claim that may be at fault. `conflict` has defeated the last template. */
  note(
    { copies, unbounded, savings, below }: Trial,
    group: Definitions | undefined,
    conflict: readonly Obligation[],
  ): void {
    if (savings) {
      const suspects = conflict.length > 0 ? sitesIn(copies) : [];
      const culprit =
        suspects.find((site) => !this.maySaveWithCaller(site.group) && holdsAll(site, conflict))?.group ?? group;
      if (culprit && !this.maySaveWithCaller(culprit)) this.futile.set(culprit, savings);
      return;
    }
    for (const callee of unbounded) this.counts.set(callee, (this.counts.get(callee) ?? 0) + 1);
    if (group && !mayGainFromCaller(group)) this.floors.set(group, below);
  }
}
