// Gives each oversized input to the built commands under a 1 GB heap, and measures how long the answer takes.
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { OVERSIZED, OVERSIZED_TEXTS } from '../../kernel/oversized.js';
import { temporaryFolder } from '../../support/folders.js';
import { AMOR, AMOR_VERIFY } from '../../support/paths.js';
import { HOSTILE, LARGE } from './large-sources.js';

const MOST_SECONDS = 10;
const GIVE_UP_MS = 600_000;
const cwd = temporaryFolder({
  'usage.cjs': "process.on('exit', () => require('node:fs').writeSync(3, JSON.stringify(process.resourceUsage())));",
});

/** Processor time is what is measured, since other work on the machine changes it less than the clock's. */
function measure(name, command, exitCodes, mostSeconds) {
  const flags = ['--max-old-space-size=1024', '--require', './usage.cjs'];
  const options = { cwd, encoding: 'utf8', stdio: ['ignore', 'ignore', 'pipe', 'pipe'], timeout: GIVE_UP_MS };
  const { status, stderr, output } = spawnSync(process.execPath, [...flags, ...command], options);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3] || '{}');
  const seconds = (userCPUTime + systemCPUTime) / 1e6;
  const passes = exitCodes.includes(status) && seconds <= mostSeconds;
  if (!passes) process.exitCode = 1;
  const answer = /past the limit.*/.exec(stderr)?.[0] ?? `exit code ${status}`;
  console.log(`${passes ? 'ok  ' : 'FAIL'} ${seconds.toFixed(1)} s, ${maxRSS >> 10} MB: ${name}: ${answer}`);
}

const filters = process.argv.slice(2);
function* written(inputs, file) {
  for (const [name, make] of Object.entries(inputs)) {
    if (filters.length > 0 && !filters.some((part) => name.includes(part))) continue;
    writeFileSync(join(cwd, file), make(1));
    yield name;
  }
}

for (const name of written({ ...OVERSIZED, ...OVERSIZED_TEXTS }, 'input.cert.json')) {
  measure(name, [AMOR_VERIFY, 'input.cert.json'], [1, 2], MOST_SECONDS);
}
for (const name of written(HOSTILE, 'input.amor'))
  measure(name, [AMOR, 'check', 'input.amor'], [0, 1, 2], MOST_SECONDS);
for (const name of written(LARGE, 'input.amor')) {
  measure(`proving ${name}`, [AMOR, 'prove', 'input.amor'], [0], Number.POSITIVE_INFINITY);
  measure(`verifying ${name}`, [AMOR_VERIFY, 'input.cert.json'], [0], Number.POSITIVE_INFINITY);
}
