import { contains, occursIn } from '../../arith/algebra/subterms.js';
import { measuresIn } from '../../arith/conditions/measures.js';
import { namesUsed, subexpressions } from '../../elaborate/children.js';
import type { Definition, Program } from '../../elaborate/core.js';
import { callsAsOcaml, sortsAsOcaml } from '../../elaborate/stdlib/callbacks.js';
import type { Scheme } from '../../kernel/rules/judgment.js';
import { type Measure, type Term, type Type, traverse } from '../../kernel/terms/node.js';
import { instantiate, open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { arrowParts, BOOL, INT } from '../../kernel/terms/types.js';
import { hasCosts } from '../../search/terms/arrow-types.js';
import { plainType } from '../../search/terms/exact-types.js';
import { conjuncts } from '../../search/terms/parts.js';
import { isChargeable } from '../../search/terms/streams.js';
import { mayHint, type Savings, savingsIn } from '../amortized/hints.js';
import { asCall, componentsOf, spineOf } from '../code/calls.js';
import { EXPONENTIAL } from '../costs/shapes.js';
import type { MeasurePool } from '../sizes/measure-pool.js';
import type { Size } from '../sizes/size.js';
import { type Choice, type Definitions, type Inlined, inlined, sitesIn, type Use } from './inline.js';
import { hasInnerClaims } from './instance.js';
import { isInterface } from './interfaces.js';

/** Chooses the callees that are worth inferring again with their caller, and how deep to go. */

/** Callees are copied level by level, while the copies together have at most so many expressions. */
const MOST_COPIED = 700;
const LARGEST_CALLER = 1_500;

/** What is known of the definitions so far. */
export interface Callees {
  groupOf(name: string): Definitions | undefined;
  /** The signature that any caller may use, if there is one. */
  generalSignature(name: string): Scheme | undefined;
  lacksSignature(name: string): boolean;
}

function canCopy({ definitions }: Definitions, { typeParameters }: Definition): boolean {
  const hasOneType = ({ name, typeParameters: own }: Definition): boolean =>
    own.every((each) => typeParameters.includes(each)) &&
    definitions
      .flatMap(({ body }) => subexpressions(body))
      .every((e) => e.kind !== 'variable' || e.name !== name || own.every((each, i) => e.typeArguments?.[i] === each));
  return definitions.every((definition) => {
    const { body, foreign, sort, origin, displayName } = definition;
    // The library's signatures hide what is true of its models but not of OCaml, and so do its ghosts.
    if (origin === 'prelude' && !callsAsOcaml(displayName) && !sortsAsOcaml(displayName)) return false;
    if (foreign || isInterface(definition)) return false;
    const hasStreams = contains(sort, (node) => !node.sort && isChargeable(node));
    const isFunction = body.kind === 'fun' || (sort.kind === 'arrow' && asCall(body) !== undefined);
    return isFunction && !hasStreams && !hasInnerClaims(body) && hasOneType(definition);
  });
}

/** The fact of the last result of `type`, and the variable that stands for that result in it. */
function lastFact(type: Type, depth = 0): [fact: Term, result: Term] {
  const x = variable(`%given${depth}`, type.types[0]);
  const rest = open(type.types[1], [x]);
  if (type.kind === 'forall' || rest.kind === 'arrow' || rest.kind === 'forall') return lastFact(rest, depth + 1);
  const result = variable('%result', rest);
  return [open(arrowParts(type).ensures, [x, result]), result];
}

export class Inlining {
  private readonly summaries = new Map<Definitions, { mayHint: boolean; names: string[] }>();
  private readonly isCopyable = new Map<Definition, boolean>();

  constructor(
    private readonly program: Program,
    private readonly callees: Callees,
    private readonly pool: MeasurePool,
  ) {}

  /** The sizes of a call's result that its signature does not give exactly. */
  private unsettled({ name, typeArguments = [] }: Use, degree = 1): Size[] {
    const scheme = this.callees.generalSignature(name);
    if (!scheme) return [];
    const [fact, result] = lastFact(instantiate(plainType(scheme.type), scheme.typeParameters, typeArguments));
    const equations = conjuncts(fact).filter(({ kind }) => kind === 'zero');
    return this.pool
      .sizesOf(result, { degree })
      .filter(({ term }) => !equations.some((equation) => occursIn(term, equation)));
  }

  /** The group of `name`, if its code can stand in for it. */
  private copyable(name: string): Definitions | undefined {
    const group = this.callees.groupOf(name);
    const definition = group?.definitions.find((each) => each.name === name);
    if (!group || !definition) return undefined;
    if (!this.isCopyable.has(definition)) {
      const hasOneSignature = definition.body.kind === 'apply' && this.program.stateful.has(name);
      this.isCopyable.set(definition, !hasOneSignature && canCopy(group, definition));
    }
    return this.isCopyable.get(definition) ? group : undefined;
  }

  /** Whether a copy may say something at `use` that the signature `type` does not. */
  private mayTellMore(use: Use, type: Type, isRecursive: boolean): boolean {
    const { parameters, result } = spineOf(use.sort);
    const isTest = result === BOOL && !isRecursive;
    const givesIntegers =
      componentsOf(result).includes(INT) && !conjuncts(lastFact(type)[0]).some(({ kind }) => kind === 'zero');
    // A signature cannot say which of the rows of a list cost the most.
    const costsByRow =
      contains(type, ({ kind }) => kind === 'times') && [...parameters, result].some((sort) => this.hasRows(sort));
    return costsByRow || parameters.some(hasCosts) || isTest || givesIntegers || this.unsettled(use, 2).length > 0;
  }

  private choose(use: Use, takesAll: boolean): ReturnType<Choice> {
    const group = this.copyable(use.name);
    if (!group) return undefined;
    const scheme = this.callees.generalSignature(use.name);
    if (!scheme) return { group, isNeeded: true };
    const isWanted =
      this.mayTellMore(use, scheme.type, group.recursive) || (takesAll && group.definitions[0].origin !== 'prelude');
    return isWanted ? { group, isNeeded: false } : undefined;
  }

  /** Whether to try, for a caller with no bound yet, or for one whose bound has the rank `known`. */
  isPromising(copies: Inlined, known: number | undefined): boolean {
    if (known !== undefined && known < EXPONENTIAL) return this.mayAmortize(copies);
    if (copies.callees.length > 0) return true;
    const locals = copies.instances.flatMap(subexpressions).flatMap((e) => (e.kind === 'fix' ? e.bindings : []));
    const own = locals.length > 0 && copies.group.recursive ? copies.instances : [];
    return [...own, ...locals.map(({ bound }) => bound)].some(({ sort }) => this.mayHaveRicherType(sort));
  }

  /** Whether a local function of this sort gets more facts or a larger leftover beside copies than it does alone. */
  private mayHaveRicherType(sort: Type): boolean {
    const { parameters, result } = spineOf(sort);
    const hasSizes = this.pool.sizesOf(variable('%result', result), { integers: true, isJoint: true }).length > 0;
    return hasSizes || result === BOOL || parameters.some((each) => this.hasRows(each));
  }

  private hasRows(sort: Type): boolean {
    return this.pool.sizesByPosition(variable('%rows', sort)).length > 0;
  }

  /**
   * Whether a costly callee gives back what it takes, changed in a way that its signature does not follow, as a queue's
   * `pop` or a tree's iterator does. No leftover pays for the depth of the very tree that is given back.
   */
  private mayAmortize(copies: Inlined): boolean {
    return sitesIn(copies).some(({ use }) => {
      const { parameters, result } = spineOf(use.sort);
      const taken = parameters.flatMap(componentsOf);
      if (taken.some(hasCosts) || !componentsOf(result).some((sort) => taken.includes(sort))) return false;
      const paid = paidMeasures(this.callees.generalSignature(use.name)?.type ?? use.sort);
      const given = componentsOf(result).map(({ symbol }) => symbol);
      const paysForOther = [...paid].some(({ parameters }) => !given.includes(parameters.at(-1)?.sort.symbol));
      return this.unsettled(use).some(
        ({ kind, term }) => paysForOther || (kind !== 'depth' && [...measuresIn(term)].some((each) => paid.has(each))),
      );
    });
  }

  hasLogarithms(copies: Inlined): boolean {
    const types = sitesIn(copies).flatMap(({ use }) => this.callees.generalSignature(use.name)?.type ?? []);
    return types.some((type) => contains(type, ({ kind }) => kind === 'log2'));
  }

  /** Copying takes long, so the code is first read as it stands, each group once. */
  private reachesHint(start: Definitions): boolean {
    const reached = new Set([start]);
    for (const group of reached) {
      const summary = this.summaries.get(group) ?? {
        mayHint: mayHint(group.definitions.map(({ name, body }) => ({ name, bound: body }))),
        names: group.definitions.flatMap(({ body }) => [...namesUsed(body)]),
      };
      this.summaries.set(group, summary);
      if (summary.mayHint) return true;
      for (const name of summary.names) reached.add(this.callees.groupOf(name) ?? start);
    }
    return false;
  }

  /** `group` with all the user's functions that it calls, if their code hints that they save up for later work. */
  forPotentials(group: Definitions): { copies: Inlined; savings: Savings[] } | undefined {
    const copies = this.reachesHint(group) ? this.of(group, true) : undefined;
    if (!copies?.callees.length) return undefined;
    const savings = savingsIn([copies.definitions.map(({ name, body }) => ({ name, bound: body }))]);
    return savings.length > 0 ? { copies, savings } : undefined;
  }

  /** `group` with as many levels of its callees as fit, unless it is too large or still names one with no signature. */
  of(group: Definitions, takesAll = false): Inlined | undefined {
    const choose: Choice = (use) => this.choose(use, takesAll);
    if (group.definitions.flatMap(({ body }) => subexpressions(body)).length > LARGEST_CALLER) return undefined;
    const most = (takesAll ? 2 : 1) * MOST_COPIED;
    // Mostly all levels fit, and then there is no need to copy the upper ones again and again.
    const whole = inlined(group, choose, Infinity, most);
    let best = whole.size <= most ? whole : inlined(group, choose, 0);
    for (let depth = 1; best.isCut; depth++) {
      const deeper = inlined(group, choose, depth, most);
      if (deeper.size > most) break;
      best = deeper;
    }
    const uses = best.definitions.flatMap(({ body }) => subexpressions(body));
    return uses.some((e) => e.kind === 'variable' && this.callees.lacksSignature(e.name)) ? undefined : best;
  }
}

function paidMeasures(type: Type): Set<Measure> {
  const needs: Term[] = [];
  traverse(type, (node) => {
    if (node.kind === 'arrow') needs.push(arrowParts(node).need);
    return !node.sort;
  });
  return new Set(needs.flatMap((need) => [...measuresIn(need)]));
}
