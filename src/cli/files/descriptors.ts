import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { codeOf, fileError } from '../exit.js';

// Node's streams take longer to load than a small proof takes, so all input and output is by descriptor.

export const [STDIN, STDOUT, STDERR] = [0, 1, 2];

/** The path that stands for standard input or output. */
export const STANDARD_STREAM = '-';

export const displayName = (path: string): string => (path === STANDARD_STREAM ? '<stdin>' : path);

/** A pipe that the parent process made non-blocking may not be ready yet. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
}

/** A pipe does not know its size. */
const GUESSED_BYTES = 1 << 16;

/** Reads a file or standard input. It stops once it has more than `limit` bytes, so an endless one does no harm. */
export function readBytes(path: string, limit: number): Uint8Array {
  let descriptor = STDIN;
  try {
    if (path !== STANDARD_STREAM) descriptor = openSync(path, 'r');
    let buffer = Buffer.allocUnsafe(Math.min(fstatSync(descriptor).size || GUESSED_BYTES, limit) + 1);
    let size = 0;
    for (let count = 1; count > 0 && size <= limit; size += count) {
      if (size === buffer.length) buffer = Buffer.concat([buffer], Math.min(4 * size, limit + 1));
      count = whenReady(() => readSync(descriptor, buffer, size, buffer.length - size, null));
    }
    return buffer.subarray(0, size);
  } catch (error) {
    throw fileError('read', displayName(path), error);
  } finally {
    if (descriptor !== STDIN) closeSync(descriptor);
  }
}
