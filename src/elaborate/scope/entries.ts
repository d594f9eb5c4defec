import type { Theorem } from '../../kernel/logic/theory.js';
import type { Constructor, Measure, Term, Type } from '../../kernel/terms/node.js';
import type { Rational } from '../../kernel/terms/rational.js';
import type { Diagnostic, Span } from '../../syntax/diagnostic.js';
import type { Argument, FunctorParameter, ModuleExpression, ModuleType, Name } from '../../syntax/tree.js';
import type { Checker } from '../check/checker.js';
import type { Typed, TypedType } from '../check/typed.js';
import type { Origin } from '../core.js';
import type { NotModelled } from '../errors.js';
import type { Names } from '../names.js';
import type { Data, Instance, MlType, Rigid, TypeVariable, Variant } from '../types/ml-types.js';
import type { Namespace } from './namespace.js';
import type { Scope } from './scope.js';

/** What a name can stand for. */

/** A type that holds for all types in the place of `parameters`. */
export interface Scheme {
  parameters: TypeVariable[];
  type: MlType;
}

export interface Variable extends Scheme {
  kind: 'variable';
  name: string;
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
  /** Its value, if that is an integer which follows from constants alone. */
  integer?: bigint;
  /** How many arguments it takes before it does anything, if it is bound to a `fun`. */
  arity?: number;
  /** A record whose fields are read is taken apart once, where it is bound. */
  opened?: { tag: Constructor; fields: Variable[] };
  /** In a functor's body: the further parameters that it takes first. */
  leading?: Variable[];
}

/** A function that is no definition: each full application of it is expanded in place. */
export interface Builtin {
  kind: 'builtin';
  signature: (a: MlType, b: MlType) => { parameters: MlType[]; result: MlType };
  expand: (operands: Typed[], call: { at: Span; type: MlType }) => Typed;
  /** The kernel's operator that it is, or `ignore`. */
  operator?: string;
  /** `&&` and `||` may skip an operand, and `|>` evaluates its left one first. */
  order?: 'short-circuit' | 'left-first';
  /** For `|>` and `@@`: the position of the operand that they apply to the other. */
  calls?: number;
}

/** A function that takes a format. Its type depends on that operand, which is taken out if it is a literal. */
export interface Printer {
  kind: 'printer';
  specialised: (checker: Checker, operands: Argument[]) => Builtin;
}

/** A value that differs between applications of a functor: a member of its parameter, or one that its body computes. */
export interface Supplied extends Scheme {
  kind: 'supplied';
  /** Such as `Ord.compare`. */
  name: string;
  /** Its type with costs, if the parameter's signature states any. */
  stated?: TypedType;
}

/** A definition of a functor's body, with the types and the `leading` arguments of one application. */
export interface Applied {
  kind: 'applied';
  variable: Variable;
  types: Instance;
  given: Entry<'value'>[];
}

/** A value seen through a signature, which may give it a narrower type. `val` makes a built-in an ordinary function. */
export interface Sealed {
  kind: 'sealed';
  value: Entry<'value'>;
  isExternal: boolean;
  /** Gives nothing if amor cannot model the type. */
  scheme?: () => Scheme | undefined;
}

/** `later` is a name of a signature that is not in scope yet. It is there to make a better message. */
export type Value =
  | Variable
  | Builtin
  | Printer
  | Supplied
  | Applied
  | Sealed
  | { kind: 'tick' }
  | { kind: 'later'; role: 'binder' | 'ghost' };

export interface Exception {
  kind: 'exception';
  name: string;
  fields: MlType[];
  /** In a program with handlers: the value that tells it from all others. */
  identity?: Entry<'value'>;
}

export interface Field {
  kind: 'field';
  record: Variant;
  /** The field of an earlier record that has the same name. */
  hides?: Field | Excluded;
}

export interface Alias extends Scheme {
  statesCost: boolean;
  /** What stands for each type of a functor's parameter that it mentions. */
  outer: MlType[];
  /** The type with its costs, at types for its `parameters` and then for `outer`. */
  at: (types: readonly Type[]) => Type;
}

export const SORT_NAMES = ['nat', 'cost', 'real'] as const;
export type SortName = (typeof SORT_NAMES)[number];

export type TypeName =
  | { kind: 'data'; data: Data }
  /** An alias is expanded on demand, since it may mention a later member of its group. */
  | { kind: 'alias'; expand: () => Alias }
  /** One whose values a program can pass on, but neither build nor look into. */
  | { kind: 'opaque'; name: string }
  | { kind: 'sort'; name: SortName };

export interface MeasureName {
  kind: 'measure';
  typeParameters: TypeVariable[];
  parameters: MlType[];
  result: MlType;
  /** Set once the measure's group has been checked. */
  symbol?: Measure;
  /** If it reads a cell, which no measure of the kernel can: its body, to be put wherever it is used. */
  expansion?: Term;
  /** If it is no measure, but a lemma that a proof step can cite. */
  lemma?: Theorem & { name: string; premise: Term };
}

/** Something that amor does not model, and so does not model any use of. */
export interface Excluded {
  kind: 'excluded';
  why: NotModelled;
  /** Whether `why` is about the name itself, and not about a definition elsewhere. */
  isDirect?: boolean;
  /** If it is an external, which an assumption can still give a type. */
  external?: External;
}

export interface External {
  primitive: string;
  /** As it is declared, if amor models that. */
  type?: MlType;
  /** The name that the core program has for it already. */
  global?: string;
}

/** What checking needs to know of the file that it is in. */
export interface Unit {
  /** The file's full name as a module, such as `['Util']`, or `['Shop', 'Util']` in a wrapped library. */
  path: string[];
  /** What the names that it defines start with: `Util.`, or nothing in the main file. */
  prefix: string;
  origin: Origin;
  /** In an OCaml file, code that the .amor language forbids is only unsupported. */
  isOcaml: boolean;
  /** Whether no metric counts its code, as for the parts of the prelude that stand for one step of OCaml's. */
  isUncharged?: boolean;
  /** The module that another file or the prelude has under `name`. `opening` says that an `open` asks for it. */
  findModule(name: Name, opening: boolean): Entry<'module'> | undefined;
  /** The groups of polymorphic variants' tags that the file uses together. Each says which of its tags have a field. */
  tagGroups(): ReadonlyMap<string, boolean>[];
  /** Only the file itself is warned about. */
  warn?: (warning: Diagnostic) => void;
}

/** Where a piece of syntax was written, for when it is elaborated later. */
export interface Place {
  scope: Scope;
  unit: Unit;
}

/** A module type. It has no `written` if it is abstract. */
export interface Signature extends Place {
  kind: 'signature';
  written?: ModuleType;
}

export interface Functor extends Place {
  kind: 'functor';
  parameters: FunctorParameter[];
  body: ModuleExpression;
  /** Its body, elaborated once for all arguments, if applications can share that. */
  generic?: Generic;
}

/** A functor seen through a signature. */
export interface SealedFunctor extends Place {
  kind: 'sealed-functor';
  functor: Entry<'module'>;
  written: ModuleType & { kind: 'functor' };
  /** The arguments that it has been given so far. */
  pending?: Entry<'module'>[];
}

/** A functor's body with its parameters left open. */
export interface Generic {
  /** What each argument must fill. `path` starts with the parameter's position. */
  types: { path: [number, ...string[]]; variable: Rigid }[];
  values: { path: [number, ...string[]]; value: Supplied }[];
  /** Keeps the names of those types apart, also from those of the functors around it. */
  typeNames: Names;
  /** What each application computes anew, in order. */
  computed: { value: Supplied; from: Entry<'value'>; name: Name }[];
  /** Why amor cannot tell what an application costs, if it cannot. */
  unmodelled?: NotModelled;
  result?: Entry<'module'>;
  /** It is not, if a type of a parameter has parameters or constructors of its own. */
  isShareable: boolean;
}

export interface Spaces {
  value: Value;
  constructor: Variant | Exception;
  field: Field;
  type: TypeName;
  measure: MeasureName;
  module: Namespace | Functor | SealedFunctor;
  signature: Signature;
}

export type Space = keyof Spaces;
export type Entry<S extends Space> = Spaces[S] | Excluded;

/** `value` without the signatures that it is seen through. */
export function unsealed(value: Entry<'value'> | undefined): Exclude<Entry<'value'>, Sealed> | undefined {
  return value?.kind === 'sealed' ? unsealed(value.value) : value;
}
