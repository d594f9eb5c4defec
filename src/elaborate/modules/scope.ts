import type { Constructor, Measure, Type } from '../../kernel/terms/node.js';
import type { Rational } from '../../kernel/terms/rational.js';
import type { Span } from '../../syntax/diagnostic.js';
import type { Typed } from '../check/typed.js';
import type { NotModelled } from '../errors.js';
import type { Data, Instance, MlType, TypeVariable, Variant } from '../types/ml-types.js';

export interface Variable {
  kind: 'variable';
  name: string;
  type: MlType;
  /** What its `let` generalises. */
  parameters: TypeVariable[];
  /** The instance at each use, until its definition has been checked. */
  instances: Instance[];
  /** `ghost`: it exists in terms alone, as a signature's binders and a measure's variables do. */
  role: 'program' | 'ghost';
  /** The value that a ghost shadows, which the program can still name. */
  hides?: Entry<'value'>;
  /** The name of a top-level definition in the core program. */
  global?: string;
  /** The number that it was defined as, if `tick` could spend it. */
  amount?: Rational;
  /** A record whose fields are read is taken apart once, where it is bound. */
  opened?: { tag: Constructor; fields: Variable[] };
}

/** A function that is no definition: each full application of it is expanded in place. */
export interface Builtin {
  kind: 'builtin';
  signature: (a: MlType, b: MlType) => { parameters: MlType[]; result: MlType };
  expand: (operands: Typed[], call: { at: Span; type: MlType }) => Typed;
}

/** `later` is a name of a signature that is not in scope yet. It is there to make a better message. */
export type Value = Variable | Builtin | { kind: 'tick' } | { kind: 'later'; role: 'binder' | 'ghost' };

export interface Exception {
  kind: 'exception';
  name: string;
  fields: MlType[];
}

export interface Field {
  kind: 'field';
  record: Variant;
  /** The field of an earlier record that has the same name. */
  hides?: Field | Excluded;
}

export interface Alias {
  parameters: TypeVariable[];
  type: MlType;
  statesCost: boolean;
  /** The type with its costs, at some type arguments. */
  at: (types: readonly Type[]) => Type;
}

export const SORT_NAMES = ['nat', 'cost', 'real'] as const;
export type SortName = (typeof SORT_NAMES)[number];

export type TypeName =
  | { kind: 'data'; data: Data }
  /** An alias is expanded on demand, since it may mention a later member of its group. */
  | { kind: 'alias'; expand: () => Alias }
  | { kind: 'sort'; name: SortName };

export interface MeasureName {
  kind: 'measure';
  typeParameters: TypeVariable[];
  parameters: MlType[];
  result: MlType;
  /** Set once the measure's group has been checked. */
  symbol?: Measure;
}

/** Something that amor does not model, and so does not model any use of. */
export interface Excluded {
  kind: 'excluded';
  why: NotModelled;
}

export interface Spaces {
  value: Value;
  constructor: Variant | Exception;
  field: Field;
  type: TypeName;
  measure: MeasureName;
  module: Namespace;
}

export type Space = keyof Spaces;
export type Entry<S extends Space> = Spaces[S] | Excluded;

/** What a module defines. */
export class Namespace {
  readonly kind = 'module';
  /** Whether the real module may have members that amor knows nothing of. */
  incomplete = false;
  /** Whether a signature may hide some of its members. */
  sealed = false;
  private readonly spaces = new Map<Space, Map<string, unknown>>();
  /** The latest first. */
  private readonly included: Namespace[] = [];

  get<S extends Space>(space: S, name: string): Entry<S> | undefined {
    let entry = this.spaces.get(space)?.get(name) as Entry<S> | undefined;
    for (const module of this.included) entry ??= module.get(space, name);
    return entry;
  }

  /** Members are not copied, since the prelude's are elaborated only when they are asked for. */
  include(module: Namespace): void {
    for (const [space, entries] of this.spaces) for (const name of module.names(space)) entries.delete(name);
    this.included.unshift(module);
    this.incomplete ||= module.incomplete;
    this.sealed ||= module.sealed;
  }

  set<S extends Space>(space: S, name: string, entry: Entry<S> | undefined): void {
    const entries = this.spaces.get(space) ?? new Map();
    this.spaces.set(space, entries.set(name, entry));
  }

  names(space: Space): string[] {
    const own = [...(this.spaces.get(space) ?? [])].filter(([, entry]) => entry).map(([name]) => name);
    return [...this.included.flatMap((module) => module.names(space)), ...own];
  }
}

/** Namespaces that shadow one another. What is bound goes into the last, which belongs to this scope alone. */
export class Scope {
  private readonly layers: Namespace[];
  private readonly undo: (() => void)[] = [];

  constructor(outer: readonly Namespace[]) {
    this.layers = [...outer, new Namespace()];
  }

  child(): Scope {
    return new Scope(this.layers);
  }

  find<S extends Space>(space: S, name: string): Entry<S> | undefined {
    return this.findDefined(space, name) ?? this.findBuiltIn(space, name);
  }

  /** Leaves out the first layer, the prelude, so that a file that needs nothing of it does not pay to read it. */
  findDefined<S extends Space>(space: S, name: string): Entry<S> | undefined {
    for (let i = this.layers.length - 1; i > 0; i--) {
      const entry = this.layers[i].get(space, name);
      if (entry) return entry;
    }
    return undefined;
  }

  findBuiltIn<S extends Space>(space: S, name: string): Entry<S> | undefined {
    return this.layers[0].get(space, name);
  }

  bind<S extends Space>(space: S, name: string, entry: Entry<S>): void {
    const layer = this.layers[this.layers.length - 1];
    const before = layer.get(space, name);
    this.undo.push(() => layer.set(space, name, before));
    layer.set(space, name, entry);
  }

  open(module: Namespace): void {
    this.layers.push(module, new Namespace());
    this.undo.push(() => this.layers.splice(-2));
  }

  /** Runs `task`, then forgets what it bound and opened. */
  nested<T>(task: () => T): T {
    const mark = this.undo.length;
    const result = task();
    while (this.undo.length > mark) this.undo.pop()?.();
    return result;
  }

  /** The innermost first. */
  names(space: Space): string[] {
    return this.layers.flatMap((layer) => layer.names(space)).reverse();
  }

  get incomplete(): boolean {
    return this.layers.some((layer) => layer.incomplete);
  }
}
