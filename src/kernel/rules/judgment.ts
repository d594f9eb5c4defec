import type { Theory } from '../logic/theory.js';
import type { Witness } from '../logic/witness.js';
import type { Context, Scope } from '../terms/context.js';
import type { Expression } from '../terms/expression.js';
import type { Cases, Node, Term, Type } from '../terms/node.js';
import type { ConditionKind } from './purposes.js';
import type { Sense } from './senses.js';

/** A type that holds for all types in place of `typeParameters`. */
export interface Scheme {
  typeParameters: readonly Type[];
  type: Type;
  /** Of a top-level signature: the sense of its arrows. An external has none, since it is free in each. */
  sense?: Sense;
}

/** `subject` stands for a program variable's value, if a term can. A top-level one may have been proved at `others` too. */
export interface Local extends Scheme {
  subject: Term | undefined;
  others?: Scheme[];
}

/** The program variables that an expression may use. */
export type Locals = Scope<Local>;

/** What a rule is given of `Ω | Γ | f ⊢ e : [g]_t T`: Γ, f and e, and the reserve. */
export interface Goal {
  context: Context;
  locals: Locals;
  input: Term;
  /** Under a handler: what must still be in hand if e raises. Then its net cost up to the raise is at most f - reserve. */
  reserve: Term | undefined;
  expression: Expression;
}

/** What a rule works out: Γ followed by Ω, then g, t and T. */
export interface Judgment {
  context: Context;
  output: Term;
  subject: Term;
  type: Type;
  /** Whether e is a pre-value, which cannot tick. */
  isValue: boolean;
}

/** What a step may choose, where its rule cannot work it out. */
export interface Choices {
  /** A fresh variable for the result. */
  name: string;
  /** A fresh ghost. */
  ghost: string;
  type: Type;
  types: Type[];
  term: Term;
  terms: Term[];
  /** Where each range of a draw's outcomes ends. */
  cuts: Term[];
  variables: Term[];
  /** A term for each of `variables`, or null to leave it arbitrary. */
  values: (Term | null)[];
  schemes: Scheme[];
  /** Which of a variable's other signatures to use, from 0. */
  signature: number;
  cases: Cases<null>;
}

/** Line and column of the start, then of the end. */
export type Position = readonly [number, number, number, number];

/** One application of a rule. */
export interface Step extends Partial<Choices> {
  rule: string;
  premises: Step[];
  /** The terms put for ghosts, in the order in which the rule asks for them. */
  ghosts: Term[];
  /** One for each side condition that is not plainly `true`, in the order in which the rule states them. */
  witnesses: Witness[];
  at: Position;
  /** Its place in the certificate's table of steps. */
  index?: number;
}

/** `context ⊨ goal` */
export interface Condition {
  context: Context;
  goal: Term;
  kind: ConditionKind;
  /** The name of the ghost, if it is about one. */
  ghost?: string;
  /** Where the goal is `available ≥ needed`, its two sides. */
  sides?: { available: Term; needed: Term };
}

/** What a rule asks of whoever applies it. The verifier checks each request; the search collects them. */
export interface Referee {
  theory: Theory;
  sense: Sense;
  inScope(context: Context, ...nodes: Node[]): void;
  discharge(condition: Condition): void;
  /** The term to put for the ghost of the `forall` type. */
  ghost(context: Context, type: Type): Term;
}

/** A rule with premises yields their goals and is sent their judgments, so that no call is as deep as the proof. */
export type Deduction = Generator<Goal[], Judgment, Judgment[]>;

export type Rule = (step: Step, goal: Goal, referee: Referee) => Judgment | Deduction;
