import { freeingTerms } from './memory.js';
import { Thread } from './thread.js';

/** Each is loaded when it is first needed. It takes plain data and then options, and gives plain data. */
const TASKS = {
  prove: async () => (await import('./prove.js')).prove,
  verify: async () => (await import('./verify.js')).verify,
  diff: async () => (await import('./diff.js')).diff,
  run: async () => (await import('./run.js')).run,
  exportSmt: async () => (await import('./smt.js')).exportSmt,
  explain: async () => (await import('../report/explain.js')).explainCertificate,
  points: async () => (await import('../report/points.js')).pointsOf,
};

export type TaskName = keyof typeof TASKS;

type Task<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>;

export type Caller = <Name extends TaskName>(
  task: Name,
  ...parameters: Parameters<Task<Name>>
) => Promise<Awaited<ReturnType<Task<Name>>>>;

export async function performHere(task: TaskName, parameters: unknown[]): Promise<unknown> {
  const work = (await TASKS[task]()) as (...parameters: unknown[]) => unknown;
  return freeingTerms(() => work(...parameters));
}

export const isStackOverflow = (error: unknown): boolean =>
  error instanceof RangeError && error.message.includes('call stack');

/** Does a task on this thread, and again on one with a large stack if the input is too deep for this one. */
export const perform = (async (task: TaskName, ...parameters: Parameters<Task<TaskName>>): Promise<unknown> => {
  try {
    return await performHere(task, parameters);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
  }
  const thread = new Thread();
  try {
    return await thread.call(task, ...parameters);
  } finally {
    await thread.close();
  }
}) as Caller;
