import type { Definition, Lemma, Program } from '../elaborate/core.js';
import { overcharges } from '../elaborate/senses/models.js';
import { Refusal } from '../kernel/refusal.js';
import type { Type } from '../kernel/terms/node.js';
import { NoValue } from '../run/inputs/generate.js';
import { definitionsIn } from '../run/machine/machine.js';
import type { Value } from '../run/value.js';
import { showPath } from '../syntax/names.js';
import { falsePart, SHOWN_CHARACTERS } from './application.js';
import {
  type Difference,
  describe,
  describeAfter,
  describePair,
  exceedsBound,
  type Refutation,
  showFalseFact,
} from './describe.js';
import { PairSearch } from './difference.js';
import { literalsOf, numbersIn, reachedFrom } from './literals.js';
import { type Phase, type Plan, phases, phasesForPairs } from './plans.js';
import { type Bindings, Runner } from './runner.js';
import { type Breach, type Call, Trial } from './trial.js';

/**
 * Tries to show that a claim is false, by running the function on small arguments and holding what each run spends
 * against the claim. If a function that ticks twice for each element is claimed to cost `len l`, a list of one element
 * refutes it. A function that draws is run on many outcomes, and an expected claim is held against their exact sum.
 */

export type { Difference, Refutation };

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
  const claim = claimOn(program, definition, type);
  return claim?.definition.signature && refuteClaim(claim, hints);
}

/** Looks for two calls that show that `definition` has no exact cost. Without a signature, `type` is its ML type. */
export function differingCalls(
  program: Program,
  definition: Definition,
  type: Type,
): ReturnType<typeof describePair> | undefined {
  const claim = claimOn(program, definition, type, 'exact');
  if (!claim) return undefined;
  const { runner } = claim;
  const search = new PairSearch(runner, claim.value, claim.type, claim.definition.signature !== undefined);
  for (const isSettled of findings(runner, phasesForPairs(claim.numbers), (plan) => search.attempt(plan)))
    if (isSettled) break;
  const { pair } = search;
  return pair && describePair(pair, claim.callee, runner);
}

/** That `value`, which the source calls `callee`, has `type`. */
interface Claim {
  runner: Runner;
  definition: Definition;
  callee: string;
  value: Value;
  type: Type;
  /** Those in the code and in the type. */
  numbers: bigint[];
}

function claimOn(
  program: Program,
  definition: Definition,
  type: Type,
  sense = definition.signature?.sense ?? 'upper',
): Claim | undefined {
  const { plain } = program;
  if (plain) {
    // A claim on contents is tried as it was written, on the function as it was written.
    const written = definitionsIn(plain).find(({ name }) => name === definition.name);
    if (!written) return undefined;
    const signature =
      definition.signature &&
      [written.signature, ...(written.moreSignatures ?? [])].find((each) => (each?.sense ?? 'upper') === sense);
    const isSame = signature && signature.type === definition.signature?.type;
    return claimOn(plain, { ...written, signature }, isSame ? type : (signature?.type ?? written.sort), sense);
  }
  // Where the library's model is not known to call back just as OCaml does, a run here need not be one there.
  for (const used of reachedFrom(program, definition)) if (overcharges(used, sense)) return undefined;
  const runner = new Runner(program, sense);
  const value = runner.global(definition.name);
  if (value === undefined) return undefined;
  const literals = literalsOf(program, definition);
  for (const base of ['string', 'char'] as const)
    runner.maker.texts[base].push(...[...literals[base]].slice(0, MAX_TEXTS));
  const numbers = [...literals.integers, ...numbersIn(type)];
  return { runner, definition, callee: showPath(definition.displayName), value, type, numbers };
}

function refuteClaim(claim: Claim, hints: Hints): Refutation | undefined {
  const { runner, definition, callee, value } = claim;
  const stated = definition.signature?.fact;
  const fact = stated && falsePart(runner, stated, new Map());
  if (fact) {
    const message = `\`${callee}\` is ${showFalseFact(runner.show(value, { limit: SHOWN_CHARACTERS }), fact, runner)}`;
    return { message, overspends: false, counterexample: { call: callee, budget: '0' } };
  }

  const schedule = (): Phase[] => phases(claim.numbers, hints.arguments);
  const refutation =
    byOneCall(claim, schedule()) ??
    (runner.machine.keepsState(definition.name) ? byLaterCall(claim, schedule().slice(0, 1)) : undefined);
  if (!refutation || !isHidden(runner.program, definition)) return refutation;
  return {
    ...refutation,
    message: `${refutation.message} (to run it, rename the later \`${callee}\` that hides this)`,
  };
}

function byOneCall({ runner, callee, value, type }: Claim, schedule: Phase[]): Refutation | undefined {
  let best: Breach | undefined;
  let deadline = Number.POSITIVE_INFINITY;
  for (const breach of findings(runner, schedule, (plan) => new Trial(runner, plan).follow(value, type))) {
    const isPlainest = breach && (runner.sense !== 'upper' || exceedsBound(breach, runner));
    if (breach && (!best || isPlainest)) {
      best = breach;
      deadline = isPlainest ? 0 : runner.work + PATIENCE;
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
