import { contains } from '../../arith/algebra/subterms.js';
import { children, subexpressions } from '../../elaborate/children.js';
import type { Core, Definition, Program } from '../../elaborate/core.js';
import { claimsOf } from '../../elaborate/selection.js';
import { type Datatype, type Node, type Type, traverse } from '../../kernel/terms/node.js';
import { arrowParts, BOOL, INT, STRING, ZERO } from '../../kernel/terms/types.js';
import { isArray } from '../../search/terms/array-lengths.js';
import { hasCosts } from '../../search/terms/arrow-types.js';
import { Concerned } from '../../search/terms/concerned.js';
import { claimsLength, computesWithLength } from '../../search/terms/string-lengths.js';
import { spineOf } from './calls.js';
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

function claimsOfIntegers(definition: Definition): boolean {
  const isInteger = ({ kind, sort }: Node): boolean => sort === INT && (kind === 'bound' || kind === 'project');
  return claimsOf(definition).some((claim) => contains(claim, isInteger));
}

/** Only a parameter can steer a recursion, and no guard has a term for what is inside a variant or a function. */
function takesMeasurable({ kind, sort }: Core): boolean {
  if (kind !== 'fun') return false;
  const [parameter] = sort.types;
  const isVariant = parameter.kind === 'data' && (parameter.symbol as Datatype).constructors.length > 1;
  return !isVariant && parameter.kind !== 'arrow' && parameter.kind !== 'parameter';
}

function comparesIntegers(e: Core): boolean {
  return e.kind === 'operate' && e.sort === BOOL && e.parts[0]?.sort === INT;
}

function isCallForInteger({ kind, sort }: Core): boolean {
  return kind === 'apply' && (sort === INT || (sort.kind === 'product' && sort.types.includes(INT)));
}

/**
 * How the program uses its definitions. A signature is inferred once, so it must be general enough for every use;
 * knowing the uses keeps it free of ghosts and facts that none of them needs.
 */
export class Usage {
  /** Where something ticks or is claimed; and with those, where a function argument may cost something. */
  readonly ticks: Concerned;
  readonly costs: Concerned;
  /** Where a tick gives back. */
  readonly refunds: Concerned;
  /** Where a curried function may spend before it has all its arguments. */
  readonly stages: Concerned;
  /** Where an integer steers a recursion, or a claim may rest on one. */
  readonly integers: Concerned;
  /** Where a type may have to speak of the lengths of strings. */
  readonly strings: Concerned;
  private readonly influences = new Map<string, Influence[]>();

  constructor({ declarations }: Program) {
    const groups = declarations.flatMap((each) => (each.kind === 'definitions' ? [each] : []));
    const inside = new Map(
      groups.flatMap(({ definitions }) => definitions.map((each) => [each, subexpressions(each.body)])),
    );
    const has = (definition: Definition, test: (e: Core) => boolean): boolean =>
      (inside.get(definition) ?? []).some(test);
    const some =
      (test: (definition: Definition) => boolean) =>
      ({ definitions }: { definitions: Definition[] }): boolean =>
        definitions.some(test);
    const mayCost = (each: Definition): boolean =>
      each.foreign?.kind === 'assumption' || has(each, (e) => e.kind === 'tick' && e.amount.sign !== 0);
    const isClaimed = (each: Definition): boolean => each.origin !== 'prelude' && claimsOf(each).length > 0;
    const isAsked = (each: Definition): boolean => isClaimed(each) || spineOf(each.sort).parameters.some(hasCosts);
    this.ticks = new Concerned(declarations, some(mayCost), some(isClaimed));
    this.costs = new Concerned(declarations, some(mayCost), some(isAsked));
    const isRefund = (e: Core): boolean => e.kind === 'tick' && e.amount.sign < 0;
    this.refunds = new Concerned(
      declarations,
      some((each) => has(each, isRefund)),
    );
    this.stages = new Concerned(
      declarations,
      some((each) => has(each, isStaged) || (each.signature !== undefined && spendsEarly(each.signature.type))),
    );
    const testsInteger = (each: Definition): boolean =>
      has(each, comparesIntegers) && (has(each, isCallForInteger) || computesWithLength(each));
    this.integers = new Concerned(
      declarations,
      ({ definitions, recursive }) => {
        const bindings = definitions.map(({ name, body }) => ({ name, bound: body }));
        if (definitions.some(claimsOfIntegers)) return true;
        const mayCount = definitions.some((each) => has(each, takesMeasurable));
        return mayCount && new Guards(bindings, recursive, () => undefined).steersRecursion;
      },
      some((each) => each.origin !== 'prelude' && claimsOf(each).length > 0 && testsInteger(each)),
    );
    this.strings = new Concerned(
      declarations,
      some((each) => claimsLength(each) || (this.integers.includes([each]) && computesWithLength(each))),
    );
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

  /** Whether a later definition mentions one of `group`. */
  isUsed(group: readonly Definition[]): boolean {
    return group.some(({ name }) => this.influences.has(name));
  }

  /** For a sort that occurs in `group`. */
  influenceOf(sort: Type, group: readonly Definition[]): Influence {
    if (sort.kind === 'data' || isArray(sort) || (sort === STRING && this.strings.includes(group)))
      return Influence.Sized;
    if (sort.kind === 'product') {
      const matters = sort.types.some((part) => this.influenceOf(part, group) !== Influence.None);
      return matters ? Influence.Sized : Influence.None;
    }
    if (sort.kind !== 'parameter')
      return sort === INT && this.integers.includes(group) ? Influence.Integer : Influence.None;
    const uses = group.map(
      ({ name, typeParameters }) => this.influences.get(name)?.[typeParameters.indexOf(sort)] ?? 0,
    );
    return Math.max(...uses);
  }
}
