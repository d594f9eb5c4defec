import type { Budget } from '../../arith/algebra/budget.js';
import { follows } from '../../arith/coefficients/solve.js';
import { namesUsed, subexpressions } from '../../elaborate/children.js';
import type { Core, Definition } from '../../elaborate/core.js';
import type { Scopes } from '../../kernel/rules/control.js';
import type { Context } from '../../kernel/terms/context.js';
import type { Measure, Node, Term, Type } from '../../kernel/terms/node.js';
import { REAL } from '../../kernel/terms/types.js';
import type { Environment, Member, Oracle, Strategy } from '../../search/derive/environment.js';
import { type Sketch, sketchGroup } from '../../search/sketch.js';
import { hasArrow } from '../../search/terms/arrow-types.js';
import { type Binding, newFunctionsPassed, recursiveCalls } from '../code/calls.js';
import { Guards } from '../code/guards.js';
import { FreshNames } from '../code/names.js';
import type { Usage } from '../code/usage.js';
import { isList } from '../sizes/family.js';
import { contains, type MeasurePool, measuresIn, type Wanted } from '../sizes/measure-pool.js';
import type { Size } from '../sizes/size.js';
import type { UntypedFunction } from './arrow-sites.js';
import { SizeGhosts } from './size-ghosts.js';

/** Whether a branch of the match `e` at once matches a part of the same sort. */
function matchesTail(e: Core): boolean {
  const isOnPart = (inner: Core, names: string[], sort: Type): boolean =>
    inner.kind === 'match'
      ? inner.scrutinee.kind === 'variable' && inner.scrutinee.sort === sort && names.includes(inner.scrutinee.name)
      : 'body' in inner && inner.kind !== 'fun' && isOnPart(inner.body, names, sort);
  return (
    e.kind === 'match' &&
    isList(e.scrutinee.sort) &&
    e.branches.some(({ names, body }) => isOnPart(body, names, e.scrutinee.sort))
  );
}

function isCountLessOne({ kind, terms: [, inner] }: Node): boolean {
  return kind === 'max' && inner.kind === 'sum' && inner.terms.length === 1 && inner.terms[0].kind === 'measure';
}

/** What a group is inferred in. */
export interface Setting {
  environment: Environment;
  pool: MeasurePool;
  usage: Usage;
  scopes: Scopes;
  budget: Budget;
  /** Whether a value that the file has a measure for gets no derived ones. */
  prefersWritten: boolean;
}

/** A top-level group whose types are being inferred, with what every attempt at it needs to know. */
export class Group {
  readonly environment: Environment;
  readonly pool: MeasurePool;
  readonly usage: Usage;
  readonly scopes: Scopes;
  readonly budget: Budget;
  /** Whether it has passed over a derived measure for a written one. */
  hasLeftOut = false;
  readonly bindings: Binding[];
  readonly expressions: Core[];
  readonly guards: Guards;
  readonly sizeGhosts: SizeGhosts;
  readonly isUsed: boolean;
  readonly continued: number[];
  /** Whether it has local recursive functions. */
  readonly hasLoops: boolean;
  /** Whether some recursion, here or in a callee, shortens two things at once, and so ends with the first to run out. */
  readonly mayStopEarly: boolean;
  /** Whether it, or a callee, tells a list of one element from a longer one. */
  readonly looksAhead: boolean;
  /** Whether it only takes its arguments apart, with no recursion and no call. */
  readonly isStraight: boolean;
  /** The most calls that one of its recursive groups makes to itself. */
  readonly mostCalls: number;
  /** The types of the earlier definitions that it mentions, and the measures in those. */
  readonly calleeTypes: Type[];
  readonly calleeMeasures: Set<Measure>;
  /** What each `let` or `fix` that binds a function binds it to. */
  private readonly closures = new Map<string, Core[]>();

  constructor(
    private readonly setting: Setting,
    readonly definitions: Definition[],
    readonly recursive: boolean,
  ) {
    const { scopes, usage } = setting;
    ({ environment: this.environment, pool: this.pool, budget: this.budget } = setting);
    [this.scopes, this.usage] = [scopes, usage];
    this.bindings = definitions.map(({ name, body }) => ({ name, bound: body }));
    this.expressions = definitions.flatMap(({ body }) => subexpressions(body));
    this.guards = new Guards(this.bindings, recursive, (name) => scopes.locals.find(name)?.type);
    this.isUsed = usage.isUsed(definitions);
    const names = new Set(this.expressions.flatMap((e) => (e.kind === 'variable' ? [e.name] : [])));
    this.calleeTypes = [...names].flatMap((name) => scopes.locals.find(name)?.type ?? []);
    this.calleeMeasures = new Set(this.calleeTypes.flatMap((type) => [...measuresIn(type)]));
    for (const e of this.expressions) {
      for (const { name, bound } of e.kind === 'let' ? [e] : e.kind === 'fix' ? e.bindings : []) {
        if (hasArrow(bound.sort)) this.closures.set(name, [...(this.closures.get(name) ?? []), bound]);
      }
    }
    const loops = this.expressions.flatMap((e) => (e.kind === 'fix' ? [e.bindings] : []));
    const calls = [...(recursive ? [this.bindings] : []), ...loops].map(recursiveCalls);
    const isShorter = this.shortening();
    this.looksAhead = (calls.length > 0 && this.expressions.some(matchesTail)) || this.callsFor(isCountLessOne);
    this.isStraight =
      this.expressions.every(({ kind }) => kind !== 'apply') && this.expressions.some(({ kind }) => kind === 'match');
    this.hasLoops = loops.length > 0;
    this.mostCalls = Math.max(0, ...calls.map(({ length }) => length));
    this.mayStopEarly =
      this.callsFor(({ kind }) => kind === 'min') ||
      calls
        .flat()
        .some(
          ({ args }) => args.flatMap((arg) => (arg.kind === 'tuple' ? arg.parts : [arg])).filter(isShorter).length > 1,
        );
    this.continued = recursive ? newFunctionsPassed(this.bindings) : [];
    this.sizeGhosts = new SizeGhosts(this);
  }

  /** Whether an argument is a part of a value that was matched, or an integer that is counted on. */
  private shortening(): (arg: Core) => boolean {
    const parts = new Set(
      this.expressions.flatMap((e) => (e.kind === 'match' ? e.branches.flatMap(({ names }) => names) : [])),
    );
    return (arg) =>
      arg.kind === 'variable'
        ? arg.sort.kind === 'data' && parts.has(arg.name)
        : arg.kind === 'operate' && this.guards.steersRecursion;
  }

  /** Whether the type of a callee has a node that passes `test`. */
  callsFor(test: (node: Node) => boolean): boolean {
    return this.calleeTypes.some((type) => contains(type, test));
  }

  applies(operator: string): boolean {
    return this.expressions.some((e) => e.kind === 'operate' && e.operator === operator);
  }

  sizesOf(value: Term, wanted: Wanted): Size[] {
    const all = this.pool.sizesOf(value, wanted);
    const sizes = this.setting.prefersWritten ? this.pool.preferringWritten(all, this.calleeMeasures) : all;
    this.hasLeftOut ||= sizes.length < all.length;
    return sizes;
  }

  /** Names for ghosts, which must differ from every program variable. */
  ghostNames(enclosing: readonly Term[]): FreshNames {
    const bound = this.expressions.flatMap((e) => {
      if (e.kind === 'match') return e.branches.flatMap(({ names }) => names);
      return e.kind === 'fix' ? e.bindings.map(({ name }) => name) : 'name' in e ? [e.name] : [];
    });
    const own = this.definitions.map(({ name }) => name);
    return new FreshNames(
      [...bound, ...own, ...enclosing.map(({ label }) => label)],
      (name) => this.scopes.locals.find(name) !== undefined,
    );
  }

  /** The program variables in `scopes` that `expressions` use, also through the closures that they use. */
  valuesUsed({ context, locals }: Scopes, expressions: readonly Core[]): Term[] {
    const names = new Set(expressions.flatMap((e) => [...namesUsed(e)]));
    for (const name of names)
      for (const e of this.closures.get(name) ?? []) for (const used of namesUsed(e)) names.add(used);
    const values = [...names].flatMap((name) => (locals.find(name) ? (context.find(name) ?? []) : []));
    return values.filter((value): value is Term => value.sort !== undefined && value.sort.kind !== 'arrow');
  }

  /** The ghosts in scope that stand for costs. Names that the search makes up have a dot or a `%`. */
  ghostsIn({ context, locals }: Scopes): Term[] {
    const isGhost = ({ name, entry }: Context): boolean =>
      name !== undefined &&
      !/[.%]/.test(name) &&
      !locals.find(name) &&
      (entry?.sort === REAL || entry?.sort?.kind === 'mapping');
    return context
      .since(this.scopes.context)
      .filter(isGhost)
      .map(({ entry }) => entry as Term);
  }

  functionOf({ body, signature }: Definition): UntypedFunction {
    return {
      bound: body,
      written: signature?.type,
      captured: this.valuesUsed(this.scopes, [body]),
      ghosts: [],
      continued: this.continued,
    };
  }

  localFunctions(scopes: Scopes, bindings: readonly Binding[]): UntypedFunction[] {
    const bodies = bindings.map(({ bound }) => bound);
    const distances = bodies
      .flatMap((bound) => this.guards.variablesOf(bound))
      .filter((v) => scopes.context.find(v.label) === v);
    const captured = [...new Set([...this.valuesUsed(scopes, bodies), ...distances])];
    const ghosts = this.ghostsIn(scopes);
    const continued = newFunctionsPassed(bindings);
    return bodies.map((bound) => ({ bound, written: bound.binding?.signature, captured, ghosts, continued }));
  }

  /** The side conditions of the group at these types. They may use measures that the theory does not have yet. */
  sketch(members: Member[], oracle: Oracle, strategy: Strategy): Sketch {
    const holds = (context: Context, goal: Term): boolean => follows(this.pool.lemmas, context, goal, this.budget);
    return sketchGroup({ ...this.environment, holds, oracle }, this.scopes, members, this.recursive, strategy);
  }
}
