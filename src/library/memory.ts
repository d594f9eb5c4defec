import { forgetProducts } from '../arith/algebra/monomials.js';
import { releaseNodes } from '../kernel/terms/node.js';

/** The release that the last task has put off, so that a process which ends with that task does not pay for it. */
let pending: NodeJS.Immediate | undefined;

/** Lets go of the terms that nothing else holds. */
export function releaseTerms(): void {
  forgetProducts();
  releaseNodes();
}

function release(): void {
  clearImmediate(pending);
  pending = undefined;
  releaseTerms();
}

/** Runs `task`, and frees the terms that it built once it is done. Other tasks may be under way meanwhile. */
export async function freeingTerms<T>(task: () => T | Promise<T>): Promise<T> {
  if (pending) {
    release();
    // What a weak reference points to stays alive until the event loop turns, which a loop of awaits never makes it do.
    await new Promise(setImmediate);
  }
  try {
    return await task();
  } finally {
    pending ??= setImmediate(release).unref();
  }
}
