import { subexpressions } from '../../elaborate/children.js';
import type { Program } from '../../elaborate/core.js';
import type { Datatype, Type } from '../../kernel/terms/node.js';
import { INT, isArrow, reaches } from '../../kernel/terms/types.js';
import type { Obligation } from '../../search/derive/search.js';
import { holdsCounters, type Savings } from '../amortized/hints.js';
import { parametersOf, spineOf } from '../code/calls.js';
import { spanOf } from '../costs/setbacks.js';
import { type Copy, type Definitions, type Inlined, type Site, sitesIn } from './inline.js';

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

function parameterSorts({ definitions }: Definitions): Type[] {
  return definitions.flatMap(({ sort }) => spineOf(sort).parameters);
}

/** Whether a copy may differ from the group by itself: by what a caller knows of its functions, integers or types. */
function mayGainFromCaller(group: Definitions): boolean {
  return reaches(parameterSorts(group), (node) => node === INT || ['arrow', 'parameter', 'cell'].includes(node.kind));
}

/** Whether all of `conflict` lies in `copy` and the copies inside it. */
function holdsAll(copy: Copy, conflict: readonly Obligation[]): boolean {
  const code = [copy, ...sitesIn(copy)].flatMap(({ instances }) => instances.flatMap(subexpressions));
  const places = new Set(code.map(spanOf));
  return conflict.every(({ step }) => places.has(step.at.join()));
}

/** Whether each function that `site` takes is a parameter of the caller, as a functor's argument is, and so unknown. */
function takesUnknownFunctions({ use, given }: Site, { definitions }: Inlined): boolean {
  const own = definitions.flatMap(({ body }) => parametersOf(body).map(({ label }) => label));
  return spineOf(use.sort).parameters.every(
    (sort, i) => !reaches([sort], isArrow) || own.includes(given.get(i)?.name ?? ''),
  );
}

export class Failures {
  /** For a group with no bound, how many trials have found none. */
  private readonly counts = new Map<Definitions, number>();
  /** The rank below which no copy of a group has a polynomial type. */
  private readonly floors = new Map<Definitions, number>();
  /** The savings with which no copy of it has an amortized one, if its function arguments are unknown. */
  private readonly futile = new Map<Definitions, Savings[]>();

  constructor(private readonly program: Program) {}

  rulesOut({ copies, unbounded, savings, below }: Trial): boolean {
    const isGivenUp = (callee: Definitions): boolean =>
      (this.counts.get(callee) ?? 0) >= (mayGainFromCaller(callee) ? MOST_FAILURES : 1);
    const hasNoType = (site: Site): boolean =>
      savings
        ? savings.every((each) => this.futile.get(site.group)?.includes(each)) && takesUnknownFunctions(site, copies)
        : below <= (this.floors.get(site.group) ?? 0);
    return [...unbounded].some(isGivenUp) || sitesIn(copies).some(hasNoType);
  }

  /** `group` is the caller, if it has no claim that may be at fault. `conflict` has defeated the last template. */
  note(trial: Trial, group: Definitions | undefined, conflict: readonly Obligation[]): void {
    const { copies, unbounded, savings, below } = trial;
    if (savings) {
      const isToBlame = (site: Site): boolean =>
        !this.mayHaveInvariant(site.group) && takesUnknownFunctions(site, copies) && holdsAll(site, conflict);
      const culprit = conflict.length > 0 && (sitesIn(copies).find(isToBlame)?.group ?? group);
      if (culprit && !this.mayHaveInvariant(culprit)) this.futile.set(culprit, savings);
      return;
    }
    for (const callee of unbounded) this.counts.set(callee, (this.counts.get(callee) ?? 0) + 1);
    if (group) this.noteFloor(group, below);
  }

  /** No polynomial below `rank` fits `group` with its callees. */
  noteFloor(group: Definitions, rank: number): void {
    if (!mayGainFromCaller(group)) this.floors.set(group, rank);
  }

  /** Whether some caller may know more of its arguments than their types say, which an amortized bound can rest on. */
  private mayHaveInvariant(group: Definitions): boolean {
    const sorts = parameterSorts(group).filter(({ symbol }) => !this.program.unmeasurable.has(symbol as Datatype));
    return reaches(sorts, ({ kind }) => kind === 'cell') || sorts.some(holdsCounters);
  }
}
