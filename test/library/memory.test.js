import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { prove, verify } from '../../dist/index.js';
import { SOLVER_CLAIM, TRUE_CLAIM } from '../cli/examples.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

/** No two of these share many terms. */
const source = (round) =>
  Array.from({ length: 60 }, (_, i) => {
    const [name, xs] = [`f${i}`, `xs${round}_${i}`];
    return `let rec ${name} ${xs} = match ${xs} with [] -> [] | x :: rest -> tick ${100 * round + i}; x :: ${name} rest`;
  }).join('\n');

function megabytesHeld() {
  collectGarbage();
  return process.memoryUsage().heapUsed / 1e6;
}

test('a loop of proofs does not keep their terms', async () => {
  const held = [];
  for (let round = 1; round <= 14; round++) {
    assert.is((await prove(source(round))).outcome, 'proved');
    held.push(megabytesHeld());
  }
  const growth = held.at(-1) - held[3];
  assert.ok(growth < 3, `ten more proofs hold ${growth} MB more`);
});

test('a task that waits for Z3 keeps its terms while others end and free theirs', async () => {
  const text = `${TRUE_CLAIM}\n${SOLVER_CLAIM}`;
  let isWaiting = true;
  const waiting = prove(text).finally(() => {
    isWaiting = false;
  });
  let others = 0;
  for (; isWaiting; others++) {
    assert.is((await verify((await prove(TRUE_CLAIM)).certificate)).status, 'valid');
    collectGarbage();
  }
  const [overlapped, alone] = [await waiting, await prove(text)];
  assert.ok(others > 1, 'no task ended meanwhile');
  assert.is(overlapped.outcome, 'conditional');
  assert.is(overlapped.certificate, alone.certificate);
});

test.run();
