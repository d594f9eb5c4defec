import type { Definition, Lemma, Program } from '../elaborate/core.js';
import { Refusal } from '../kernel/refusal.js';
import type { Type } from '../kernel/terms/node.js';
import { NoValue } from '../run/inputs/generate.js';
import { definitionsIn } from '../run/machine/machine.js';
import { showPath } from '../syntax/names.js';
import { describe, exceedsBound, type Refutation, showFalseFact } from './describe.js';
import { literalsOf, numbersIn } from './literals.js';
import { type Phase, type Plan, phases } from './plans.js';
import { type Bindings, Runner } from './runner.js';
import { type Breach, falsePart, Trial } from './trial.js';

/**
 * Tries to show that a claim is false, by running the function on small arguments and holding what each run spends
 * against the claim. If a function that ticks twice for each element is claimed to cost `len l`, a list of one element
 * refutes it.
 */

export type { Refutation };

export interface Hints {
  /** From a solver's model, for each curried argument: its value if it is an integer, else its size. */
  arguments?: (bigint | undefined)[];
}

const MAX_TEXTS = 20;
/** What a trial costs beside its runs and terms, in steps of the machine. */
const TRIAL_WORK = 200;
/** After a breach that a budget would not show, the search goes on for so long to find one that it would. */
const PATIENCE = 300_000;

/**
 * Looks for a call of `definition` that breaks the claim `type`, within a fixed amount of work. What it gives has been
 * run, so it never refutes a true claim.
 */
export function refute(
  program: Program,
  definition: Definition,
  type: Type,
  hints: Hints = {},
): Refutation | undefined {
  const runner = new Runner(program);
  const value = runner.global(definition.name);
  if (value === undefined) return undefined;
  const callee = showPath(definition.displayName);
  const stated = definition.signature?.fact;
  const fact = stated && falsePart(runner, stated, new Map());
  if (fact) {
    const message = `\`${callee}\` is ${showFalseFact(value, fact, runner)}`;
    return { message, overspends: false, counterexample: { call: callee, budget: '0' } };
  }

  let best: Breach | undefined;
  let deadline = Number.POSITIVE_INFINITY;
  const literals = literalsOf(program, definition);
  for (const base of ['string', 'char'] as const)
    runner.maker.texts[base].push(...[...literals[base]].slice(0, MAX_TEXTS));
  const schedule = phases([...literals.integers, ...numbersIn(type)], hints.arguments);
  for (const breach of findings(runner, schedule, (plan) => new Trial(runner, plan).follow(value, type))) {
    if (breach && (!best || exceedsBound(breach))) {
      best = breach;
      deadline = exceedsBound(breach) ? 0 : runner.work + PATIENCE;
    }
    if (runner.work > deadline) break;
  }
  if (!best) return undefined;
  const refutation = describe(best, callee, runner);
  if (!isHidden(program, definition)) return refutation;
  return {
    ...refutation,
    message: `${refutation.message} (to run it, rename the later \`${callee}\` that hides this)`,
  };
}

/** Looks for values at which a lemma is false, and gives a sentence that names them. */
export function refuteLemma(program: Program, { variables, fact }: Lemma): string | undefined {
  const runner = new Runner(program);
  const attempt = ({ choices }: Plan): string | undefined => {
    const bindings: Bindings = new Map();
    const texts = variables.map((variable) => {
      const [value, text] = runner.ghostValue(variable.sort, choices);
      bindings.set(variable, value);
      return `\`${variable.label} = ${text}\``;
    });
    if (runner.holds(fact, bindings) !== false) return undefined;
    return texts.length > 0 ? `the lemma is false for ${texts.join(' and ')}` : 'the lemma is false';
  };
  for (const message of findings(runner, phases(numbersIn(fact), undefined), attempt)) if (message) return message;
  return undefined;
}

/** What `attempt` finds with each plan, as far as each phase's work allows. */
function* findings<T>(runner: Runner, schedule: Phase[], attempt: (plan: Plan) => T): Generator<T | undefined> {
  for (const { plans, work } of schedule) {
    let end = runner.work + work;
    for (const plan of plans) {
      try {
        yield attempt(plan);
      } catch (error) {
        // A refusal here is a number or a type past the kernel's limits.
        if (!(error instanceof NoValue || error instanceof Refusal)) throw error;
      }
      end -= TRIAL_WORK;
      if (runner.work > end) break;
    }
  }
}

function isHidden(program: Program, { name, displayName }: Definition): boolean {
  return definitionsIn(program).findLast((other) => other.displayName === displayName)?.name !== name;
}
