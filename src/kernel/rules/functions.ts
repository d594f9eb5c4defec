import { check, checkSame } from '../refusal.js';
import { minus, plus } from '../terms/arithmetic.js';
import { assume, type Context, declare } from '../terms/context.js';
import type { Term, Type } from '../terms/node.js';
import { open } from '../terms/substitution.js';
import { variable } from '../terms/terms.js';
import { type Arrow, arrowParts, checkSort, ZERO } from '../terms/types.js';
import { bind, type Scopes } from './control.js';
import type { Deduction, Goal, Referee, Step } from './judgment.js';
import { boundsBelow } from './senses.js';
import { about, affords, after, atZero, checkEnsures, chosen, mayRaise, named } from './support.js';

/** The rules for functions and ghosts. */

function asArrow(type: Type): Arrow {
  checkSame(type.kind, 'arrow', 'the type is not an arrow');
  return arrowParts(type);
}

/** The goal for the body of a `fun` that is to have the arrow `type`. */
export function enterFunction(goal: Goal, type: Type): Goal {
  const { name, body } = about(goal, 'fun');
  const { argument, requires, need } = asArrow(type);
  const { context, locals } = bind(goal, name, { typeParameters: [], type: argument });
  const x = variable(name, argument);
  return {
    context: assume(context, open(requires, [x])),
    locals,
    input: open(need, [x]),
    reserve: undefined,
    expression: body,
  };
}

/**
 *  Γ, x : A, φ ⊨ p ≥ 0    Ω, ψ[t/y] | Γ, x : A, φ | p ⊢ e : [q[t/y]]_t B
 *  ─────────────────────────────────────────────────────────────────────
 *    z | Γ | 0 ⊢ fun x -> e : [0]_z (x : A | φ) -[p => q]-> (y : B | ψ)
 *
 * The body's Ω stays inside: the arrow is in scope in Γ, so it speaks of a call's argument and result alone.
 */
export function* TAbs(step: Step, goal: Goal, referee: Referee): Deduction {
  const type = chosen(step, 'type');
  referee.inScope(goal.context, type);
  const inner = enterFunction(goal, type);
  affords(referee, inner.context, inner.input, ZERO, 'bound');
  const [body] = yield [inner];
  const { argument, result, ensures, left } = arrowParts(type);
  const x = variable(about(goal, 'fun').name, argument);
  checkSame(body.type, open(result, [x]), 'the body has another type than the arrow states');
  checkSame(body.output, open(left, [x, body.subject]), 'the body leaves another potential than the arrow states');
  checkEnsures(body, open(ensures, [x, body.subject]));
  return atZero(goal, ...named(step, goal.context, type), type);
}

/**
 *  Ω₁ | Γ | f ⊢ e₁ : [g₁] (x : A | φ) -[p => q]-> (y : B | ψ)    Ω₂ | Γ,Ω₁ | g₁ ⊢ e₂ : [g₂]_t A
 *  Γ,Ω₁,Ω₂ ⊨ φσ and pσ ≤ g₂    σ = [t/x, r/y]
 *  ────────────────────────────────────────────────────────────────────────────────────────────
 *                  Ω₁,Ω₂, r : Bσ, ψσ | Γ | f ⊢ e₁ e₂ : [g₂ - pσ + qσ]_r Bσ
 *
 * If pσ is 0, nothing is asked of g₂: a call with peak 0 is never stuck, whatever is in hand. Any call may
 * raise, and has then spent at most its peak. From below its arrow says nothing of that run, which counts as 0 since
 * `Replay` lets no tick give back beside such a call. So an exact bound cannot handle what a call raises.
 */
export function* TApp(step: Step, goal: Goal, referee: Referee): Deduction {
  const expression = about(goal, 'apply');
  const [callee] = yield [{ ...goal, expression: expression.callee }];
  const { argument, requires, need, result, ensures, left } = asArrow(callee.type);
  const [given] = yield [after(callee, goal, expression.argument)];
  checkSame(given.type, argument, 'the argument has the wrong type');
  const x = given.subject;
  const cost = open(need, [x]);
  referee.discharge({ context: given.context, goal: open(requires, [x]), kind: 'precondition' });
  if (cost !== ZERO) affords(referee, given.context, given.output, cost, 'call');
  check(!goal.reserve || referee.sense !== 'exact', 'under a handler, a call has no exact cost');
  mayRaise(referee, goal, given.context, boundsBelow(referee.sense) ? given.output : minus(given.output, cost));
  const type = open(result, [x]);
  const [context, subject] = named(step, given.context, type);
  const output = plus(minus(given.output, cost), open(left, [x, subject]));
  return { context: assume(context, open(ensures, [x, subject])), output, subject, type, isValue: false };
}

/**
 *  for each i:  Γ, x₁ : T₁, …, xₙ : Tₙ | 0 ⊢ vᵢ : Tᵢ    Ω | Γ, x₁ : T₁, …, xₙ : Tₙ | f ⊢ e : [g]_t T
 *  ───────────────────────────────────────────────────────────────────────────────────────────────
 *                      x₁, …, xₙ, Ω | Γ | f ⊢ let rec x₁ = v₁ … in e : [g]_t T
 *
 * Each vᵢ is a `fun`, and no Tᵢ mentions an xⱼ. Each Tᵢ may generalise type variables that are fresh for Γ.
 */
export function* TFix(step: Step, goal: Goal, referee: Referee): Deduction {
  const { bindings, body } = about(goal, 'fix');
  const schemes = chosen(step, 'schemes');
  checkSame(schemes.length, bindings.length, 'each function of a recursive group needs one type');
  for (const { typeParameters, type } of schemes) referee.inScope(declare(goal.context, typeParameters), type);
  const { context, locals } = bindings.reduce((scopes: Scopes, { name }, i) => bind(scopes, name, schemes[i]), goal);
  for (const [i, { bound }] of bindings.entries()) {
    checkSame(bound.kind, 'fun', 'only a function can be recursive');
    const general = declare(context, schemes[i].typeParameters);
    const [member] = yield [{ context: general, locals, input: ZERO, reserve: undefined, expression: bound }];
    checkSame(member.type, schemes[i].type, 'a recursive function has another type than was assumed');
  }
  const [rest] = yield [{ ...goal, context, locals, expression: body }];
  return { ...rest, isValue: false };
}

/** Assumes the ghost of a `forall` under `name`, and gives the type below it. */
export function assumeGhost(context: Context, type: Type, name: string): [Context, Type] {
  const ghost = variable(name, type.types[0]);
  return [assume(declare(context, [ghost]), open(type.terms[0], [ghost])), open(type.types[1], [ghost])];
}

/** Puts a term for the ghost of a `forall`, proves its fact, and gives the type below it. */
export function supplyGhost(referee: Referee, context: Context, type: Type): Type {
  const term: Term = referee.ghost(context, type);
  referee.inScope(context, term);
  checkSort(term, type.types[0]);
  referee.discharge({ context, goal: open(type.terms[0], [term]), kind: 'ghost', ghost: type.label });
  return open(type.types[1], [term]);
}

/**
 *     z | Γ, ghost i : S, φ | 0 ⊢ v : [0]_z T
 *  ───────────────────────────────────────────  v is a `fun`
 *  z | Γ | 0 ⊢ v : [0]_z forall (i : S | φ). T
 */
export function* TPabs(step: Step, goal: Goal, referee: Referee): Deduction {
  about(goal, 'fun');
  const type = chosen(step, 'type');
  checkSame(type.kind, 'forall', 'the type has no ghost');
  referee.inScope(goal.context, type);
  const [context, expected] = assumeGhost(goal.context, type, chosen(step, 'ghost'));
  const [value] = yield [{ ...goal, context }];
  checkSame(value.type, expected, 'the function has another type than stands under the ghost');
  return atZero(goal, ...named(step, goal.context, type), type);
}

/**
 *  Ω | Γ | f ⊢ e : [g]_t forall (i : S | φ). T    Γ,Ω ⊨ φ[a/i]
 *  ───────────────────────────────────────────────────────────
 *                 Ω | Γ | f ⊢ e : [g]_t T[a/i]
 */
export function* TPapp(_: Step, goal: Goal, referee: Referee): Deduction {
  const [premise] = yield [goal];
  check(premise.type.kind === 'forall', 'the type has no ghost');
  return { ...premise, type: supplyGhost(referee, premise.context, premise.type) };
}
