import { createHook } from 'node:async_hooks';
import type { Z3_context, Z3_solver, Z3LowLevel } from 'z3-solver';
import type { Theory } from '../kernel/logic/theory.js';
import { checkWitness, type Witness } from '../kernel/logic/witness.js';
import type { Condition } from '../kernel/rules/judgment.js';
import type { Term } from '../kernel/terms/node.js';
import { Rational } from '../kernel/terms/rational.js';
import { INT, isNumeric } from '../kernel/terms/types.js';
import { FactPicker } from './facts.js';
import { assertionsFor, script } from './script.js';
import { Translation } from './translation.js';

export type Decision =
  | { answer: 'unsat' }
  /** Numbers for variables and measures. Measures are uninterpreted, so these only suggest a counterexample. */
  | { answer: 'sat'; values: Map<Term, Rational> }
  | { answer: 'unknown'; reason: string };

export interface Z3Limit {
  /** Z3's own count of its work, which is the same on every machine. */
  steps: number;
  /** For the parts of Z3 that do not count. */
  milliseconds: number;
}

const DEFAULT_Z3_LIMIT: Z3Limit = { steps: 1_000_000, milliseconds: 5000 };

const MEGABYTES = 512;

let loaded: Promise<Z3LowLevel> | undefined;
/** Z3 takes one call at a time. */
let lastCall: Promise<unknown> = Promise.resolve();

/** Asks the packaged Z3, which the first call loads, whether `condition` holds. `hints` is an open witness. */
export function decideWithZ3(
  theory: Theory,
  condition: Condition,
  hints: Witness,
  limit: Partial<Z3Limit> = {},
): Promise<Decision> {
  const facts = checkWitness(theory, condition.context, condition.goal, hints);
  const translation = new Translation();
  const assertions = assertionsFor({ ...condition, witness: hints, facts }, new FactPicker(), translation);
  const watched = translation.terms().filter((term) => isNumeric(term) && ['variable', 'measure'].includes(term.kind));
  for (const [i, term] of watched.entries()) {
    const sort = term.sort === INT ? 'Int' : 'Real';
    assertions.push(`(declare-fun value.${i} () ${sort})`, `(assert (= value.${i} ${translation.text(term)}))`);
  }
  const decision = lastCall.then(() => solve(script([], assertions), watched, { ...DEFAULT_Z3_LIMIT, ...limit }));
  lastCall = decision;
  return decision;
}

async function load(): Promise<Z3LowLevel> {
  const { init } = await import('z3-solver');
  const api = await init({ print: () => {}, printErr: () => {} });
  api.Z3.global_param_set('memory_max_size', `${MEGABYTES}`);
  return api;
}

async function solve(text: string, watched: Term[], limit: Z3Limit): Promise<Decision> {
  try {
    loaded ??= load();
    return await solveWith(await loaded, text, watched, limit);
  } catch (error) {
    // Z3 may be stuck or broken, so its threads end here and the next call starts another.
    const api = await loaded?.catch(() => undefined);
    loaded = undefined;
    api?.em.PThread.terminateAllThreads();
    return { answer: 'unknown', reason: error instanceof Error ? error.message : `${error}` };
  }
}

async function solveWith({ Z3 }: Z3LowLevel, text: string, watched: Term[], limit: Z3Limit): Promise<Decision> {
  const config = Z3.mk_config();
  const context = Z3.mk_context(config);
  Z3.del_config(config);
  const solver = Z3.mk_simple_solver(context);
  Z3.solver_inc_ref(context, solver);
  const parameters = Z3.mk_params(context);
  Z3.params_inc_ref(context, parameters);
  Z3.params_set_uint(context, parameters, Z3.mk_string_symbol(context, 'rlimit'), limit.steps);
  Z3.solver_set_params(context, solver, parameters);
  Z3.params_dec_ref(context, parameters);

  // After an error Z3 would go on with a part of the script.
  Z3.solver_from_string(context, solver, text);
  const error = Z3.get_error_code(context);
  if (error) throw new Error(Z3.get_error_msg(context, error));

  const answer = await withDeadline(() => Z3.solver_check(context, solver), limit.milliseconds);
  let decision: Decision;
  if (answer === -1) decision = { answer: 'unsat' };
  else if (answer === 1) decision = { answer: 'sat', values: valuesInModel(Z3, context, solver, watched) };
  else decision = { answer: 'unknown', reason: Z3.solver_get_reason_unknown(context, solver) };
  Z3.solver_dec_ref(context, solver);
  Z3.del_context(context);
  return decision;
}

/** z3-solver starts a timer of ten minutes with each check. Unless that is let go, it outlasts an abandoned one. */
function withDeadline<T>(check: () => Promise<T>, milliseconds: number): Promise<T> {
  const timers: NodeJS.Timeout[] = [];
  const watcher = createHook({
    init: (_id, type, _trigger, resource) => {
      if (type === 'Timeout') timers.push(resource as NodeJS.Timeout);
    },
  }).enable();
  let answer: Promise<T>;
  try {
    answer = check();
  } finally {
    watcher.disable();
    for (const timer of timers) timer.unref();
  }
  return new Promise((resolve, reject) => {
    const deadline = setTimeout(() => reject(new Error(`no answer within ${milliseconds} ms`)), milliseconds);
    answer.then(resolve, reject).finally(() => clearTimeout(deadline));
  });
}

function valuesInModel(
  Z3: Z3LowLevel['Z3'],
  context: Z3_context,
  solver: Z3_solver,
  watched: Term[],
): Map<Term, Rational> {
  const model = Z3.solver_get_model(context, solver);
  Z3.model_inc_ref(context, model);
  const values = new Map<Term, Rational>();
  for (const [i, term] of watched.entries()) {
    const sort = term.sort === INT ? Z3.mk_int_sort(context) : Z3.mk_real_sort(context);
    const constant = Z3.mk_const(context, Z3.mk_string_symbol(context, `value.${i}`), sort);
    const value = Z3.model_eval(context, model, constant, true);
    if (value && Z3.is_numeral_ast(context, value)) {
      values.set(term, Rational.parse(Z3.get_numeral_string(context, value)));
    }
  }
  Z3.model_dec_ref(context, model);
  return values;
}
