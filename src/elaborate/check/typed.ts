import type { Constructor, Term, Type } from '../../kernel/terms/node.js';
import type { Rational } from '../../kernel/terms/rational.js';
import type { Span } from '../../syntax/diagnostic.js';
import type { Literal } from '../../syntax/tree.js';
import type { Notes } from '../core.js';
import type { Frame } from '../lower/frame.js';
import type { Match } from '../matches/decision.js';
import { MADE_UP } from '../names.js';
import type { Variable } from '../scope/entries.js';
import { bool, type Instance, int, type MlType, string, type TypeVariable, unit, withHead } from '../types/ml-types.js';

/**
 * What checking gives and lowering takes: names are resolved, matches are decision trees, and every node has an ML
 * type. The types are final only when the whole top-level definition has been checked, which is why there are two passes.
 */
export type Typed = Located &
  (
    | { kind: 'literal'; literal: Literal }
    /** `given` are its `leading` arguments. A recursive call has none, and passes on its own. */
    | { kind: 'variable'; variable: Variable; instance?: Instance; given?: Typed[] }
    | { kind: 'tuple'; parts: Typed[] }
    | { kind: 'project'; index: number; tuple: Typed }
    | { kind: 'construct'; tag: Constructor; parts: Typed[] }
    /** `isField`: it makes the cell of a mutable field, which is no work beside that of building the record. */
    | { kind: 'operate'; operator: string; parts: Typed[]; isField?: boolean }
    /** Whether `tag` built the value, or with `negated`, whether it did not. */
    | { kind: 'is'; value: Typed; tag: Constructor; negated: boolean }
    /** `builtin`: it only stands for an operator that lacks operands, so calling it is no call. */
    | { kind: 'fun'; parameters: Variable[]; body: Typed; builtin?: boolean; isLazy?: boolean; loop?: 'for' | 'while' }
    | { kind: 'apply'; callee: Typed; operands: Typed[]; isForcing?: boolean }
    | { kind: 'if'; branches: { condition: Typed; body: Typed; at: Span }[]; otherwise: Typed }
    /** `leftFirst`: if the scrutinee is a tuple that is written out, OCaml evaluates its parts from the left. */
    | {
        kind: 'match';
        scrutinee: Typed;
        match: Match;
        cases: TypedCase<Typed>[];
        leftFirst?: boolean;
        isDefault?: boolean;
        /** What is evaluated if no case fits, in place of the usual failure. */
        otherwise?: Typed;
      }
    /** `areOperands`: the steps evaluate operands, so they go in the order that the language has for those. */
    | { kind: 'block'; steps: Step[]; result: Typed; areOperands?: boolean }
    | { kind: 'tick'; amount: Rational }
    /** With no `raised`, no handler can catch it. */
    | { kind: 'fail'; message: string; raised?: Typed }
    /** `text` names it, which is all there is to it in a program with no handlers. Otherwise it is `value`. */
    | { kind: 'exception'; text: string; value?: Typed }
    | { kind: 'try'; attempt: Typed; name: Variable; returned: Typed; caught: Variable; handler: Typed }
    | { kind: 'ghost'; callee: Typed; term: TypedTerm }
    | { kind: 'ascription'; value: Typed; stated: TypedType; typeAt: Span }
  );

interface Located {
  at: Span;
  type: MlType;
  proofSteps?: ((frame: Frame) => NonNullable<Notes['steps']>[0])[];
}

export type Step = { at: Span } & (
  | { kind: 'effect'; value: Typed }
  | { kind: 'let'; bound: Bound }
  | { kind: 'fix'; group: Bound[] }
  | { kind: 'destructure'; value: Typed; match: Match; leftFirst?: boolean }
);

export interface Bound {
  variable: Variable;
  value: Typed;
  signature?: TypedType;
}

export interface TypedCase<Body> {
  guard?: Body;
  body: Body;
}

export type TypedTerm = { at: Span } & (
  | { kind: 'variable'; variable: Variable }
  | { kind: 'call'; parts: TypedTerm[]; build: (parts: Term[], frame: Frame) => Term }
  | { kind: 'lambda'; parameter: Variable; body: TypedTerm }
  | { kind: 'all'; parameter: Variable; sort: (frame: Frame) => Type; body: TypedTerm }
  | { kind: 'match'; scrutinee: TypedTerm; match: Match; cases: TypedCase<TypedTerm>[] }
);

/** A type as it was written, with its costs. */
export interface TypedType {
  type: MlType;
  /** Whether it says more than `type` does. */
  statesCost: boolean;
  /** The ghosts that a function of this type can name, each with the arrow of `type` that it comes before. */
  ghosts: { ghost: Variable; arrow: MlType }[];
  build: (frame: Frame) => Type;
  /** The variables of a prefix `'a.` or `type a.`. */
  quantified?: Map<string, TypeVariable>;
}

export function newVariable(name: string, type: MlType, role: Variable['role'] = 'program'): Variable {
  return { kind: 'variable', name, type, parameters: [], instances: [], role };
}

export function use(variable: Variable, at: Span): Typed {
  return { kind: 'variable', variable, at, type: variable.type };
}

export function unitValue(at: Span): Typed {
  return { kind: 'tuple', parts: [], at, type: unit };
}

export function integerValue(value: bigint, at: Span): Typed {
  return { kind: 'literal', literal: { kind: 'integer', value, at }, at, type: int };
}

export function booleanValue(value: boolean, at: Span): Typed {
  return { kind: 'literal', literal: { kind: 'boolean', value, at }, at, type: bool };
}

export function stringValue(text: string, at: Span): Typed {
  return { kind: 'literal', literal: { kind: 'string', text, at }, at, type: string };
}

export function operation(operator: string, parts: Typed[], { at, type }: Located): Typed {
  return { kind: 'operate', operator, parts, at, type };
}

export function choice(condition: Typed, body: Typed, otherwise: Typed, { at, type }: Located): Typed {
  return { kind: 'if', branches: [{ condition, body, at }], otherwise, at, type };
}

export function block(steps: Step[], result: Typed, at: Span): Typed {
  return steps.length === 0 ? result : { kind: 'block', steps, result, at, type: result.type };
}

export function afterOperands(steps: Step[], result: Typed, at: Span): Typed {
  return steps.length === 0 ? result : { kind: 'block', steps, result, areOperands: true, at, type: result.type };
}

/** Something that stands for `value` and can be used any number of times. What evaluates it is added to `steps`. */
export function heldIn(steps: Step[], value: Typed): Typed {
  if (value.kind === 'variable' || value.kind === 'literal') return value;
  const variable = newVariable(MADE_UP, value.type);
  steps.push({ kind: 'let', bound: { variable, value }, at: value.at });
  return use(variable, value.at);
}

/** Evaluates the operands `values` once, for a `body` that may use each any number of times. */
export function sharing(values: Typed[], at: Span, body: (names: Typed[]) => Typed): Typed {
  const steps: Step[] = [];
  const names = values.map((value) => heldIn(steps, value));
  return afterOperands(steps, body(names), at);
}

/** Whether evaluating `expression` does no more than build a value, so that a `let` may generalise its type. */
export function isValue(expression: Typed): boolean {
  if (expression.kind === 'tuple' || expression.kind === 'construct') return expression.parts.every(isValue);
  if (expression.kind === 'variable') return !expression.given?.length;
  if (expression.kind === 'ghost') return isValue(expression.callee);
  if (expression.kind === 'ascription') return isValue(expression.value);
  return (
    expression.kind === 'literal' || expression.kind === 'fun' || (expression.kind === 'exception' && !expression.value)
  );
}

/** How many arguments `expression` takes before anything runs, as far as that is known. */
export function arityOf(expression: Typed): number {
  if (expression.kind === 'fun') return expression.isLazy ? 0 : expression.parameters.length;
  if (expression.kind === 'variable') return expression.variable.arity ?? 0;
  if (expression.kind === 'ghost') return arityOf(expression.callee);
  if (expression.kind === 'ascription') return arityOf(expression.value);
  return expression.kind === 'apply' ? Math.max(0, arityOf(expression.callee) - expression.operands.length) : 0;
}

/** `fun a b -> callee a b`, which is no call of its own. */
export function etaExpanded(callee: Typed, arity: number): Typed {
  const { at } = callee;
  const parameters: Variable[] = [];
  let { type } = callee;
  for (let arrow = withHead(type, '->'); arrow && parameters.length < arity; arrow = withHead(type, '->')) {
    parameters.push(newVariable(MADE_UP, arrow.parts[0]));
    type = arrow.parts[1];
  }
  if (parameters.length === 0) return callee;
  const body: Typed = { kind: 'apply', callee, operands: parameters.map((each) => use(each, at)), at, type };
  return { kind: 'fun', parameters, body, builtin: true, at, type: callee.type };
}
