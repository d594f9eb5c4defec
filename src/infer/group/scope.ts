import type { Budget } from '../../arith/algebra/budget.js';
import { contains, variablesIn } from '../../arith/algebra/subterms.js';
import { measuresIn } from '../../arith/conditions/measures.js';
import { namesUsed, subexpressions } from '../../elaborate/children.js';
import type { Core, Definition } from '../../elaborate/core.js';
import type { Scopes } from '../../kernel/rules/control.js';
import type { Context } from '../../kernel/terms/context.js';
import { namesBoundBy } from '../../kernel/terms/expression.js';
import { type Measure, type Node, type Term, type Type, traverse } from '../../kernel/terms/node.js';
import { instantiate } from '../../kernel/terms/substitution.js';
import { REAL } from '../../kernel/terms/types.js';
import type { Environment } from '../../search/derive/environment.js';
import { isArray } from '../../search/terms/array-lengths.js';
import { hasCosts } from '../../search/terms/arrow-types.js';
import { plainType } from '../../search/terms/exact-types.js';
import { isSearchName } from '../../search/terms/made-up-names.js';
import { mentionsLength } from '../../search/terms/string-lengths.js';
import type { Binding } from '../code/calls.js';
import { newFunctionsPassed } from '../code/calls.js';
import { FreshNames } from '../code/names.js';
import type { Usage } from '../code/usage.js';
import type { MeasurePool } from '../sizes/measure-pool.js';
import type { Size } from '../sizes/size.js';
import type { Wanted } from '../sizes/wanted.js';

/** What a type asks of the lengths of the streams that it takes, and whether it states those of its results. */
export interface StreamMode {
  asks: 'nothing' | 'relative' | 'finite';
  gives: boolean;
}

/** What a group is inferred in. */
export interface Setting {
  environment: Environment;
  pool: MeasurePool;
  usage: Usage;
  scopes: Scopes;
  budget: Budget;
  /** Whether unlikely sizes are left out: derived ones of a value that the file has a measure for, and most in a loop. */
  isLean: boolean;
  streamMode: StreamMode;
  /** Whether its local functions may be copies of its callees, whose leftovers then need all the sizes that a bound has. */
  isJoint: boolean;
  isIntricate: boolean;
}

function weightsIn(type: Type): Term[] {
  const found: Term[] = [];
  traverse(type, (node) => {
    if (node.kind === 'lambda' && node.ground && node.loose === 0) found.push(node);
    return true;
  });
  return found;
}

/** The code of a top-level group, and the names, sizes and callees that it can see. */
export class GroupScope {
  readonly environment: Environment;
  readonly pool: MeasurePool;
  readonly usage: Usage;
  readonly scopes: Scopes;
  readonly budget: Budget;
  readonly streamMode: StreamMode;
  /** The ghosts that stand for the length of a stream, and for its step. */
  readonly streamLengths = new Set<Term>();
  readonly streamSteps = new Set<Term>();
  /** Whether being lean has left out a size. */
  hasLeftOut = false;
  /** Whether facts about all its minor sizes are known to be too much work. */
  isIntricate: boolean;
  readonly bindings: Binding[];
  readonly expressions: Core[];
  /** The places among the arguments at which a recursive call passes a function that it has built. */
  readonly continued: number[];
  /** The types of the earlier definitions that it mentions, and the measures in those. */
  readonly calleeTypes: Type[];
  readonly calleeMeasures: Set<Measure>;
  /** The functions of an element that its code gives as ghosts, as it does to follow an array. */
  private readonly weights: Term[];
  /** What each `let` or `fix` that binds a function binds it to. */
  private readonly closures = new Map<string, Core[]>();

  constructor(
    private readonly setting: Setting,
    readonly definitions: Definition[],
    readonly recursive: boolean,
  ) {
    this.environment = setting.environment;
    this.pool = setting.pool;
    this.usage = setting.usage;
    this.scopes = setting.scopes;
    this.budget = setting.budget;
    this.streamMode = setting.streamMode;
    this.isIntricate = setting.isIntricate;
    this.bindings = definitions.map(({ name, body }) => ({ name, bound: body }));
    this.expressions = definitions.flatMap(({ body }) => subexpressions(body));
    this.continued = recursive ? newFunctionsPassed(this.bindings) : [];
    const names = new Set(this.expressions.flatMap((e) => (e.kind === 'variable' ? [e.name] : [])));
    this.calleeTypes = [...names].flatMap((name) => this.typeOfCallee(name) ?? []);
    this.calleeMeasures = new Set(this.calleeTypes.flatMap((type) => [...measuresIn(type)]));
    const given = this.expressions.flatMap(({ hints = [] }) =>
      hints.flatMap((hint) => (hint.kind === 'ghost' ? [hint.term] : [])),
    );
    this.weights = [...new Set(given)].filter(({ kind, ground }) => kind === 'lambda' && ground);
    for (const type of this.calleeTypes.filter((each) => contains(each, isArray)))
      this.weights.push(...weightsIn(type));
    for (const e of this.expressions) {
      for (const { name, bound } of e.kind === 'let' ? [e] : e.kind === 'fix' ? e.bindings : []) {
        if (hasCosts(bound.sort)) this.closures.set(name, [...(this.closures.get(name) ?? []), bound]);
      }
    }
  }

  typeOfCallee(name: string, typeArguments?: Type[]): Type | undefined {
    const scheme = this.scopes.locals.find(name);
    const type = scheme && plainType(scheme.type);
    const fits = type && typeArguments?.length === scheme.typeParameters.length;
    return fits ? instantiate(type, scheme.typeParameters, typeArguments) : type;
  }

  /** Whether the type of a callee has a node that passes `test`. */
  callsFor(test: (node: Node) => boolean): boolean {
    return this.calleeTypes.some((type) => contains(type, test));
  }

  applies(operator: string): boolean {
    return this.expressions.some((e) => e.kind === 'operate' && e.operator === operator);
  }

  /** The pool's sizes, with those of strings only if they may matter here. */
  allSizesOf(value: Term, wanted: Wanted = {}): Size[] {
    const sizes = [
      ...this.pool.sizesOf(value, { ...wanted, isJoint: this.isJoint }),
      ...this.pool.weighted(value, this.weights),
    ];
    for (const symbol of this.calleeMeasures) if (symbol.rank) sizes.push(...this.pool.writtenSize(symbol, value));
    const keepsAll = this.usage.strings.includes(this.definitions);
    return keepsAll ? sizes : sizes.filter(({ term }) => !mentionsLength(term));
  }

  get isJoint(): boolean {
    return this.setting.isJoint;
  }

  get isLean(): boolean {
    return this.setting.isLean;
  }

  sizesOf(value: Term, wanted: Wanted): Size[] {
    const all = this.allSizesOf(value, wanted);
    const sizes = this.setting.isLean ? this.pool.preferringWritten(all, this.calleeMeasures) : all;
    this.hasLeftOut ||= sizes.length < all.length;
    return sizes;
  }

  /** Names for ghosts, which must differ from every program variable. */
  ghostNames(enclosing: readonly Term[]): FreshNames {
    const bound = this.expressions.flatMap((e) => (e.kind === 'variable' ? [e.name] : namesBoundBy(e)));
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
    // What a callee costs may depend on a top-level value that only its type mentions.
    for (const name of [...names]) {
      const type = this.scopes.locals.find(name)?.type;
      for (const { label } of type && !type.ground ? variablesIn(type) : []) names.add(label);
    }
    const values = [...names].flatMap((name) => (locals.find(name) ? (context.find(name) ?? []) : []));
    return values.filter((value): value is Term => value.sort !== undefined && value.sort.kind !== 'arrow');
  }

  /** The ghosts in scope that stand for costs. */
  ghostsIn({ context, locals }: Scopes): Term[] {
    const isGhost = ({ name, entry }: Context): boolean =>
      name !== undefined &&
      !isSearchName(name) &&
      !locals.find(name) &&
      (entry?.sort === REAL || entry?.sort?.kind === 'mapping');
    return context
      .since(this.scopes.context)
      .filter(isGhost)
      .map(({ entry }) => entry as Term);
  }
}
