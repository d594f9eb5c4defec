// Stands in for uvu in the bundle of the kernel's tests, which runs in a worker with at most one check changed.
import { parentPort } from 'node:worker_threads';

const tests = [];
let change;
let trace;

export const test = Object.assign((name, body) => tests.push({ name, body }), { run() {} });

globalThis.switches = {
  isOff(site) {
    trace?.reached.add(site);
    return change?.site === site && change.how === 'removed';
  },
  call(site, check) {
    if (this.isOff(site)) return undefined;
    const flipped = change?.site === site;
    let result;
    try {
      result = check();
    } catch (error) {
      trace?.refused.add(site);
      if (flipped) return undefined;
      throw error;
    }
    if (flipped) throw new Error('a flipped check refuses what it accepted');
    return result;
  },
};

function passes({ body }) {
  try {
    body();
    return true;
  } catch {
    return false;
  }
}

/** Runs every test on the kernel as it is, and notes which checks each reaches and which refuse. */
function survey() {
  return tests.map((one) => {
    trace = { reached: new Set(), refused: new Set() };
    const start = performance.now();
    const result = { name: one.name, passed: passes(one), time: performance.now() - start, ...trace };
    trace = undefined;
    return result;
  });
}

parentPort.on('message', (request) => {
  change = request.change;
  parentPort.postMessage(change ? request.order.some((index) => !passes(tests[index])) : survey());
});
