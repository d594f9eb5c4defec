import { check, checkSame } from '../refusal.js';
import { type Context, declare, lastFact } from '../terms/context.js';
import type { Expression } from '../terms/expression.js';
import { atLeast } from '../terms/facts.js';
import type { Term, Type } from '../terms/node.js';
import { variable } from '../terms/terms.js';
import { TRUE, ZERO } from '../terms/types.js';
import type { Choices, Goal, Judgment, Referee, Step } from './judgment.js';
import type { ConditionKind } from './purposes.js';
import { boundsBelow } from './senses.js';

/** The few phrases that many rules share. */

export function chosen<Key extends keyof Choices>(step: Step, key: Key): Choices[Key] {
  const value = (step as Partial<Choices>)[key];
  check(value !== undefined, `the step lacks its "${key}"`);
  return value as Choices[Key];
}

/** The goal's expression, which must be of a kind that the rule is about. */
export function about<Kind extends Expression['kind']>(goal: Goal, ...kinds: Kind[]): Expression & { kind: Kind } {
  const { kind } = goal.expression;
  checkSame(kind, kinds.includes(kind as Kind) ? kind : kinds[0], 'the rule is about another kind of expression');
  return goal.expression as Expression & { kind: Kind };
}

/** The goal of a premise that starts with the context and the potential that `previous` ended with. */
export function after(previous: Judgment, goal: Goal, expression: Expression): Goal {
  return { context: previous.context, locals: goal.locals, input: previous.output, reserve: goal.reserve, expression };
}

/** The judgment of a pre-value with no premises to thread. It is stated at potential 0, for TRelax to raise. */
export function atZero(goal: Goal, context: Context, subject: Term, type: Type): Judgment {
  checkSame(goal.input, ZERO, 'the rule starts from no potential');
  return { context, output: ZERO, subject, type, isValue: true };
}

/** Adds the step's fresh variable, of the sort of `type`, to `context`. */
export function named(step: Step, context: Context, type: Type): [Context, Term] {
  const result = variable(chosen(step, 'name'), type);
  return [declare(context, [result]), result];
}

export function covers(referee: Referee, context: Context, available: Term, needed: Term, kind: ConditionKind): void {
  referee.discharge({ context, goal: atLeast(available, needed), kind, sides: { available, needed } });
}

/** What is spent now must be in hand, in a sense that speaks of runs that have not ended. */
export function affords(referee: Referee, context: Context, available: Term, needed: Term, kind: ConditionKind): void {
  if (!boundsBelow(referee.sense)) covers(referee, context, available, needed, kind);
}

/** `stated` may stand for the potential `found`. Less is safe for a bound from above, and more for one from below. */
export function leaves(referee: Referee, context: Context, found: Term, stated: Term, kind: ConditionKind): void {
  if (referee.sense !== 'lower') covers(referee, context, found, stated, kind);
  if (boundsBelow(referee.sense)) covers(referee, context, stated, found, 'spent');
}

/** The goal's expression may raise here, with `available` in hand. */
export function mayRaise(referee: Referee, { reserve }: Goal, context: Context, available: Term): void {
  if (reserve) leaves(referee, context, available, reserve, 'raise');
}

export function checkEnsures(judgment: Judgment, fact: Term): void {
  if (fact !== TRUE) checkSame(lastFact(judgment.context), fact, 'the body does not end with the fact of its result');
}
