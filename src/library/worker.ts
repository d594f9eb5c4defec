import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { InputError } from '../syntax/diagnostic.js';
import { startOfFile } from '../syntax/positions.js';
import { isStackOverflow, performHere } from './tasks.js';
import { type Ending, endingOf, type Line, type Message, type Request, unwrap } from './thread.js';

const parent = parentPort as MessagePort;
const { answers, answered } = workerData as Line;

function callBack(callback: string, inputs: unknown[]): unknown {
  Atomics.store(answered, 0, 0);
  parent.postMessage({ callback, inputs } satisfies Message);
  Atomics.wait(answered, 0, 0);
  return unwrap(receiveMessageOnPort(answers)?.message);
}

async function perform({ task, inputs, options, callbacks }: Request): Promise<Ending> {
  for (const callback of callbacks) options[callback] = (...values: unknown[]) => callBack(callback, values);
  try {
    return { value: await performHere(task, [...inputs, options]) };
  } catch (error) {
    if (!isStackOverflow(error)) return endingOf(error);
    const at = startOfFile(`${options.file ?? 'certificate'}`);
    return endingOf(new InputError({ code: 'limit', at, message: 'past the limit on nesting: the stack is full' }));
  }
}

parent.on('message', async (request: Request) => parent.postMessage(await perform(request)));
