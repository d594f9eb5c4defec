import { check, checkSame } from '../refusal.js';
import { constant, minus } from '../terms/arithmetic.js';
import { lengthFact } from '../terms/charges.js';
import { assume, type Context, declare, strayName } from '../terms/context.js';
import type { Branch } from '../terms/expression.js';
import { equal, not } from '../terms/facts.js';
import type { Datatype, Node, Term, Type } from '../terms/node.js';
import { construct, fieldTypes, variable } from '../terms/terms.js';
import { BOOL, checkValueTypes, FALSE, TRUE } from '../terms/types.js';
import type { Deduction, Goal, Judgment, Locals, Referee, Scheme, Step } from './judgment.js';
import { about, affords, after, chosen, mayRaise, named } from './support.js';

/** The rules for ticks, sequencing, branching and failure. */

/**
 *  Γ ⊨ f ≥ 0    Ω | Γ | f ⊢ e : [g] T
 *  ──────────────────────────────────  q ≥ 0
 *  Ω | Γ | f + q ⊢ tick q; e : [g] T
 */
export function* TTickp(_: Step, goal: Goal, referee: Referee): Deduction {
  const { amount, body } = about(goal, 'tick');
  check(amount.sign >= 0, 'a tick that gives back needs TTickn');
  affords(referee, goal.context, goal.input, constant(amount), 'tick');
  const [rest] = yield [{ ...goal, input: minus(goal.input, constant(amount)), expression: body }];
  return { ...rest, isValue: false };
}

/**
 *    Ω | Γ | f - q ⊢ e : [g] T
 *  ─────────────────────────────  q < 0
 *  Ω | Γ | f ⊢ tick q; e : [g] T
 *
 * An expected bound has no such rule: a run could stake what it is given back, and double the stake until it wins.
 */
export function* TTickn(_: Step, goal: Goal, referee: Referee): Deduction {
  const { amount, body } = about(goal, 'tick');
  check(amount.sign < 0, 'a tick that spends needs TTickp');
  check(referee.sense !== 'expected', 'no tick can give back under an expected bound');
  const [rest] = yield [{ ...goal, input: minus(goal.input, constant(amount)), expression: body }];
  return { ...rest, isValue: false };
}

export interface Scopes {
  context: Context;
  locals: Locals;
}

/** Makes `name` a program variable, equal to `value` if there is one. Unless it is generalised, Γ declares it too. */
export function bind({ context, locals }: Scopes, name: string, scheme: Scheme, value?: Term): Scopes {
  const { typeParameters, type, sense } = scheme;
  if (typeParameters.length > 0)
    return { context, locals: locals.push(name, { typeParameters, type, sense, subject: value }) };
  const subject = variable(name, type);
  return {
    context: assume(declare(context, [subject]), value ? equal(subject, value) : TRUE),
    locals: locals.push(name, { typeParameters, type, sense, subject }),
  };
}

/** The subject of a pre-value, if it makes sense in `context` alone. */
export function plainValue(context: Context, { isValue, subject }: Judgment): Term | undefined {
  return isValue && strayName(context, subject) === undefined ? subject : undefined;
}

/**
 *  Ω₁ | Γ | f ⊢ e₁ : [g₁]_t T₁    Ω₂ | Γ,Δ | g₁ ⊢ e₂ : [g₂]_u T₂
 *  ─────────────────────────────────────────────────────────────  Δ = Ω₁, x : T₁, x = t
 *        Δ,Ω₂ | Γ | f ⊢ let x = e₁ in e₂ : [g₂]_u T₂
 *
 * It may generalise type variables that are fresh for Γ, if e₁ is a pre-value. Then Ω₁ is dropped, as it may use them.
 */
export function* TLet(step: Step, goal: Goal, referee: Referee): Deduction {
  const { name, bound, body } = about(goal, 'let');
  const typeParameters = step.types ?? [];
  const general = declare(goal.context, typeParameters);
  const [first] = yield [{ ...goal, context: general, expression: bound }];
  let scopes: Scopes = { context: first.context, locals: goal.locals };
  let value: Term | undefined = first.subject;
  if (typeParameters.length > 0) {
    check(first.isValue, 'only a pre-value can be generalised');
    referee.inScope(general, first.type);
    referee.inScope(goal.context, first.output);
    scopes = goal;
    value = plainValue(general, first);
  }
  const { context, locals } = name === '_' ? scopes : bind(scopes, name, { typeParameters, type: first.type }, value);
  const [rest] = yield [{ ...goal, context, locals, input: first.output, expression: body }];
  return { ...rest, isValue: false };
}

function enterBranch(start: Goal, scrutinee: Judgment, { tag, names, body }: Branch): Goal {
  const types = fieldTypes(tag, scrutinee.type);
  checkSame(names.length, types.length, `${tag.name} has another number of fields`);
  let scopes: Scopes = start;
  for (const [i, type] of types.entries()) scopes = bind(scopes, names[i], { typeParameters: [], type });
  const fields = types.map((type, i) => variable(names[i], type));
  const built = assume(scopes.context, equal(scrutinee.subject, construct(tag, scrutinee.type, fields)));
  const context = assume(built, lengthFact(tag, scrutinee.type));
  return { ...start, context, locals: scopes.locals, expression: body };
}

function branchGoals(goal: Goal, scrutinee: Judgment): Goal[] {
  const expression = about(goal, 'match', 'if');
  const start = after(scrutinee, goal, expression);
  if (expression.kind === 'if') {
    checkSame(scrutinee.type, BOOL, 'a condition must be a boolean');
    return [
      { ...start, context: assume(start.context, scrutinee.subject), expression: expression.whenTrue },
      { ...start, context: assume(start.context, not(scrutinee.subject)), expression: expression.whenFalse },
    ];
  }
  const tags = (scrutinee.type.symbol as Datatype | undefined)?.constructors;
  const { branches } = expression;
  const complete = tags?.length === branches.length && branches.every(({ tag }, i) => tag === tags[i]);
  check(complete, 'a match needs one branch for each constructor');
  return branches.map((branch) => enterBranch(start, scrutinee, branch));
}

/** `context`, then `entries` in order, each of which must make sense where it stands. */
export function extend(referee: Referee, context: Context, entries: Context[]): Context {
  return entries.reduce((outer, { name, entry }) => {
    if (name === undefined) referee.inScope(outer, entry as Node);
    return outer.push(name, entry as Node);
  }, context);
}

/**
 *  Ω₀ | Γ | f ⊢ e₀ : [g₀]_t d    for every C of d:  Ω | Γ,Ω₀, xs, t = C(xs) | g₀ ⊢ e_C : [g]_u T
 *  ─────────────────────────────────────────────────────────────────────────────────────────────  Ω, g, u, T free of xs
 *                               Ω₀,Ω | Γ | f ⊢ match … : [g]_u T
 *
 * `if` is alike, with the fact t or not t. A branch also knows what TCons asked of a stream's length.
 */
export function* TDes(_: Step, goal: Goal, referee: Referee): Deduction {
  const expression = about(goal, 'match', 'if');
  const tested = expression.kind === 'if' ? expression.condition : expression.scrutinee;
  const [scrutinee] = yield [{ ...goal, expression: tested }];
  const goals = branchGoals(goal, scrutinee);
  return joined(referee, scrutinee.context, goals, yield goals);
}

/** The judgment that all `branches` end with, once each has left out what its goal added to `outer`. */
export function joined(referee: Referee, outer: Context, goals: Goal[], branches: Judgment[]): Judgment {
  const { output, subject, type } = branches[0];
  const known = branches.map((branch, i) => branch.context.since(goals[i].context));
  for (const [i, branch] of branches.entries()) {
    const sameEntry = ({ name, entry }: Context, j: number): boolean =>
      name === known[0][j]?.name && entry === known[0][j]?.entry;
    check(known[i].length === known[0].length && known[i].every(sameEntry), 'the branches differ in what they know');
    checkSame(branch.output, output, 'the branches leave different potentials');
    checkSame(branch.subject, subject, 'the branches have different subjects');
    checkSame(branch.type, type, 'the branches have different types');
  }
  const context = extend(referee, outer, known[0]);
  referee.inScope(context, output, subject, type);
  return { context, output, subject, type, isValue: false };
}

/** y : T, false | Γ | f ⊢ fail : [f]_y T. It spends nothing and never returns, so Ω may say anything. */
export function TFail(step: Step, goal: Goal, referee: Referee): Judgment {
  about(goal, 'fail');
  mayRaise(referee, goal, goal.context, goal.input);
  const type: Type = chosen(step, 'type');
  referee.inScope(goal.context, type);
  checkValueTypes([type]);
  const [context, subject] = named(step, goal.context, type);
  return { context: assume(context, FALSE), output: goal.input, subject, type, isValue: false };
}
