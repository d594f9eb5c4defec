import { byId } from '../../report/html/page/dom.js';
import type { Reply, Tasks } from '../protocol.js';

/** A new worker must compile amor again, so a task that is no longer wanted gets this long to end by itself. */
const GRACE_MS = 600;

/** A page that is opened from a file may not load a worker from another, so the worker's script is inside the page. */
let script: string | undefined;

function startWorker(): Worker {
  script ??= URL.createObjectURL(new Blob([JSON.parse(byId('worker').textContent ?? '')], { type: 'text/javascript' }));
  return new Worker(script);
}

export type Ending<Output> = { output: Output } | { failure: string };

/** amor in a worker. Only its latest task counts: the promise of any earlier one never settles. */
export class Engine {
  private worker?: Worker;
  private running?: Promise<unknown>;
  private latest = 0;

  async perform<Task extends keyof Tasks>(
    task: Task,
    input: Tasks[Task]['input'],
    onStarted?: (name: string) => void,
  ): Promise<Ending<Tasks[Task]['output']>> {
    const ticket = ++this.latest;
    if (this.running) await Promise.race([this.running, new Promise((resume) => setTimeout(resume, GRACE_MS))]);
    const ending =
      ticket === this.latest &&
      (await this.send({ task, input }, (name) => ticket === this.latest && onStarted?.(name)));
    return ticket === this.latest ? (ending as Ending<Tasks[Task]['output']>) : new Promise(() => {});
  }

  /** Lets the task in hand run on, but takes no more notice of it. */
  disregard(): void {
    this.latest++;
  }

  cancel(): void {
    this.disregard();
    if (this.running) this.endWorker();
  }

  private endWorker(): void {
    if (this.worker) this.worker.onmessage = this.worker.onerror = null;
    this.worker?.terminate();
    this.worker = this.running = undefined;
  }

  private send(request: object, onStarted: (name: string) => void): Promise<Ending<unknown>> {
    if (this.running) this.endWorker();
    const ending = new Promise<Ending<unknown>>((finish) => {
      this.worker ??= startWorker();
      this.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('started' in data) return onStarted(data.started);
        this.running = undefined;
        finish(data);
      };
      this.worker.onerror = ({ message }) => {
        this.endWorker();
        finish({ failure: `The browser could not run amor${message ? `: ${message}` : '.'}` });
      };
      this.worker.postMessage(request);
    });
    this.running = ending;
    return ending;
  }
}
