import { mapChildren, subexpressions } from '../../elaborate/children.js';
import type { Core, Declaration, Definition } from '../../elaborate/core.js';
import { sortsAsOcaml } from '../../elaborate/stdlib/callbacks.js';
import type { Type } from '../../kernel/terms/node.js';
import { plainArrow, UNIT } from '../../kernel/terms/types.js';
import { isBuilderPassed } from '../../search/derive/tails.js';
import { isSuspension } from '../../search/terms/streams.js';
import { asCall, type Binding, recursiveCalls } from '../code/calls.js';
import { wordOf } from '../code/names.js';
import { copyOf, hasInnerClaims, Instances } from './instance.js';

/**
 * Puts a copy of a callee where it is used, as a local function, so that one inference finds the caller's bound and what
 * it needs of the callee. A function argument that the callee only calls or passes on is put into the copy by name:
 *
 *     List.fold_left (fun n x -> …) 0 xs      let rec step n x = … in
 *                                             let rec fold _ acc xs = … fold () (step acc x) rest … in fold () 0 xs
 *
 * The result is only for inference. What is proved is the program as it is, at the types that hoist.ts reads off.
 */

export type Definitions = Declaration & { kind: 'definitions' };
export type Use = Core & { kind: 'variable' };

/** The code of a top-level group at one use, or of the caller itself. */
export interface Copy {
  group: Definitions;
  /** The group's bodies at the types of the use, in their own names. */
  instances: Core[];
  /** For each expression of those, the one that inference sees. */
  counterparts: Map<Core, Core>;
  /** What inference calls each variable that they bind. */
  names: Map<string, string>;
  callees: Site[];
}

export interface Site extends Copy {
  /** Where it is named, in the instances of its caller. */
  use: Use;
  member: number;
  types: Type[];
  /** Its instances as functions: a value such as `List.fold_left f 0` is given the arguments that it lacks. */
  functions: Core[];
  /** The local functions that stand for the group. */
  bindings: Binding[];
  /** By their places, the function arguments that were put into it. */
  given: Map<number, Use>;
}

export interface Inlined extends Copy {
  /** The caller, with the copies in it. */
  definitions: Definition[];
  /** How many expressions the copies have. */
  size: number;
  /** Whether a greater depth would copy more. */
  isCut: boolean;
}

/** The group to copy for a use, and whether it has no signature that could serve instead. */
export type Choice = (use: Use) => { group: Definitions; isNeeded: boolean } | undefined;

/** Copies get no more of their own once they have so many expressions together. */
const MOST_EXPRESSIONS = 2_000;
/** The numbers that tell the copies' variables apart start above those of the program's own. */
const FIRST_SUFFIX = 1_000;

function parameterNames(e: Core): string[] {
  if (e.kind === 'tick') return parameterNames(e.body);
  return e.kind === 'fun' ? [e.name, ...parameterNames(e.body)] : [];
}

/** The places of the function parameters that no recursive call changes. */
function fixedFunctions({ group: { definitions, recursive }, functions: [body] }: Site, args: Core[]): number[] {
  const [{ name }, other] = definitions;
  const calls = recursive ? recursiveCalls([{ name, bound: body }]) : [];
  const isFixed = (parameter: string, i: number): boolean =>
    args[i]?.sort.kind === 'arrow' &&
    !isSuspension(args[i].sort) &&
    calls.every(({ args: { [i]: arg } }) => arg?.kind === 'variable' && arg.name === parameter);
  return other ? [] : parameterNames(body).flatMap((parameter, i) => (isFixed(parameter, i) ? [i] : []));
}

/** `sort`, with `()` in place of the parameters that are `given`. */
function without(sort: Type, given: ReadonlyMap<number, unknown>, place = 0): Type {
  if (![...given.keys()].some((i) => i >= place)) return sort;
  return plainArrow(given.has(place) ? UNIT : sort.types[0], without(sort.types[1], given, place + 1));
}

class Inliner {
  size = 0;
  isCut = false;
  private suffix = FIRST_SUFFIX;
  readonly instances = new Instances();

  constructor(
    private readonly choose: Choice,
    private readonly most: number,
  ) {}

  private fresh(name: string): string {
    return `${name.startsWith('_') ? '_' : wordOf(name)}'${++this.suffix}`;
  }

  /** The caller's own variables keep their names, which its claims use. */
  private bind(name: string, copy: Copy): string {
    if (name === '_' || !('use' in copy)) return name;
    if (!copy.names.has(name)) copy.names.set(name, this.fresh(name));
    return copy.names.get(name) as string;
  }

  /** `depth` is how many levels of callees may still be copied. */
  visit(e: Core, copy: Copy, depth: number): Core {
    if (asCall(e)) return this.call(e, copy, depth);
    const bind = (name: string): string => this.bind(name, copy);
    let renamed = e;
    if (e.kind === 'let' || e.kind === 'fun') renamed = { ...e, name: bind(e.name) };
    else if (e.kind === 'try') renamed = { ...e, name: bind(e.name), caught: bind(e.caught) };
    else if (e.kind === 'fix') renamed = { ...e, bindings: e.bindings.map((b) => ({ ...b, name: bind(b.name) })) };
    else if (e.kind === 'match')
      renamed = { ...e, branches: e.branches.map((branch) => ({ ...branch, names: branch.names.map(bind) })) };
    let result = mapChildren(renamed, (part) => this.visit(part, copy, depth));
    // The copy may no longer pass it on, yet the proof will ask for its type.
    if (e.kind === 'let' && result.kind === 'let' && isBuilderPassed(e))
      result = { ...result, kind: 'fix', bindings: [{ name: result.name, bound: result.bound }] };
    result.updates &&= result.updates.map((update) => ({ ...update, name: bind(update.name) }));
    copy.counterparts.set(e, result);
    return result;
  }

  /** A variable with its arguments, of which there may be none. */
  private call(e: Core, copy: Copy, depth: number): Core {
    const applications: (Core & { kind: 'apply' })[] = [];
    let head = e;
    for (; head.kind === 'apply'; head = head.callee) applications.unshift(head);
    const use = head as Use;
    const args = applications.map(({ argument }) => argument);
    const around: ((body: Core) => Core)[] = [];
    const site = this.siteAt(use, copy, depth);
    if (site) {
      copy.callees.push(site);
      for (const i of fixedFunctions(site, args))
        site.given.set(i, this.named(this.visit(this.typable(args[i]), copy, depth), around));
      this.fill(site, depth - 1);
      around.push((body) => ({ kind: 'fix', bindings: site.bindings, body, at: e.at, sort: e.sort }));
    }
    const isOwn = 'use' in copy && copy.group.definitions.some(({ name }) => name === use.name);
    const target = site ?? (isOwn ? (copy as Site) : undefined);
    let result: Core = target ? this.localFor(use, target) : this.variable(use, copy);
    copy.counterparts.set(use, result);
    for (const [i, application] of applications.entries()) {
      const argument: Core = target?.given.has(i)
        ? { kind: 'tuple', parts: [], at: args[i].at, sort: UNIT }
        : this.visit(args[i], copy, depth);
      result = { ...application, callee: result, argument, sort: result.sort.types[1] };
      copy.counterparts.set(application, result);
    }
    return around.reduceRight((body, wrap) => wrap(body), result);
  }

  private localFor(use: Use, { names, given }: Site): Use {
    return { ...use, name: names.get(use.name) as string, typeArguments: [], sort: without(use.sort, given) };
  }

  private variable(use: Use, copy: Copy): Use {
    const given =
      'use' in copy && (copy as Site).given.get(parameterNames((copy as Site).functions[0]).indexOf(use.name));
    return given ? { ...given } : { ...use, name: copy.names.get(use.name) ?? use.name };
  }

  /** The type of `step (List.rev xs)` speaks of a value with no name. As a `fun`, it gets one that speaks of `xs`. */
  private typable(argument: Core): Core {
    const isComputed = (e: Core): boolean => e.kind === 'apply' && e.sort.kind !== 'arrow';
    return asCall(argument)?.args.some(isComputed) ? this.expanded(argument) : argument;
  }

  /** A variable for a function argument. What defines it is added to `around`. */
  private named(argument: Core, around: ((body: Core) => Core)[]): Use {
    const { at, sort } = argument;
    if (argument.kind === 'variable' && !argument.hints) return argument;
    if (argument.kind === 'fix' && argument.body.kind === 'variable') {
      around.push((body) => ({ ...argument, body, sort: body.sort }));
      return argument.body;
    }
    const binding = { name: this.fresh('step'), bound: argument };
    around.push((body) =>
      argument.kind === 'fun' && !argument.hints
        ? { kind: 'fix', bindings: [binding], body, at, sort: body.sort }
        : { kind: 'let', ...binding, body, at, sort: body.sort },
    );
    return { kind: 'variable', name: binding.name, at, sort };
  }

  private siteAt(use: Use, copy: Copy, depth: number): Site | undefined {
    const { group, isNeeded } = (!use.hints && !copy.names.has(use.name) && this.choose(use)) || {};
    if (!group || group === copy.group || this.size > this.most) return undefined;
    this.isCut ||= depth <= 0 && !isNeeded;
    if (depth <= 0 && !isNeeded) return undefined;
    const member = group.definitions.findIndex(({ name }) => name === use.name);
    const types = use.typeArguments ?? [];
    const instances = group.definitions.map(({ body }) =>
      this.instances.of({ ...body, binding: undefined }, group.definitions[member].typeParameters, types),
    );
    this.size += instances.flatMap(subexpressions).length;
    const empty = { counterparts: new Map(), names: new Map(), callees: [], bindings: [], given: new Map() };
    const functions = instances.map((instance) => (instance.kind === 'fun' ? instance : this.expanded(instance)));
    return { group, instances, functions, use, member, types, ...empty };
  }

  private expanded(callee: Core): Core {
    const { at, sort } = callee;
    if (sort.kind !== 'arrow') return callee;
    const argument: Core = { kind: 'variable', name: this.fresh('x'), at, sort: sort.types[0] };
    const body = this.expanded({ kind: 'apply', callee, argument, at, sort: sort.types[1] });
    return { kind: 'fun', name: argument.name, body, at, sort };
  }

  private fill(site: Site, depth: number): void {
    const names = site.group.definitions.map(({ name }) => this.bind(name, site));
    site.bindings = site.functions.map((instance, i) => {
      const bound = this.visit(instance, site, depth);
      let place = 0;
      for (let e = bound; e.kind === 'fun' || e.kind === 'tick'; e = e.body) {
        e.sort = without(e.sort, site.given, place);
        if (e.kind === 'fun') place++;
      }
      const { origin, displayName } = site.group.definitions[i];
      if (origin === 'prelude' && sortsAsOcaml(displayName)) bound.isSort = true;
      return { name: names[i], bound };
    });
  }
}

/** `group` with copies of the callees that `choose` gives, and of theirs, to `depth` levels or about `most` expressions. */
export function inlined(group: Definitions, choose: Choice, depth: number, most = MOST_EXPRESSIONS): Inlined {
  const inliner = new Inliner(choose, most);
  const instances = group.definitions.map(({ body }) =>
    hasInnerClaims(body) ? copyOf(body) : inliner.instances.of({ ...body, binding: undefined }, [], []),
  );
  const copy: Copy = { group, instances, counterparts: new Map(), names: new Map(), callees: [] };
  const definitions = group.definitions.map((each, i) => ({ ...each, body: inliner.visit(instances[i], copy, depth) }));
  return { ...copy, definitions, size: inliner.size, isCut: inliner.isCut };
}

/** The sites in `copy` and in those, each after the ones that it uses. */
export function sitesIn({ callees }: Copy): Site[] {
  return callees.flatMap((site) => [...sitesIn(site), site]);
}
