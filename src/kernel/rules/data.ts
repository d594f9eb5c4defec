import { spend } from '../limits.js';
import { check, checkSame } from '../refusal.js';
import { integer } from '../terms/arithmetic.js';
import { lengthFact } from '../terms/charges.js';
import { assume } from '../terms/context.js';
import type { Expression } from '../terms/expression.js';
import { equal, truth } from '../terms/facts.js';
import type { Term, Type } from '../terms/node.js';
import { ANY, LENGTH_OPERATORS, OPERATORS, type Operator } from '../terms/operators.js';
import { instantiate } from '../terms/substitution.js';
import { construct, fieldTypes, project, stringLength, tuple } from '../terms/terms.js';
import { BOOL, base, erase, INT, isArrow, product, reaches, TRUE } from '../terms/types.js';
import type { Deduction, Goal, Judgment, Referee, Step } from './judgment.js';
import { about, after, atZero, chosen, mayRaise, named } from './support.js';

/** The rules for variables and plain data. */

/**
 *  x : T in Γ    σ instantiates its generalised type variables
 *  ───────────────────────────────────────────────────────────
 *                 · | Γ | 0 ⊢ x : [0]_x Tσ
 *
 * A generalised variable has no one sort, so unless a term says what it is, each use names it afresh in Ω. So does a
 * use at one of its other signatures.
 *
 * A signature of another sense serves only if T leads to no arrow, since only arrows read differently. So each function
 * that a derivation can call, even from a cell or an exception, is external or was derived or assumed in its sense.
 */
export function TVar(step: Step, goal: Goal, referee: Referee): Judgment {
  const { name } = about(goal, 'variable');
  const local = goal.locals.find(name);
  check(local && name !== '_', `${name} is not a program variable here`);
  const types = step.types ?? [];
  referee.inScope(goal.context, ...types);
  const scheme = step.signature === undefined ? local : local.others?.[step.signature];
  check(scheme, `${name} has no such signature`);
  const isAlien = scheme.sense !== undefined && scheme.sense !== referee.sense && reaches([scheme.type], isArrow);
  check(!isAlien, `this signature of ${name} has another sense`);
  const type = instantiate(scheme.type, scheme.typeParameters, types);
  if (!local.subject || scheme !== local) return atZero(goal, ...named(step, goal.context, type), type);
  return atZero(goal, goal.context, instantiate(local.subject, local.typeParameters, types), type);
}

/** · | Γ | 0 ⊢ n : [0]_n int, and booleans alike. A string, character or float is a fresh variable of Ω. */
export function TInt(step: Step, goal: Goal): Judgment {
  const literal = about(goal, 'integer', 'boolean', 'opaque');
  if (literal.kind === 'integer') return atZero(goal, goal.context, integer(literal.value), INT);
  if (literal.kind === 'boolean') return atZero(goal, goal.context, truth(literal.value), BOOL);
  return atZero(goal, ...named(step, goal.context, base(literal.base)), base(literal.base));
}

interface Operands extends Pick<Judgment, 'context' | 'output' | 'isValue'> {
  subjects: Term[];
  types: Type[];
}

/** Premises for `parts`, threaded from left to right. */
export function* inTurn(goal: Goal, parts: Expression[]): Generator<Goal[], Operands, Judgment[]> {
  const done: Judgment[] = [];
  for (const expression of parts) {
    const previous = done.at(-1);
    done.push(...(yield [previous ? after(previous, goal, expression) : { ...goal, expression }]));
  }
  return {
    context: done.at(-1)?.context ?? goal.context,
    output: done.at(-1)?.output ?? goal.input,
    isValue: done.every((part) => part.isValue),
    subjects: done.map((part) => part.subject),
    types: done.map((part) => part.type),
  };
}

export function checkOperands(found: Type[], expected: Type[]): void {
  checkSame(found.length, expected.length, 'the number of operands is wrong');
  for (let i = 0; i < found.length; i++) checkSame(found[i], expected[i], 'an operand has the wrong type');
}

/**
 *  Ω₁ | Γ | f ⊢ e₁ : [g₁]_t₁ T₁    Ω₂ | Γ,Ω₁ | g₁ ⊢ e₂ : [g₂]_t₂ T₂
 *  ────────────────────────────────────────────────────────────────  at any width
 *         Ω₁,Ω₂ | Γ | f ⊢ (e₁, e₂) : [g₂]_(t₁,t₂) T₁ * T₂
 */
export function* TPair(_: Step, goal: Goal): Deduction {
  const { context, output, isValue, subjects, types } = yield* inTurn(goal, about(goal, 'tuple').parts);
  return { context, output, isValue, subject: tuple(subjects), type: product(types) };
}

/** Arguments as in TPair, at the constructor's types. The subject is C(t₁, …, tₙ). A stream must have room for it. */
export function* TCons(step: Step, goal: Goal, referee: Referee): Deduction {
  const { tag, parts } = about(goal, 'construct');
  const { context, output, isValue, subjects, types } = yield* inTurn(goal, parts);
  const type = chosen(step, 'type');
  referee.inScope(context, type);
  checkOperands(types, fieldTypes(tag, type));
  referee.discharge({ context, goal: lengthFact(tag, type), kind: 'length' });
  return { context, output, isValue, subject: construct(tag, type, subjects), type };
}

/**
 * Operands as in TPair. The subject is op(t₁, t₂), or a fresh variable where the logic has no such term. A division
 * returns only if its divisor is not 0, so Ω may say that. Any operator may raise but one that has a term and no such fact.
 */
export function TOp(step: Step, goal: Goal, referee: Referee): Deduction {
  return operate(step, goal, referee, OPERATORS);
}

/**
 * As TInt and TOp, and Ω says what is known of lengths: that of a literal, that `^` adds them, and that an index which
 * returns was inside its string. The subject of `String.length` is that term.
 */
export function* TLength(step: Step, goal: Goal, referee: Referee): Deduction {
  const expression = about(goal, 'opaque', 'operate');
  if (expression.kind === 'operate') return yield* operate(step, goal, referee, LENGTH_OPERATORS);
  spend(expression.text.length);
  check(!/[\u0100-\uffff]/.test(expression.text), 'a string has a length only if each of its characters is a byte');
  const literal = TInt(step, goal);
  const fact = equal(stringLength(literal.subject), integer(expression.text.length));
  return { ...literal, context: assume(literal.context, fact) };
}

function* operate(step: Step, goal: Goal, referee: Referee, operators: typeof OPERATORS): Deduction {
  const { operator: name, parts } = about(goal, 'operate');
  const operator = operators.get(name);
  check(operator, `there is no operator ${name} for this rule`);
  const operands = yield* inTurn(goal, parts);
  const { context, output, subjects, types } = operands;
  const expected = operator.operands.map((type) => (type === ANY ? subjects[0]?.sort : type));
  checkOperands(types.map(erase), expected);
  if (operator.ensures || !operator.subject?.(...subjects)) mayRaise(referee, goal, context, output);
  return resultOf(step, operator, operands, operator.result);
}

/** What is known once `operator` has returned a value of `type`. */
export function resultOf(step: Step, operator: Operator, operands: Operands, type: Type): Judgment {
  const { context, output, isValue, subjects } = operands;
  const known = assume(context, operator.ensures?.(...subjects) ?? TRUE);
  const term = operator.subject?.(...subjects);
  const [extended, subject] = term ? [known, term] : named(step, known, type);
  const described = assume(extended, operator.describes?.(subject, ...subjects) ?? TRUE);
  return { context: described, output, isValue, subject, type };
}

/**
 *  Ω | Γ | f ⊢ e : [g]_t T₁ * … * Tₙ
 *  ─────────────────────────────────
 *    Ω | Γ | f ⊢ e.i : [g]_t.i Tᵢ
 */
export function* TProj(_: Step, goal: Goal): Deduction {
  const { index, tuple: expression } = about(goal, 'project');
  const [whole] = yield [{ ...goal, expression }];
  return { ...whole, subject: project(whole.subject, index), type: whole.type.types[index] };
}
