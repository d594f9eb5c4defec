import type { Sense } from '../kernel/rules/senses.js';
import type { Expression } from '../kernel/terms/expression.js';
import type { Cases, Constructor, Datatype, Measure, Term, Type } from '../kernel/terms/node.js';
import type { Diagnostic, Span } from '../syntax/diagnostic.js';

/**
 * The core language: the kernel's expressions, with notes for the search.
 *
 * Every name that is bound in a definition (by `let`, `fix`, `fun`, a branch, or a signature's `forall`) differs from
 * the top-level names and from all others bound on the same path of evaluation, even once their scope has ended. Only
 * different branches of one `if` or `match` may repeat a name. A second `xs` is `xs'2`, a name made up for a pattern
 * starts with `_`, and only a `let` may bind `_` itself. In a term, the variable `x` is `variable('x', its sort)`.
 */
export type Core = Expression<Notes>;

export interface Notes {
  at: Span;
  /** The ML type. Each type variable in it belongs to an enclosing binding's `typeParameters`. */
  sort: Type;
  /** On a variable that was generalised: the sort for each of its binding's `typeParameters`, also in recursive calls. */
  typeArguments?: Type[];
  /** On the expression that a `let` or `fix` binds: what it generalises, and the local signature if it has one. */
  binding?: { typeParameters: Type[]; signature?: Type };
  /** What the source applies to this expression, innermost first: `e #t`, and `(e : T)` where `T` states a cost. */
  hints?: Hint[];
  /** The proof steps that are taken before it is evaluated. */
  steps?: { written: object; all: ProofStep[] }[];
  /** On an application that forces a lazy value, whose result a run remembers. */
  isForcing?: boolean;
  /** On the local function that inference makes of one of the library's sorts. */
  isSort?: boolean;
  /** On a match that gives an optional parameter its default. */
  isDefault?: boolean;
  /** On the recursive `fun` that a loop becomes. */
  loop?: 'for' | 'while';
  /** On the `fun` that a lazy value is. */
  isLazy?: boolean;
  /** On a `fun` that takes and returns the contents of cells: for each such parameter, where the result has its new value. */
  updates?: { name: string; index: number | undefined }[];
}

export type Hint = { kind: 'ghost'; term: Term; at: Span } | { kind: 'ascription'; type: Type; at: Span };

/** What a user tells the search to do. A citation's `premise` is what its lemma asks of those arguments. */
export type ProofStep =
  | { kind: 'assert'; fact: Term; at: Span }
  | { kind: 'cite'; lemma: string; displayName: string; types: Type[]; terms: Term[]; premise: Term; at: Span }
  | { kind: 'induction'; term: Term; at: Span }
  | { kind: 'if'; condition: Term; whenTrue: ProofStep[]; whenFalse: ProofStep[] };

/** The name of the real variable that stands for `?` in `-[?]->`. */
export const HOLE = '?';

/** Where a declaration comes from. Only the file's own are reported as claims; the others are there because it uses them. */
export type Origin = 'file' | 'opened' | 'prelude';

export interface Declared {
  /** Unique among the program's top-level definitions, or among its lemmas. */
  name: string;
  /** As the user knows it, such as `Invoice.total`. Shadowed definitions share it. */
  displayName: string;
  /** The name where it is defined. */
  at: Span;
  /** The whole top-level item that holds it, from its `let` or `lemma` on. */
  itemAt: Span;
  origin: Origin;
  /** Whether the source claims something of it, or of a function inside it. */
  isClaimed?: boolean;
  /** Made up by elaboration, as for a top-level pattern, so not a claim of its own. */
  synthetic?: boolean;
}

/** A `val`. `fact` is what `val x : (x : T | fact)` says of `variable(name, sort)`. With no `sense`, it is an upper bound. */
export interface Signature {
  type: Type;
  fact?: Term;
  sense?: Sense;
  at: Span;
}

export interface Definition extends Declared {
  /** Every type variable of `sort`. */
  typeParameters: Type[];
  sort: Type;
  /** Its upper claim, or else its first. The claims inside its body have the same sense. */
  signature?: Signature;
  /** Its claims of other senses. */
  moreSignatures?: Signature[];
  /** On the prover's copy of it for one sense, which has the `signature` of that sense, or none. */
  sense?: Sense;
  body: Core;
  /** In a functor's body: the values that it takes first, as the source names them, such as `Ord.compare`. */
  given?: string[];
  /** Whether no `val` at its place could state its type, as for what a functor's application defines. */
  isImplicit?: boolean;
  /** Whether it is the version of a user's function for callers that cannot say what its cells hold. */
  isTwin?: boolean;
  /** Whether OCaml evaluates some of its operands in another order than they are written in. */
  isReordered?: boolean;
  /** If it is code from outside the program, whose type needs no proof or is assumed. Then `body` only stands in. */
  foreign?: { kind: 'external' | 'assumption'; primitive: string };
  /** If it takes or returns the contents of cells, which its `sort` and its `signature` then show. */
  contents?: Contents;
  lostCells?: LostCell[];
}

/** A cell, by the way to it: from the parameter at a position, the result or a top-level value, through tuples and records. */
export interface PassedCell {
  root: number | 'result' | { name: string; sort: Type };
  steps: readonly { tag?: Constructor; index: number }[];
}

/**
 * After its own `arity` parameters, a function takes a `()` for each pair of cells that must be `distinct`, and then the
 * contents of those `given`. It returns a tuple of its own result, unless that is `()`, and of those `returned`.
 */
export interface Contents {
  arity: number;
  distinct: string[][];
  given: PassedCell[];
  returned: PassedCell[];
  plainSort: Type;
}

/** A cell that may steer a cost, and whose contents were not known where they were wanted. */
export interface LostCell {
  name: string | undefined;
  at: Span;
  /** The code that may have written it, and where it got a second name. */
  changedAt?: Span;
  sharedAt?: Span;
  isPassedTwice?: boolean;
}

/** For all `variables`, `fact`. What `nat` and `cost` say of a variable is a premise inside `fact`. */
export interface Lemma extends Declared {
  typeParameters: Type[];
  variables: Term[];
  fact: Term;
  steps?: Cases<ProofStep[]>;
}

/** A definition that uses, or calls one that uses, something that amor does not model. */
export interface Unsupported extends Declared {
  reason: Diagnostic;
  /** Where the trouble starts, if that is in something that it uses. */
  cause?: Diagnostic;
}

export type Declaration =
  /** `isImplicit`: the source has no name for them as they are, as for those of a functor's body. */
  | { kind: 'datatypes'; datatypes: Datatype[]; at: Span; origin: Origin; isImplicit?: boolean }
  | { kind: 'measures'; measures: Measure[]; name?: { text: string; at: Span }; at: Span; origin: Origin }
  | { kind: 'lemma'; lemma: Lemma }
  /** A group that is not recursive has one definition. In a recursive one, each body is a `fun`. */
  | { kind: 'definitions'; recursive: boolean; definitions: Definition[] }
  | { kind: 'unsupported'; definition: Unsupported };

/** A top-level value with a cell that holds functions, and the names of all the definitions that can reach it. */
export interface FunctionStore {
  store: Declared;
  users: ReadonlySet<string>;
}

export interface Source {
  /** As in a `Span`. */
  file: string;
  /** The module's name, with no path; empty for the file itself. */
  module: string;
  text: string;
}

export interface Program {
  metric: string;
  /** The file itself first. */
  sources: Source[];
  /** Each mentions only earlier ones. Datatypes, constructors and measures have unique names, each among its kind. */
  declarations: Declaration[];
  /** The file's own definitions and lemmas that were not selected, and that no selected one uses. */
  leftOut: Declared[];
  /** The definitions that may make a cell. The kernel gives a value among them one signature only. */
  stateful: ReadonlySet<string>;
  functionStores: FunctionStore[];
  warnings: Diagnostic[];
  /** A record is a datatype with one constructor. These are its fields' names, the first with its module. */
  recordLabels: Map<Constructor, string[]>;
  /** For each record, which of its fields are mutable, and so hold a cell. */
  mutableFields: Map<Constructor, boolean[]>;
  /** Each constructor's name before it was made unique: `Leaf` for `Leaf'2`. */
  writtenNames: Map<Constructor, string>;
  /** The datatypes whose real values are all cyclic, or of which amor knows nothing. No measure says anything of those. */
  unmeasurable: Set<Datatype>;
  /** Whether its calls of random functions have become draws, for an expected bound. */
  hasDraws?: boolean;
  /** The program as it was before state/ made values of what its cells hold, if it has any. Runs use this one, so it also has the top-level effects that nothing names. */
  plain?: Program;
}
