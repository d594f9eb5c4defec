import { check } from '../refusal.js';
import { ANY, EFFECTS } from '../terms/operators.js';
import { instantiate } from '../terms/substitution.js';
import { checkSort, EXN, REAL } from '../terms/types.js';
import { bind, joined } from './control.js';
import { checkOperands, inTurn, resultOf } from './data.js';
import type { Deduction, Goal, Referee, Step } from './judgment.js';
import { about, chosen, mayRaise } from './support.js';

/** The rules for cells and exceptions. */

/**
 *  op : A₁, …, Aₙ → B in EFFECTS    operands as in TPair, of exactly the types Aᵢ[T/'any]
 *  ──────────────────────────────────────────────────────────────────────────────────────
 *                    Ω, r, the facts of op | Γ | f ⊢ op (e₁, …, eₙ) : [g]_r B[T/'any]
 *
 * A cell has one type T for as long as it lives: subtyping cannot change it, and since this is no pre-value, no `let`
 * generalises it. So what is read has the type of what was written, with its costs. Nothing else is known of it.
 */
export function* TEffect(step: Step, goal: Goal, referee: Referee): Deduction {
  const { operator: name, parts } = about(goal, 'operate');
  const operator = EFFECTS.get(name);
  check(operator, `there is no operator ${name} for this rule`);
  const operands = yield* inTurn(goal, parts);
  const contents = chosen(step, 'type');
  referee.inScope(operands.context, contents);
  const declared = name === 'Array.of' ? parts.map(() => ANY) : operator.operands;
  const [result, ...expected] = [operator.result, ...declared].map((type) => instantiate(type, [ANY], [contents]));
  checkOperands(operands.types, expected);
  if (!operator.isTotal) mayRaise(referee, goal, operands.context, operands.output);
  return { ...resultOf(step, operator, operands, result), isValue: false };
}

/**
 *  Ω₁ | Γ | f ⊢ e₁ : [g₁]_t T₁ with the reserve h
 *  Ω | Γ, Ω₁, x = t | g₁ ⊢ e₂ : [g]_u T    Ω | Γ, y : exn | h ⊢ e₃ : [g]_u T
 *  ──────────────────────────────────────────────────────────────────────────  Ω, g, u, T free of Ω₁, x, y
 *        Ω | Γ | f ⊢ match e₁ with x -> e₂ | exception y -> e₃ : [g]_u T
 *
 * If e₁ raises, it has spent at most f - h, so the handler has h. It knows nothing of Ω₁, which holds only on return.
 */
export function* TTry(step: Step, goal: Goal, referee: Referee): Deduction {
  const { attempt, name, returned, caught, handler } = about(goal, 'try');
  const reserve = chosen(step, 'term');
  referee.inScope(goal.context, reserve);
  checkSort(reserve, REAL);
  const [first] = yield [{ ...goal, reserve, expression: attempt }];
  const onReturn = bind(
    { ...goal, context: first.context },
    name,
    { typeParameters: [], type: first.type },
    first.subject,
  );
  const onRaise = bind(goal, caught, { typeParameters: [], type: EXN });
  const goals = [
    { ...goal, ...onReturn, input: first.output, expression: returned },
    { ...goal, ...onRaise, input: reserve, expression: handler },
  ];
  return joined(referee, goal.context, goals, yield goals);
}
