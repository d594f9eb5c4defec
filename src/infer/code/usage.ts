import { children, namesUsed, subexpressions } from '../../elaborate/children.js';
import type { Core, Definition, Program } from '../../elaborate/core.js';
import { type Type, traverse } from '../../kernel/terms/node.js';
import { arrowParts, INT, STRING, ZERO } from '../../kernel/terms/types.js';
import { isArray } from '../../search/terms/array-lengths.js';
import { claimsLength, computesWithLength, needsLengths } from '../../search/terms/string-lengths.js';
import { Guards } from './guards.js';

/** What the values that a type variable stands for may add to a cost. */
export enum Influence {
  None,
  /** They are integers, which may steer a loop. */
  Integer,
  /** They are data with a size. */
  Sized,
  /** They are that, and some caller goes on to work with the result. */
  Consumed,
}

/** The functions whose calls give `body` its value. */
function lastCallees(body: Core): Set<Core> {
  const tails = [body];
  for (const e of tails) {
    if (e.kind === 'apply') tails.push(e.callee);
    else if (e.kind === 'match' || e.kind === 'if' || e.kind === 'try') tails.push(...children(e).slice(1));
    else if ('body' in e) tails.push(e.body);
  }
  return new Set(tails);
}

function spendsEarly(type: Type): boolean {
  let found = false;
  traverse(type, (node) => {
    found ||= node.kind === 'arrow' && node.types[1].kind === 'arrow' && arrowParts(node).need !== ZERO;
    return node.sort === undefined;
  });
  return found;
}

function isStaged(e: Core): boolean {
  return e.kind === 'fun' && e.body.sort.kind === 'arrow' && e.body.kind !== 'fun';
}

/**
 * How the program uses its definitions. A signature is inferred once, so it must be general enough for every use;
 * knowing the uses keeps it free of ghosts and facts that none of them needs.
 */
export class Usage {
  /** Whether some tick gives back. */
  readonly hasRefunds: boolean;
  /** Whether some curried function may spend before it has all its arguments. */
  readonly hasStages: boolean;
  /** Whether some recursion is steered by an integer. */
  readonly hasIntegerLoops: boolean;
  /** The definitions whose types may have to speak of the lengths of strings. */
  private readonly measuringStrings = new Set<string>();
  private readonly influences = new Map<string, Influence[]>();

  constructor({ declarations }: Program) {
    const groups = declarations.flatMap((each) => (each.kind === 'definitions' ? [each] : []));
    const inside = new Map(
      groups.flatMap(({ definitions }) => definitions.map((each) => [each, subexpressions(each.body)])),
    );
    const all = [...inside.values()].flat();
    this.hasRefunds = all.some((e) => e.kind === 'tick' && e.amount.sign < 0);
    this.hasStages =
      all.some(isStaged) || [...inside.keys()].some(({ signature }) => signature && spendsEarly(signature.type));
    this.hasIntegerLoops = groups.some(({ definitions, recursive }) => {
      const bindings = definitions.map(({ name, body }) => ({ name, bound: body }));
      return new Guards(bindings, recursive, () => undefined).steersRecursion;
    });
    if (needsLengths(declarations)) this.findStringMeasurers(groups.map(({ definitions }) => definitions));
    for (const { definitions, recursive } of groups.toReversed()) {
      const isOwn = (name: string): boolean => definitions.some((member) => member.name === name);
      const isDiscarded = !this.isUsed(definitions);
      for (const user of definitions) {
        const last = lastCallees(user.body);
        for (const e of inside.get(user) ?? []) {
          if (e.kind !== 'variable' || isOwn(e.name)) continue;
          const earlier = this.influences.get(e.name) ?? [];
          const now = (e.typeArguments ?? []).map((sort, i) => {
            const influence = this.influenceOf(sort, definitions);
            const isFinal = last.has(e) && !recursive && (isDiscarded || sort.kind === 'parameter');
            return Math.max(
              earlier[i] ?? 0,
              influence === Influence.Sized && !isFinal ? Influence.Consumed : influence,
            );
          });
          this.influences.set(e.name, now);
        }
      }
    }
  }

  /** Those that have a use for a length, their callers, and then all that those call. */
  private findStringMeasurers(groups: Definition[][]): void {
    const found = this.measuringStrings;
    const usedBy = (group: Definition[]): string[] => group.flatMap(({ body }) => [...namesUsed(body)]);
    const hasUse = (each: Definition): boolean =>
      claimsLength(each) || (this.hasIntegerLoops && computesWithLength(each));
    for (const group of groups) {
      const measures = group.some(hasUse) || (found.size > 0 && usedBy(group).some((name) => found.has(name)));
      for (const { name } of measures ? group : []) found.add(name);
    }
    const globals = new Set(groups.flat().map(({ name }) => name));
    for (const group of groups.toReversed()) {
      for (const name of this.measuresStrings(group) ? usedBy(group) : []) if (globals.has(name)) found.add(name);
    }
  }

  get hasStringSizes(): boolean {
    return this.measuringStrings.size > 0;
  }

  measuresStrings(group: readonly Definition[]): boolean {
    return group.some(({ name }) => this.measuringStrings.has(name));
  }

  /** Whether a later definition mentions one of `group`. */
  isUsed(group: readonly Definition[]): boolean {
    return group.some(({ name }) => this.influences.has(name));
  }

  /** For a sort that occurs in `group`. */
  influenceOf(sort: Type, group: readonly Definition[]): Influence {
    if (sort.kind === 'data' || isArray(sort) || (sort === STRING && this.measuresStrings(group)))
      return Influence.Sized;
    if (sort.kind === 'product') {
      const matters = sort.types.some((part) => this.influenceOf(part, group) !== Influence.None);
      return matters ? Influence.Sized : Influence.None;
    }
    if (sort.kind !== 'parameter') return sort === INT && this.hasIntegerLoops ? Influence.Integer : Influence.None;
    const uses = group.map(
      ({ name, typeParameters }) => this.influences.get(name)?.[typeParameters.indexOf(sort)] ?? 0,
    );
    return Math.max(...uses);
  }
}
