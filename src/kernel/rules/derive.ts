import { checkLimit, spend } from '../limits.js';
import { check } from '../refusal.js';
import { TDes, TFail, TLet, TTickn, TTickp } from './control.js';
import { TCons, TInt, TLength, TOp, TPair, TProj, TVar } from './data.js';
import { TDraw } from './draws.js';
import { TEffect, TTry } from './effects.js';
import { TAbs, TApp, TFix, TPabs, TPapp } from './functions.js';
import type { Choices, Deduction, Goal, Judgment, Referee, Rule, Step } from './judgment.js';
import { TAssert, TDrop, TErase, TImply, TRelax, TRename, TSub } from './structural.js';

/** Every typing rule, with the choices that a step may make for it. */
export const RULES: ReadonlyMap<string, [Rule, ...(keyof Choices)[]]> = new Map([
  ['TVar', [TVar, 'types', 'name', 'signature']],
  ['TInt', [TInt, 'name']],
  ['TPair', [TPair]],
  ['TCons', [TCons, 'type']],
  ['TOp', [TOp, 'name']],
  ['TLength', [TLength, 'name']],
  ['TProj', [TProj]],
  ['TTickp', [TTickp]],
  ['TTickn', [TTickn]],
  ['TLet', [TLet, 'types']],
  ['TDes', [TDes]],
  ['TFail', [TFail, 'type', 'name']],
  ['TEffect', [TEffect, 'type', 'name']],
  ['TDraw', [TDraw, 'name', 'cuts', 'terms', 'term']],
  ['TTry', [TTry, 'term']],
  ['TAbs', [TAbs, 'type', 'name']],
  ['TApp', [TApp, 'name']],
  ['TFix', [TFix, 'schemes']],
  ['TPabs', [TPabs, 'type', 'ghost', 'name']],
  ['TPapp', [TPapp]],
  ['TRelax', [TRelax, 'term']],
  ['TDrop', [TDrop, 'term']],
  ['TRename', [TRename, 'name']],
  ['TImply', [TImply, 'variables', 'values', 'terms']],
  ['TAssert', [TAssert, 'term']],
  ['TErase', [TErase, 'variables', 'terms']],
  ['TSub', [TSub, 'type']],
]);

/** A referee for one step, who is told how the step ended. */
export interface StepReferee extends Referee {
  /** Runs a part of the step's rule, so that a refusal can say where it came from. */
  during<T>(part: () => T): T;
  conclude(goal: Goal, judgment: Judgment): void;
}

interface Frame {
  step: Step;
  goal: Goal;
  referee: StepReferee;
  deduction: Judgment | Deduction;
  /** The goals last yielded, and the judgments found for them so far. */
  goals: Goal[];
  judgments: Judgment[];
  premisesUsed: number;
}

/** Applies the rules of the derivation at `root` to `goal`, in a loop with its own stack. */
export function derive(root: Step, goal: Goal, refereeFor: (step: Step) => StepReferee): Judgment {
  const start = (step: Step, goal: Goal): Frame => {
    spend(40);
    const referee = refereeFor(step);
    const deduction = referee.during(() => {
      const rule = RULES.get(step.rule)?.[0];
      check(rule, 'this is not a typing rule');
      return rule(step, goal, referee);
    });
    return { step, goal, referee, deduction, goals: [], judgments: [], premisesUsed: 0 };
  };
  const stack = [start(root, goal)];
  for (;;) {
    const frame = stack[stack.length - 1];
    const outcome = frame.referee.during(() => advance(frame));
    if ('expression' in outcome) {
      checkLimit('levels in a derivation', stack.length + 1);
      stack.push(start(frame.step.premises[frame.premisesUsed++], outcome));
    } else {
      stack.pop();
      if (stack.length === 0) return outcome;
      stack[stack.length - 1].judgments.push(outcome);
    }
  }
}

/** The goal of the step's next premise, or its judgment if the rule wants no more. */
function advance(frame: Frame): Goal | Judgment {
  const { step, deduction } = frame;
  let judgment = 'next' in deduction ? undefined : deduction;
  while (!judgment && frame.judgments.length === frame.goals.length) {
    const next = (deduction as Deduction).next(frame.judgments);
    if (next.done) judgment = next.value;
    else [frame.goals, frame.judgments] = [next.value, []];
  }
  if (!judgment) {
    check(frame.premisesUsed < step.premises.length, 'the step has too few premises');
    return frame.goals[frame.judgments.length];
  }
  check(frame.premisesUsed === step.premises.length, 'the step has too many premises');
  frame.referee.conclude(frame.goal, judgment);
  return judgment;
}
