import type { Span } from './diagnostic.js';

/**
 * The surface tree. Whatever can be long is a flat array: statements, `let`s in a row, `else if`s, list elements,
 * operands and arguments. So the tree is only as deep as the source is nested, which the parser limits.
 * Brackets, `begin … end`, attributes and comments leave no node, and a node's span leaves out brackets around it.
 */
export interface SourceFile {
  items: Item[];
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

export type Item =
  | { kind: 'let'; recursive: boolean; bindings: Binding[]; at: Span }
  | { kind: 'val'; name: Name; type: TypeExpression; at: Span }
  | { kind: 'type'; recursive: boolean; declarations: TypeDeclaration[]; at: Span }
  | { kind: 'measure'; measures: MeasureDeclaration[]; at: Span }
  | { kind: 'lemma'; name: Name; parameters: Parameter[]; fact: Expr; at: Span }
  /** `exception E = F` has an `alias` and no fields. */
  | { kind: 'exception'; declaration: ConstructorDeclaration; alias?: Path; at: Span }
  | { kind: 'external'; name: Name; type: TypeExpression; primitive: string; at: Span }
  | { kind: 'module'; name: Name; body: ModuleExpression; at: Span }
  | { kind: 'open' | 'include'; module: ModuleExpression; at: Span }
  /** A main expression. */
  | { kind: 'expression'; expression: Expr; at: Span }
  /** A class, a module type or `type t += …`: it binds no value and no module, but perhaps some constructors. */
  | (Unmodelled & { constructors: Name[] });

/** A signature on a module is dropped, and `sealed` says that there was one: it may hide some of the module's names. */
export type ModuleExpression =
  | { kind: 'structure'; items: Item[]; sealed?: boolean; at: Span }
  | { kind: 'path'; path: Path; sealed?: boolean; at: Span }
  | Unmodelled;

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
  /** A GADT or an extensible type. */
  | (Unmodelled & { constructors: Name[] });

/** The name may be `[]`, `::`, `()`, `true` or `false`. `C of { a : T }` has `record` and no `fields`. */
export interface ConstructorDeclaration {
  name: Name;
  fields: TypeExpression[];
  record?: FieldDeclaration[];
  at: Span;
}

export interface FieldDeclaration {
  name: Name;
  mutable: boolean;
  type: TypeExpression;
  at: Span;
}

export type TypeExpression =
  /** Without the quote. A prefix `'a 'b.` or `type a.` is dropped, and under `type a.` the name `a` is a variable. */
  | { kind: 'variable'; name: string; at: Span }
  | { kind: 'wildcard'; at: Span }
  /** Also `int`, `bool`, `unit`, `nat`, `cost` and `real`. */
  | { kind: 'named'; path: Path; arguments: TypeExpression[]; at: Span }
  | { kind: 'tuple'; parts: TypeExpression[]; at: Span }
  /** `-[needs => leaves]->`; a plain `->` has neither. */
  | { kind: 'arrow'; from: TypeExpression; needs?: Expr; leaves?: Expr; to: TypeExpression; at: Span }
  /** `(pattern : type | fact)`. The parser accepts it wherever a type may stand. */
  | { kind: 'binder'; pattern: Pattern; type: TypeExpression; fact?: Expr; at: Span }
  | { kind: 'forall'; ghosts: Ghost[]; body: TypeExpression; at: Span }
  | Unmodelled;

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
  /** `text` is the content, with escapes resolved. */
  | { kind: 'string' | 'char'; text: string; at: Span };

export type Pattern =
  | Literal
  | { kind: 'wildcard'; at: Span }
  | { kind: 'variable'; name: string; at: Span }
  /** With no parts it is `()`. */
  | { kind: 'tuple'; parts: Pattern[]; at: Span }
  /** `[]`, `[a; b]`, and with a `tail`, `a :: b :: tail`. */
  | { kind: 'list'; elements: Pattern[]; tail?: Pattern; at: Span }
  /** `C (a, b)` has a tuple as its argument. */
  | { kind: 'construct'; path: Path; argument?: Pattern; at: Span }
  /** `{ a; _ }` is `{ a = a }`. */
  | { kind: 'record'; fields: { path: Path; pattern: Pattern }[]; at: Span }
  | { kind: 'range'; low: string; high: string; at: Span }
  | { kind: 'or'; alternatives: Pattern[]; at: Span }
  | { kind: 'as'; pattern: Pattern; name: Name; at: Span }
  | { kind: 'typed'; pattern: Pattern; type: TypeExpression; at: Span }
  /** Also a labelled parameter. `names` are the variables that it binds. */
  | (Unmodelled & { names: Name[] });

/** A program's expression, or a term: a potential, a fact, a ghost argument or a measure's body. */
export type Expr =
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
  /** A prefix operator is an application too: `-x` applies `~-`, `-.x` applies `~-.`, and `!r` applies `!`. */
  | { kind: 'apply'; callee: Expr; arguments: (Expr | GhostArgument)[]; at: Span }
  /**
   * Operators of one precedence level in a row, with one operand more than operators: `a + b - c`, `a && b && c`,
   * `x |> f |> g`, `r := x`. In a term, `^` is the power, and binds tighter than `*`.
   */
  | { kind: 'infix'; groups: 'left' | 'right'; operands: Expr[]; operators: Name[]; at: Span }
  | { kind: 'fun'; parameters: Pattern[]; body: Expr; at: Span }
  | { kind: 'function'; cases: Case[]; at: Span }
  | { kind: 'match'; scrutinee: Expr; cases: Case[]; at: Span }
  /** `if a then b else if c then d else e` has two branches. */
  | { kind: 'if'; branches: { condition: Expr; body: Expr; at: Span }[]; otherwise?: Expr; at: Span }
  /** `a; let x = b in c; result`. What a statement binds is in scope in all that follow. */
  | { kind: 'block'; statements: Statement[]; result: Expr; at: Span }
  | { kind: 'typed'; expression: Expr; type: TypeExpression; at: Span }
  | { kind: 'assert'; condition: Expr; at: Span }
  /** The `?` of `-[?]->`; only ever a whole `needs` or `leaves`. */
  | { kind: 'hole'; at: Span }
  /** The argument `~name:value` has the label `~name:`. */
  | (Unmodelled & { labelled?: { label: string; value: Expr } });

export interface GhostArgument {
  kind: 'ghost';
  term: Expr;
  at: Span;
}

/** `e;`, or an item between `let` and `in`. `M.(e)` is `let open M in e`. */
export type Statement = Extract<Item, { kind: 'expression' | 'let' | 'module' | 'exception' | 'open' | 'include' }>;

export interface Case {
  pattern: Pattern;
  guard?: Expr;
  body: Expr;
  at: Span;
}
