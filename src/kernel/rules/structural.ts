import { check, checkSame } from '../refusal.js';
import { minus, plus } from '../terms/arithmetic.js';
import { assume, type Context, declare } from '../terms/context.js';
import { and, equal } from '../terms/facts.js';
import type { Node, Term } from '../terms/node.js';
import { substitute } from '../terms/substitution.js';
import { ZERO } from '../terms/types.js';
import { extend } from './control.js';
import type { Deduction, Goal, Referee, Step } from './judgment.js';
import { checkSubtype } from './subtyping.js';
import { affords, chosen, covers, leaves, named } from './support.js';

/** The rules that start from `Ω | Γ | f ⊢ e : [g]_t T` and leave e as it is. */

/**
 * f, g and the reserve, each plus h, where Γ ⊨ h ≥ 0 or e is a pre-value. Unless the step gives h, it is all of f.
 * An expected bound counts a potential below 0 as 0, so it also needs h ≤ f.
 */
export function* TRelax(step: Step, goal: Goal, referee: Referee): Deduction {
  if (step.term) referee.inScope(goal.context, step.term);
  const aside = step.term ?? goal.input;
  const reserve = goal.reserve && minus(goal.reserve, aside);
  const [premise] = yield [{ ...goal, input: step.term ? minus(goal.input, aside) : ZERO, reserve }];
  if (!premise.isValue) affords(referee, goal.context, aside, ZERO, 'aside');
  if (!premise.isValue && referee.sense === 'expected') covers(referee, goal.context, goal.input, aside, 'frame');
  return { ...premise, output: plus(premise.output, aside) };
}

/** g′ for g, where Γ,Ω ⊨ g′ ≤ g; or g′ ≥ g for a lower bound, and both for an exact one. */
export function* TDrop(step: Step, goal: Goal, referee: Referee): Deduction {
  const [premise] = yield [goal];
  const output = chosen(step, 'term');
  referee.inScope(premise.context, output);
  leaves(referee, premise.context, premise.output, output, 'leftover');
  return { ...premise, output };
}

/** Ω, y : T, y = t, and the subject is y. */
export function* TRename(step: Step, goal: Goal): Deduction {
  const [premise] = yield [goal];
  const [context, subject] = named(step, premise.context, premise.type);
  return { ...premise, context: assume(context, equal(subject, premise.subject)), subject };
}

/**
 * Ω, Ω′, where Γ,Ω ⊨ the facts of Ω′ once its variables have the values given; one with none is arbitrary. They are
 * ghosts of a sort, never program variables, so no cost can be claimed for one that is a function.
 */
export function* TImply(step: Step, goal: Goal, referee: Referee): Deduction {
  const [premise] = yield [goal];
  const { variables = [], values = [] } = step;
  const facts = chosen(step, 'terms');
  checkSame(values.length, variables.length, 'each new variable needs a value, or null');
  const given = values.filter((value) => value !== null);
  referee.inScope(premise.context, ...given, ...variables.map(({ sort }) => sort));
  const context = declare(premise.context, variables);
  referee.inScope(context, ...facts);
  const defined = variables.filter((_, i) => values[i] !== null);
  referee.discharge({ context, goal: substitute(and(facts), defined, given), kind: 'fact' });
  return { ...premise, context: facts.reduce(assume, context) };
}

/** Where Γ ⊨ φ, the premise may take φ as known, and φ starts Ω. This is the cut rule. */
export function* TAssert(step: Step, goal: Goal, referee: Referee): Deduction {
  const fact = chosen(step, 'term');
  referee.inScope(goal.context, fact);
  referee.discharge({ context: goal.context, goal: fact, kind: 'step' });
  const [premise] = yield [{ ...goal, context: assume(goal.context, fact) }];
  return premise;
}

/** Of Ω, only the variables and then the facts that the step lists remain. */
export function* TErase(step: Step, goal: Goal, referee: Referee): Deduction {
  const [premise] = yield [goal];
  const entries = premise.context.since(goal.context);
  const pick = (wanted: Term[], areFacts: boolean): Context[] => {
    const candidates = entries.filter(({ name }) => (name === undefined) === areFacts);
    const byNode = new Map<Node | undefined, Context>(candidates.map((scope) => [scope.entry, scope]));
    return wanted.map((term) => {
      const kept = byNode.get(term);
      check(kept, 'the step keeps something that is not in Ω');
      return kept;
    });
  };
  const context = extend(referee, goal.context, [
    ...pick(step.variables ?? [], false),
    ...pick(step.terms ?? [], true),
  ]);
  referee.inScope(context, premise.output, premise.subject, premise.type);
  return { ...premise, context };
}

/** T′ for T, where Γ,Ω ⊨ T <: T′. */
export function* TSub(step: Step, goal: Goal, referee: Referee): Deduction {
  const [premise] = yield [goal];
  const type = chosen(step, 'type');
  referee.inScope(premise.context, type);
  checkSubtype(referee, premise.context, premise.type, type);
  return { ...premise, type };
}
