import type { Caller } from '../library/tasks.js';
import { Thread } from '../library/thread.js';

const AT_A_TIME = 4;
/** A thread keeps the terms that it has built, so it is replaced now and then. */
const JOBS_PER_THREAD = 50;

/** Runs jobs off the main thread, so that the server always listens. One thread is kept warm between them. */
export class Threads {
  private spare?: { thread: Thread; jobs: number };
  private busy = 0;
  private readonly waiting: (() => void)[] = [];

  /** Gives undefined, and ends the job's thread, as soon as `signal` is aborted. */
  async run<T>(signal: AbortSignal, job: (call: Caller) => Promise<T>): Promise<T | undefined> {
    if (this.busy < AT_A_TIME) this.busy++;
    else await new Promise<void>((takeOver) => this.waiting.push(takeOver));
    try {
      return signal.aborted ? undefined : await this.runNow(signal, job);
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.busy--;
    }
  }

  private async runNow<T>(signal: AbortSignal, job: (call: Caller) => Promise<T>): Promise<T | undefined> {
    const { thread, jobs } = this.spare ?? { thread: new Thread(), jobs: 0 };
    this.spare = undefined;
    let reusable = false;
    try {
      const result = await unlessAborted(signal, job(thread.call));
      reusable = !signal.aborted && jobs < JOBS_PER_THREAD;
      return result;
    } finally {
      if (reusable && !this.spare) this.spare = { thread, jobs: jobs + 1 };
      else void thread.close();
    }
  }
}

/** What `work` gives, or undefined as soon as `signal` is aborted. */
export function unlessAborted<T>(signal: AbortSignal, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const abandon = (): void => resolve(undefined);
    if (signal.aborted) abandon();
    signal.addEventListener('abort', abandon);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abandon));
  });
}
