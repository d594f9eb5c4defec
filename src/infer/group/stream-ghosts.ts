import { contains } from '../../arith/algebra/subterms.js';
import type { Core } from '../../elaborate/core.js';
import { ONE } from '../../kernel/terms/arithmetic.js';
import { and, atLeast } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { variable } from '../../kernel/terms/terms.js';
import { chargesOf, REAL, ZERO } from '../../kernel/terms/types.js';
import { withParts } from '../../search/terms/arrow-types.js';
import { canEnd, withCharges } from '../../search/terms/streams.js';
import { spineOf } from '../code/calls.js';
import type { GroupScope, StreamMode } from './scope.js';

/**
 * The lengths of streams in inferred types. A function gets one signature, so the ways of speaking of lengths are tried
 * in turn, from the one that asks least and promises most:
 *
 *     take : (n : int) -> 'a t[h] -> 'a t[h + 1, max 0 n]                      asks nothing, and gives a length
 *     map  : ('a -[c]-> 'b) -> 'a t[h, len, w] -> 'b t[h + c + 1, len, w]      is as long as its argument, or endless
 *     length : 'a t[h, len] -[(h + 1) * len + …]-> int                         needs its argument to end
 */

/** Changes each stream that a value of `type` is, holds or returns. */
function eachStream(type: Type, change: (stream: Type) => Type): Type {
  if (!contains(type, (node) => !node.sort && canEnd(node))) return type;
  const isBinder = type.kind === 'arrow' || type.kind === 'forall';
  const inside = withParts(
    type,
    type.types.map((part, i) => (isBinder && i === 0 ? part : eachStream(part, change))),
  );
  return canEnd(type) ? change(inside) : inside;
}

function countStreams(sorts: readonly Type[]): number {
  let count = 0;
  const counted = (stream: Type): Type => {
    count++;
    return stream;
  };
  for (const sort of sorts) eachStream(sort, counted);
  return count;
}

/** The modes that make sense for a group with these functions, local ones included. */
export function streamModesFor(own: Core[], local: Core[], isUsed: boolean): StreamMode[] {
  const takes = (functions: Core[]): boolean =>
    functions.some(({ sort }) => countStreams(spineOf(sort).parameters) > 0);
  const makes = (functions: Core[]): boolean => functions.some(({ sort }) => countStreams([spineOf(sort).result]) > 0);
  const gives = isUsed && makes(own);
  const feedsItself = makes(local) && !makes(own);
  const modes: [StreamMode, boolean][] = [
    [{ asks: 'nothing', gives: true }, gives],
    [{ asks: 'relative', gives: true }, gives && takes(own)],
    [{ asks: 'nothing', gives: false }, true],
    [{ asks: 'nothing', gives: true }, feedsItself],
    [{ asks: 'finite', gives: true }, (gives || feedsItself) && takes([...own, ...local])],
    [{ asks: 'finite', gives: false }, takes([...own, ...local])],
  ];
  return modes.flatMap(([mode, fits]) => (fits ? [mode] : []));
}

/** The ghosts for the lengths of one function's streams. */
export class StreamGhosts {
  /** Each with its fact. */
  readonly bound: [ghost: Term, fact: Term][] = [];
  readonly step: Term = ONE;
  private readonly lengths: Term[][] = [];

  /** `enclosing` are the ghosts in scope. */
  constructor(group: GroupScope, fn: Core, enclosing: readonly Term[]) {
    const { asks } = group.streamMode;
    if (asks === 'nothing') return;
    const names = group.ghostNames(enclosing);
    const ghost = (name: string, role: Set<Term>): Term => {
      const made = variable(names.take(name), REAL);
      role.add(made);
      return made;
    };
    const counts = spineOf(fn.sort).parameters.map((sort) => countStreams([sort]));
    this.lengths = counts.map((length) => Array.from({ length }, () => ghost('len', group.streamLengths)));
    for (const length of this.lengths.flat()) this.bound.push([length, atLeast(length, ZERO)]);
    const outer = enclosing.find((each) => group.streamSteps.has(each));
    if (asks !== 'relative' || (!outer && this.bound.length === 0)) return;
    this.step = outer ?? ghost('w', group.streamSteps);
    if (!outer) this.bound.push([this.step, and([atLeast(this.step, ZERO), atLeast(ONE, this.step)])]);
  }

  /** `type`, which is that of the parameter at `index`, with a length for each of its streams. */
  measured(type: Type, index: number): Type {
    const lengths = [...(this.lengths[index] ?? [])];
    if (lengths.length === 0) return type;
    return eachStream(type, (stream) =>
      withCharges(stream, { cost: chargesOf(stream).cost, length: lengths.shift() as Term, step: this.step }),
    );
  }
}
