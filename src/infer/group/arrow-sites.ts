import { arrowOver, forallOver, neverNegative } from '../../elaborate/binders.js';
import type { Core } from '../../elaborate/core.js';
import { hasHoles } from '../../elaborate/term-parts.js';
import { and } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { type Arrow, arrowParts, type Charges, isNumeric, TRUE } from '../../kernel/terms/types.js';
import { hasCosts, withParts } from '../../search/terms/arrow-types.js';
import { conjuncts } from '../../search/terms/parts.js';
import { isChargeable, withCharges } from '../../search/terms/streams.js';
import { FreshNames, nameFor, sourceName } from '../code/names.js';
import type { StreamGhosts } from './stream-ghosts.js';

/** Walks the arrows of a function's type that inference has to complete, with a variable for each binder. */

/** A function whose type is wanted. */
export interface UntypedFunction {
  bound: Core;
  /** Its signature, which may have holes. */
  written: Type | undefined;
  /** The variables around it that its cost may depend on, and the ghosts in scope. */
  captured: Term[];
  ghosts: Term[];
  /** The lengths of the streams that it takes, unless it has a signature. */
  streams: StreamGhosts | undefined;
  /** The places of the parameters to which a recursive call passes a function that was built for that call. */
  continued: number[];
}

/** One arrow that the function, or a closure that it returns, stands for. */
export interface ArrowSite {
  fn: UntypedFunction;
  /** Counts the function's arrows. */
  index: number;
  /** The arguments so far, the last of them this arrow's, after the captured variables. */
  values: Term[];
  result: Term;
  ghosts: Term[];
  /** Whether a call only takes the next parameter. */
  isFree: boolean;
  /** What the signature requires of the arguments so far. */
  assumed: readonly Term[];
  /** What the signature says here, over the variables above. */
  written: Pick<Arrow, 'requires' | 'need' | 'ensures' | 'left'> | undefined;
}

export interface Filler {
  /** The type of a parameter that is, or holds, a function. */
  parameter(type: Type, values: Term[], ghosts: Term[]): Type;
  /** The charges of data in a result, which may speak of `values` and `ghosts`. */
  charges?(type: Type, values: Term[], ghosts: Term[]): Charges;
  arrow(site: ArrowSite): Partial<Pick<Arrow, 'requires' | 'need' | 'ensures' | 'left'>>;
}

/** The pattern that the source takes a tuple parameter apart with, from the projections at the front of the body. */
function patternOf({ name, sort, body }: Core & { kind: 'fun' }, names: FreshNames): string {
  const [own] = sort.types;
  if (own.kind !== 'product' || own.types.length === 0 || (sourceName(name) && own.types.length === 2)) {
    return names.take(sourceName(name) ?? nameFor(own));
  }
  const parts: (string | undefined)[] = [];
  for (let e = body; 'body' in e; e = e.body) {
    const bound = e.kind === 'let' ? e.bound : undefined;
    if (e.kind !== 'let' || bound?.kind !== 'project' || bound.tuple.kind !== 'variable') continue;
    if (bound.tuple.name === name) parts[bound.index] = sourceName(e.name);
  }
  return `(${own.types.map((part, i) => names.take(parts[i] ?? nameFor(part))).join(',')})`;
}

function resultPattern(sort: Type, names: FreshNames): string {
  const stem = names.take('r', 'result');
  return sort.kind === 'product' && sort.types.length > 0
    ? `(${sort.types.map((_, i) => `${stem}${i + 1}`).join(',')})`
    : stem;
}

export function completeType(fn: UntypedFunction, filler: Filler): Type {
  const { bound, written, captured, streams } = fn;
  if (written && !hasHoles(written) && !bound.loop) return written;
  let sites = 0;
  const assumed: Term[] = [];
  const walk = (
    type: Type,
    e: Core | undefined,
    values: Term[],
    ghosts: Term[],
    taken: string[],
    isOnSpine = false,
  ): Type => {
    if (!hasCosts(type)) return type;
    if (type.kind === 'forall') {
      const ghost = variable(type.label, type.types[0]);
      const fact = open(type.terms[0], [ghost]);
      const isCost =
        (isNumeric(ghost) || ghost.sort.kind === 'mapping') && conjuncts(fact).includes(neverNegative(ghost));
      return forallOver(
        ghost,
        fact,
        walk(open(type.types[1], [ghost]), e, values, isCost ? [...ghosts, ghost] : ghosts, taken),
      );
    }
    if (type.kind !== 'arrow') {
      const isOpen = isChargeable(type) && (!written || type.terms.some(hasHoles));
      const inner = withParts(
        type,
        type.types.map((part) => walk(part, undefined, values, ghosts, taken)),
      );
      return isOpen && filler.charges ? withCharges(inner, filler.charges(type, values, ghosts)) : inner;
    }
    const parts = arrowParts(type);
    const own = e?.kind === 'fun' ? e : undefined;
    const x = variable(own?.name ?? `%argument${values.length}`, parts.argument);
    const y = variable('%result', parts.result);
    const [requires, need] = [parts.requires, parts.need].map((term) => open(term, [x]));
    const [ensures, left] = [parts.ensures, parts.left].map((term) => open(term, [x, y]));
    const stated = { requires, need, ensures, left };
    assumed.push(...conjuncts(requires));
    const isFree = own?.body.kind === 'fun';
    const site = {
      fn,
      index: sites++,
      values: [...values, x],
      result: y,
      ghosts,
      isFree,
      assumed,
      written: written && stated,
    };
    const priced = hasCosts(x.sort) ? filler.parameter(parts.argument, values, ghosts) : parts.argument;
    const argument = (isOnSpine && streams?.measured(priced, values.length - captured.length)) || priced;
    const filled = { ...stated, ...filler.arrow(site) };

    const names = new FreshNames(taken);
    const [xName, yName] = parts.label.split(' ');
    const xPattern = xName !== '_' ? xName : own ? patternOf(own, names) : names.take(nameFor(x.sort));
    const label = `${xPattern} ${yName === '_' ? resultPattern(y.sort, names) : yName}`;
    return arrowOver(x, y, {
      ...filled,
      label,
      argument,
      requires: filled.requires === TRUE ? TRUE : and([requires, filled.requires]),
      result: walk(
        open(parts.result, [x]),
        own?.body,
        site.values,
        ghosts,
        [...taken, ...xPattern.split(/[(),]/)],
        isOnSpine,
      ),
    });
  };
  const lengths = streams?.bound ?? [];
  const body = walk(
    written ?? bound.sort,
    bound,
    captured,
    [...fn.ghosts, ...lengths.map(([ghost]) => ghost)],
    [],
    true,
  );
  return lengths.reduceRight((inner, [ghost, fact]) => forallOver(ghost, fact, inner), body);
}
