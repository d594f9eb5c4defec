import type { Sense } from '../kernel/rules/senses.js';
import type { Span } from './diagnostic.js';

/**
 * The surface tree. Whatever can be long is a flat array: statements, `let`s in a row, `else if`s, list elements,
 * operands and arguments. So the tree is only as deep as the source is nested, which the parser limits.
 * Brackets, `begin … end`, attributes and comments leave no node, and a node's span leaves out brackets around it.
 */
export interface SourceFile<Each = Item> {
  items: Each[];
  /** Every `val` that claims something and every lemma, wherever it stands, so that none can go without a verdict. */
  claims: WrittenClaim[];
}

export type WrittenClaim = Extract<Item, { kind: 'val' | 'lemma' }> | WrittenSteps;

/** What `[@amor {| … |}]` holds on an expression: proof steps, which are taken before it is evaluated. */
export interface WrittenSteps {
  kind: 'steps';
  body: Expr;
  at: Span;
}

export interface Name {
  text: string;
  at: Span;
}

/** `List.map` has the modules `['List']` and the text `map`. An operator is named without brackets: `+`, `mod`, `@`. */
export interface Path extends Name {
  modules: string[];
}

/** OCaml that amor reads but does not model. `reason` is a noun phrase, such as "a `while` loop". */
export interface Unmodelled {
  kind: 'unsupported';
  reason: string;
  at: Span;
}

/** What a structure and a signature can both hold. */
export type Declaration =
  /**
   * In a structure it is a claim. In a signature it declares a value, and is a claim too if it states a cost. In one of the
   * standard library, the value may be absent, and `dependsOn` says what decides that.
   */
  | { kind: 'val'; name: Name; sense?: Sense; type: TypeExpression; dependsOn?: string; at: Span }
  /** `derived` are the words of a `[@@deriving …]` after it. */
  | { kind: 'type'; recursive: boolean; declarations: TypeDeclaration[]; derived?: string[]; at: Span }
  /** `exception E = F` has an `alias` and no fields. */
  | { kind: 'exception'; declaration: ConstructorDeclaration; alias?: Path; at: Span }
  | { kind: 'type-extension'; constructors: Name[]; at: Span }
  | { kind: 'external'; name: Name; type: TypeExpression; primitive: string; at: Span }
  | { kind: 'module-type'; name: Name; signature?: ModuleType; at: Span }
  | { kind: 'open'; module: ModuleExpression; at: Span }
  | { kind: 'class'; names: Name[]; isType: boolean; at: Span }
  /** What `[@@@amor {| … |}]` holds. */
  | { kind: 'claims'; items: Item[]; at: Span };

export type Item =
  | Declaration
  /** `hasAttribute`: OCaml then evaluates a tuple in another order. */
  | { kind: 'let'; recursive: boolean; bindings: Binding[]; hasAttribute?: boolean; at: Span }
  | { kind: 'measure'; measures: MeasureDeclaration[]; at: Span }
  | { kind: 'lemma'; name: Name; parameters: Parameter[]; fact: Expr; steps?: Expr; at: Span }
  /** `assume val M.f : T` */
  | { kind: 'assume'; path: Path; sense?: Sense; type: TypeExpression; at: Span }
  | { kind: 'module'; name: Name; body: ModuleExpression; at: Span }
  | { kind: 'recursive-modules'; modules: { name: Name; body: ModuleExpression }[]; at: Span }
  | { kind: 'include'; module: ModuleExpression; at: Span }
  /** A main expression. */
  | { kind: 'expression'; expression: Expr; at: Span }
  /** `let%test …`, which has an `item`, or `[%%ext …]`. */
  | { kind: 'extension'; item?: Item; at: Span }
  /** `#use "a.ml"` */
  | { kind: 'directive'; name: Name; at: Span };

export type SignatureItem =
  | Declaration
  | { kind: 'module'; name: Name; signature: ModuleType; at: Span }
  | { kind: 'include'; signature: ModuleType; at: Span }
  /** `type t := …` and `module M := …`: the name holds in the rest of the signature, and is no member of it. */
  | { kind: 'substitution'; item: SignatureItem; at: Span }
  | { kind: 'extension'; at: Span };

export type ModuleExpression =
  | { kind: 'structure'; items: Item[]; at: Span }
  | { kind: 'path'; path: Path; at: Span }
  /** `module F (X : S) (Y : T) = …` has two parameters. */
  | { kind: 'functor'; parameters: FunctorParameter[]; body: ModuleExpression; at: Span }
  /** The argument `()` is an empty structure. */
  | { kind: 'application'; functor: ModuleExpression; arguments: ModuleExpression[]; at: Span }
  | { kind: 'sealed'; module: ModuleExpression; signature: ModuleType; at: Span }
  | Unmodelled;

/** `()` is named `_`, and has an empty signature. */
export interface FunctorParameter {
  name: Name;
  signature: ModuleType;
}

export type ModuleType =
  | { kind: 'signature'; items: SignatureItem[]; at: Span }
  | { kind: 'path'; path: Path; at: Span }
  | { kind: 'functor'; parameter: FunctorParameter; result: ModuleType; at: Span }
  | { kind: 'with'; signature: ModuleType; constraints: ModuleConstraint[]; at: Span }
  /** `module type of M`, and what `module N = M` says of `N` in a signature, which is an alias. */
  | { kind: 'of-module'; module: ModuleExpression; isAlias: boolean; at: Span }
  | Unmodelled;

/** With `:=`, it `removes` the name from the signature. */
export type ModuleConstraint = { path: Path; removes: boolean } & (
  | { kind: 'type'; declaration: TypeDeclaration }
  | { kind: 'module'; module: ModuleExpression }
  | { kind: 'signature'; signature: ModuleType }
);

/**
 * `let f x y : T = e` has the pattern `f`, no `type`, and the value `fun x y -> (e : T)`.
 * `let p : T = e` has a `type`, which is how a local signature is written.
 */
export interface Binding {
  pattern: Pattern;
  type?: TypeExpression;
  value: Expr;
  at: Span;
}

/** `(x y : T)` gives two of these. In a measure the pattern may be any, and the type may be left out. */
export interface Parameter {
  pattern: Pattern;
  type?: TypeExpression;
  at: Span;
}

export interface MeasureDeclaration {
  name: Name;
  parameters: Parameter[];
  resultType?: TypeExpression;
  body: Expr;
  at: Span;
}

/** An alias has only a `manifest`, a re-export such as `type 'a t = 'a list = [] | …` has both, an abstract type neither. */
export interface TypeDeclaration {
  name: Name;
  /** Without the quote; `_` for one that has no name. */
  parameters: Name[];
  manifest?: TypeExpression;
  definition?: TypeDefinition;
  at: Span;
}

export type TypeDefinition =
  | { kind: 'variant'; constructors: ConstructorDeclaration[]; at: Span }
  | { kind: 'record'; fields: FieldDeclaration[]; at: Span }
  | { kind: 'extensible'; at: Span };

/** The name may be `[]`, `::`, `()`, `true` or `false`. `C of { a : T }` has `record` and no `fields`. */
export interface ConstructorDeclaration {
  name: Name;
  fields: TypeExpression[];
  record?: FieldDeclaration[];
  /** The type that a constructor of a GADT says that it builds. */
  result?: TypeExpression;
  at: Span;
}

export interface FieldDeclaration {
  name: Name;
  mutable: boolean;
  type: TypeExpression;
  at: Span;
}

export type TypeExpression =
  /** Without the quote. After `type a.` or `(type a)`, the name `a` is a variable too. */
  | { kind: 'variable'; name: string; at: Span }
  /** `'a 'b. T` or `type a b. T` */
  | { kind: 'polymorphic'; variables: Name[]; body: TypeExpression; at: Span }
  /** A polymorphic variant. Each tag has its backquote, and at most one field. `isExact`: it has no `<` or `>`. */
  | { kind: 'tags'; tags: ConstructorDeclaration[]; inherited: TypeExpression[]; isExact: boolean; at: Span }
  | { kind: 'wildcard'; at: Span }
  /** Also `int`, `bool`, `unit`, `nat`, `cost` and `real`. */
  | { kind: 'named'; path: Path; arguments: TypeExpression[]; at: Span }
  | { kind: 'tuple'; parts: TypeExpression[]; at: Span }
  /** `-[needs => leaves]->`; a plain `->` has neither. */
  | { kind: 'arrow'; label?: Label; from: TypeExpression; needs?: Expr; leaves?: Expr; to: TypeExpression; at: Span }
  /** `type[cost]`, `type[cost, length]` or `type[cost, length, step]` */
  | { kind: 'charged'; type: TypeExpression; charges: Expr[]; at: Span }
  /** `(pattern : type | fact)`. The parser accepts it wherever a type may stand. */
  | { kind: 'binder'; pattern: Pattern; type: TypeExpression; fact?: Expr; at: Span }
  | { kind: 'forall'; ghosts: Ghost[]; body: TypeExpression; at: Span }
  | Unmodelled;

/** `~name` or `?name`. */
export type Label = `${'~' | '?'}${string}`;

export interface Ghost {
  name: Name;
  type: TypeExpression;
  fact?: Expr;
  at: Span;
}

export type Literal =
  | { kind: 'integer'; value: bigint; at: Span }
  /** Written with a point or an exponent. `text` has no `_`, and its exact value is the fraction, not in lowest terms. */
  | { kind: 'decimal'; text: string; numerator: bigint; denominator: bigint; at: Span }
  | { kind: 'boolean'; value: boolean; at: Span }
  /** `text` is the content with escapes resolved, one character for each byte. */
  | { kind: 'string' | 'char'; text: string; at: Span };

export type Pattern =
  | Literal
  | { kind: 'wildcard'; at: Span }
  | { kind: 'variable'; name: string; at: Span }
  /** With no parts it is `()`. */
  | { kind: 'tuple'; parts: Pattern[]; at: Span }
  /** `[]`, `[a; b]`, and with a `tail`, `a :: b :: tail`. */
  | { kind: 'list'; elements: Pattern[]; tail?: Pattern; at: Span }
  /** `C (a, b)` has a tuple as its argument. A polymorphic variant's tag has its backquote. */
  | { kind: 'construct'; path: Path; argument?: Pattern; at: Span }
  /** `{ a; _ }` is `{ a = a }`. */
  | { kind: 'record'; fields: { path: Path; pattern: Pattern }[]; at: Span }
  | { kind: 'range'; low: string; high: string; at: Span }
  | { kind: 'or'; alternatives: Pattern[]; at: Span }
  | { kind: 'as'; pattern: Pattern; name: Name; at: Span }
  | { kind: 'typed'; pattern: Pattern; type: TypeExpression; at: Span }
  | { kind: 'lazy' | 'exception'; pattern: Pattern; at: Span }
  | { kind: 'array'; elements: Pattern[]; at: Span }
  /** `M.(pattern)` */
  | { kind: 'open'; module: ModuleExpression; pattern: Pattern; at: Span }
  /** `names` are the variables that it binds. */
  | (Unmodelled & { names: Name[] });

/** A program's expression, or a term: a potential, a fact, a ghost argument or a measure's body. */
export type Expr = Form & { steps?: WrittenSteps[] };

type Form =
  /** A minus sign before a number is part of it: `-1`, `(-0.5)`. */
  | Literal
  /** Also `tick`, `Raml.tick`, `failwith`, `raise`, `not`, `ref`, and an operator in brackets. */
  | { kind: 'variable'; path: Path; at: Span }
  | { kind: 'construct'; path: Path; argument?: Expr; at: Span }
  /** With no parts it is `()`. */
  | { kind: 'tuple'; parts: Expr[]; at: Span }
  /** `[]`, `[a; b]`, and with a `tail`, `a :: b :: tail`. */
  | { kind: 'list'; elements: Expr[]; tail?: Expr; at: Span }
  /** `{ a }` is `{ a = a }`; `{ base with … }`. */
  | { kind: 'record'; base?: Expr; fields: { path: Path; value: Expr }[]; at: Span }
  | { kind: 'field'; record: Expr; path: Path; at: Span }
  /** As in OCaml, `-x` applies `~-`, `!r` applies `!`, `a.(i)` applies `Array.get`, and `s.[i]` applies `String.get`. */
  | { kind: 'apply'; callee: Expr; arguments: Argument[]; at: Span }
  /**
   * Operators of one precedence level in a row, with one operand more than operators: `a + b - c`, `a && b && c`,
   * `x |> f |> g`, `r := x`. In a term, `^` is the power, and binds tighter than `*`.
   */
  | { kind: 'infix'; groups: 'left' | 'right'; operands: Expr[]; operators: Name[]; at: Span }
  | { kind: 'fun'; parameters: (Pattern | LabelledParameter)[]; body: Expr; at: Span }
  | { kind: 'function'; cases: Case[]; at: Span }
  | { kind: 'match' | 'try'; scrutinee: Expr; cases: Case[]; at: Span }
  /** `if a then b else if c then d else e` has two branches. */
  | { kind: 'if'; branches: { condition: Expr; body: Expr; at: Span }[]; otherwise?: Expr; at: Span }
  /** `a; let x = b in c; result`. What a statement binds is in scope in all that follow. */
  | { kind: 'block'; statements: Statement[]; result: Expr; at: Span }
  | { kind: 'typed'; expression: Expr; type: TypeExpression; at: Span }
  | { kind: 'assert'; condition: Expr; at: Span }
  /** The `?` of `-[?]->`; only ever a whole `needs` or `leaves`. */
  | { kind: 'hole'; at: Span }
  /** `let* p = a and* q = b in body` */
  | { kind: 'bind'; bindings: (Binding & { operator: Name })[]; body: Expr; at: Span }
  | { kind: 'coerce'; expression: Expr; type: TypeExpression; at: Span }
  | { kind: 'lazy'; body: Expr; at: Span }
  | { kind: 'array'; elements: Expr[]; at: Span }
  /** `record.path <- value` */
  | { kind: 'set-field'; record: Expr; path: Path; value: Expr; at: Span }
  | ({ kind: 'while'; condition: Expr; body: Expr; at: Span } & LoopClaims)
  | ({ kind: 'for'; counter: Pattern; first: Expr; last: Expr; isDown: boolean; body: Expr; at: Span } & LoopClaims)
  /** `forall (x : T). fact`, in a term. */
  | { kind: 'all'; variables: Ghost[]; body: Expr; at: Span }
  /** `new q`, in a term: `q` as it is after the call. */
  | { kind: 'new'; operand: Expr; at: Span }
  | Unmodelled;

/** What holds, and what is in hand, each time that a loop is about to decide whether to go on. */
export interface LoopClaims {
  invariant?: Expr;
  potential?: Expr;
}

export type Argument = Expr | GhostArgument | { kind: 'labelled'; label: Label; value: Expr; at: Span };

export interface LabelledParameter {
  kind: 'labelled';
  label: Label;
  pattern: Pattern;
  fallback?: Expr;
  at: Span;
}

export interface GhostArgument {
  kind: 'ghost';
  term: Expr;
  at: Span;
}

/** `e;`, or an item between `let` and `in`. `M.(e)` is `let open M in e`. */
export type Statement = Extract<Item, { kind: 'expression' | 'let' | 'module' | 'exception' | 'open' }>;

export interface Case {
  pattern: Pattern;
  guard?: Expr;
  body: Expr;
  at: Span;
}
