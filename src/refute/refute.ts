import type { Definition, Lemma, Program } from '../elaborate/core.js';
import { Refusal } from '../kernel/refusal.js';
import type { Type } from '../kernel/terms/node.js';
import { NoValue } from '../run/inputs/generate.js';
import { definitionsIn } from '../run/machine/machine.js';
import type { Value } from '../run/value.js';
import { showPath } from '../syntax/names.js';
import { describe, describeAfter, exceedsBound, type Refutation, showFalseFact } from './describe.js';
import { literalsOf, numbersIn } from './literals.js';
import { type Phase, type Plan, phases } from './plans.js';
import { type Bindings, Runner } from './runner.js';
import { type Breach, type Call, falsePart, SHOWN_CHARACTERS, Trial } from './trial.js';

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
const MAX_CALLS = 4;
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
  const { plain } = program;
  if (plain) {
    // A claim on contents is tried as it was written, on the function as it was written.
    const written = definitionsIn(plain).find(({ name }) => name === definition.name);
    if (!written?.signature) return undefined;
    const isSame = written.signature.type === definition.signature?.type;
    return refute(plain, written, isSame ? type : written.signature.type, hints);
  }
  const runner = new Runner(program);
  const value = runner.global(definition.name);
  if (value === undefined) return undefined;
  const callee = showPath(definition.displayName);
  const stated = definition.signature?.fact;
  const fact = stated && falsePart(runner, stated, new Map());
  if (fact) {
    const message = `\`${callee}\` is ${showFalseFact(runner.show(value, { limit: SHOWN_CHARACTERS }), fact, runner)}`;
    return { message, overspends: false, counterexample: { call: callee, budget: '0' } };
  }

  const literals = literalsOf(program, definition);
  for (const base of ['string', 'char'] as const)
    runner.maker.texts[base].push(...[...literals[base]].slice(0, MAX_TEXTS));
  const schedule = (): Phase[] => phases([...literals.integers, ...numbersIn(type)], hints.arguments);
  const claim = { runner, callee, value, type };
  const refutation =
    byOneCall(claim, schedule()) ??
    (runner.machine.keepsState(definition.name) ? byLaterCall(claim, schedule().slice(0, 1)) : undefined);
  if (!refutation || !isHidden(program, definition)) return refutation;
  return {
    ...refutation,
    message: `${refutation.message} (to run it, rename the later \`${callee}\` that hides this)`,
  };
}

/** That `value`, which the source calls `callee`, has `type`. */
interface Claim {
  runner: Runner;
  callee: string;
  value: Value;
  type: Type;
}

function byOneCall({ runner, callee, value, type }: Claim, schedule: Phase[]): Refutation | undefined {
  let best: Breach | undefined;
  let deadline = Number.POSITIVE_INFINITY;
  for (const breach of findings(runner, schedule, (plan) => new Trial(runner, plan).follow(value, type))) {
    if (breach && (!best || exceedsBound(breach))) {
      best = breach;
      deadline = exceedsBound(breach) ? 0 : runner.work + PATIENCE;
    }
    if (runner.work > deadline) break;
  }
  return best && describe(best, callee, runner);
}

/** A claim must also hold in the state that earlier calls have left behind. */
function byLaterCall({ runner, callee, value, type }: Claim, schedule: Phase[]): Refutation | undefined {
  const attempt = (plan: Plan): { earlier: Call[]; breach: Breach } | undefined => {
    for (const earlier: Call[] = []; earlier.length < MAX_CALLS; ) {
      const trial = new Trial(runner, plan);
      const breach = trial.follow(value, type);
      if (breach) return earlier.length > 0 ? { earlier, breach } : undefined;
      if (!trial.completed) break;
      earlier.push(trial.completed);
    }
    return undefined;
  };
  for (const found of findings(runner, schedule, attempt))
    if (found) return describeAfter(found.earlier, describe(found.breach, callee, runner), callee, runner);
  return undefined;
}

/** Looks for values at which a lemma is false, and gives a sentence that names them. */
export function refuteLemma(
  program: Program,
  { variables, fact }: Pick<Lemma, 'variables' | 'fact'>,
): string | undefined {
  const runner = new Runner(program.plain ?? program);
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

/** What `attempt` finds with each plan, as far as each phase's work allows. Each starts in the same state. */
function* findings<T>(runner: Runner, schedule: Phase[], attempt: (plan: Plan) => T): Generator<T | undefined> {
  for (const { plans, work } of schedule) {
    let end = runner.work + work;
    for (const plan of plans) {
      let found: T | undefined;
      try {
        found = attempt(plan);
      } catch (error) {
        // A refusal here is a number or a type past the kernel's limits.
        if (!(error instanceof NoValue || error instanceof Refusal)) throw error;
      }
      runner.journal.undo();
      yield found;
      end -= TRIAL_WORK;
      if (runner.work > end) break;
    }
  }
}

function isHidden(program: Program, { name, displayName }: Definition): boolean {
  return definitionsIn(program).findLast((other) => other.displayName === displayName)?.name !== name;
}
