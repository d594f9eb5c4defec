import type { MessagePort, Worker } from 'node:worker_threads';
import { type Diagnostic, InputError } from '../syntax/diagnostic.js';
import type { Caller, TaskName } from './tasks.js';

/** Far more than the deepest input within the limits needs. Only the part that is used takes memory. */
const STACK_MB = 512;

/** Functions cannot be sent, so the options go without them, and the worker calls back by name. */
export interface Request {
  task: TaskName;
  inputs: unknown[];
  options: Record<string, unknown>;
  callbacks: string[];
}

/** A result or a thrown error, in a form that can be sent. */
export type Ending = { value: unknown } | { diagnostic: Diagnostic } | { error: unknown };

export type Message = Ending | { callback: string; inputs: unknown[] };

/** The worker sleeps on `answered` while a callback runs, and then reads its ending from `answers`. */
export interface Line {
  answers: MessagePort;
  answered: Int32Array;
}

export function endingOf(error: unknown): Ending {
  return error instanceof InputError ? { diagnostic: error.diagnostic } : { error };
}

export function unwrap(ending: Ending): unknown {
  if ('value' in ending) return ending.value;
  throw 'diagnostic' in ending ? new InputError(ending.diagnostic) : ending.error;
}

/** A worker with a large stack, which does one task at a time. It starts with the first, and lives until closed. */
export class Thread {
  private started?: Promise<Line & { worker: Worker }>;

  readonly call = (async (task: TaskName, ...parameters: unknown[]): Promise<unknown> => {
    this.started ??= start();
    const { worker, answers, answered } = await this.started;
    const given = parameters.at(-1) as Record<string, (...inputs: unknown[]) => unknown>;
    const callbacks = Object.keys(given).filter((key) => typeof given[key] === 'function');
    const options = Object.fromEntries(Object.entries(given).filter(([key]) => !callbacks.includes(key)));
    const ending = await new Promise<Ending>((finish) => {
      const answer = (callback: string, inputs: unknown[]): void => {
        try {
          answers.postMessage({ value: given[callback](...inputs) });
        } catch (error) {
          answers.postMessage(endingOf(error));
        }
        Atomics.store(answered, 0, 1);
        Atomics.notify(answered, 0);
      };
      const fail = (error: unknown): void => {
        finish({ error });
        void this.close();
      };
      worker.removeAllListeners('message').removeAllListeners('error');
      worker.on('message', (message: Message) =>
        'callback' in message ? answer(message.callback, message.inputs) : finish(message),
      );
      worker.on('error', fail);
      worker.postMessage({ task, inputs: parameters.slice(0, -1), options, callbacks } satisfies Request);
    });
    return unwrap(ending);
  }) as Caller;

  /** Ends the worker. A task in hand is abandoned, and its promise never settles. */
  async close(): Promise<void> {
    const started = this.started;
    this.started = undefined;
    await (await started)?.worker.terminate();
  }
}

async function start(): Promise<Line & { worker: Worker }> {
  const { MessageChannel, Worker } = await import('node:worker_threads');
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL('./worker.js', import.meta.url), {
    workerData: { answers: port2, answered } satisfies Line,
    transferList: [port2],
    resourceLimits: { stackSizeMb: STACK_MB },
    // The host's own options, such as `--input-type`, are about its script and may not suit this one.
    execArgv: [],
  });
  return { worker, answers: port1, answered };
}
