import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { temporaryFolder } from '../support/folders.js';
import { GIVEN } from './arguments.js';

const PROBE = fileURLToPath(new URL('usage.cjs', import.meta.url));
const MOST_PAIRS = 11;
const FEWEST_PAIRS = 3;
const ENOUGH_MS = 2500;

/** Such variables as NODE_EXTRA_CA_CERTS and NODE_OPTIONS slow Node's start, which would flatter each ratio to it. */
const ENVIRONMENT = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_'))),
  AMOR_CACHE_DIR: temporaryFolder(),
};

export const NODE_ALONE = ['-e', '0'];

/** With `--cpu`, times are processor times, which other work on the machine disturbs less. */
export const USES_CPU_TIME = GIVEN.cpu === true;

/** Runs a program to its end, which must be one of the exit codes `allowed`. */
export function timed(command, args, allowed = [0], timeout = undefined) {
  const start = performance.now();
  const { status, output, error } = spawnSync(command, args, {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    env: ENVIRONMENT,
    encoding: 'utf8',
    maxBuffer: 1 << 26,
    timeout,
  });
  if (error?.code === 'ETIMEDOUT') return { milliseconds: Infinity };
  if (!allowed.includes(status)) throw new Error(`${args.join(' ')} exited with ${status}\n${output[2].slice(0, 800)}`);
  return { milliseconds: performance.now() - start, probed: output[3] };
}

function usageOf(args, allowed) {
  return JSON.parse(timed(process.execPath, ['--require', PROBE, ...args], allowed).probed);
}

export const megabytes = (args, allowed) => usageOf(args, allowed).maxRSS / 1024;

export function milliseconds(args, allowed) {
  if (!USES_CPU_TIME) return timed(process.execPath, args, allowed).milliseconds;
  const { userCPUTime, systemCPUTime } = usageOf(args, allowed);
  return (userCPUTime + systemCPUTime) / 1000;
}

/** One run, for work that is too long to repeat. One that is cut short by `timeout` takes for ever. */
export function once(args, allowed, timeout) {
  const run = timed(
    process.execPath,
    USES_CPU_TIME || args !== NODE_ALONE ? ['--require', PROBE, ...args] : args,
    allowed,
    timeout,
  );
  if (!run.probed) return run;
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(run.probed);
  return {
    milliseconds: USES_CPU_TIME ? (userCPUTime + systemCPUTime) / 1000 : run.milliseconds,
    megabytes: maxRSS / 1024,
  };
}

export const inSeconds = (times) => times.map((time) => `${(time / 1000).toFixed(time < 100 ? 3 : 2)} s`);

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs Node with `work` and with `baseline` in turn, so that both meet the same machine, and gives the medians. */
export function paired(work, baseline, allowed) {
  const memory = [megabytes(work, allowed), megabytes(baseline)];
  const pairs = [];
  const start = performance.now();
  while (pairs.length < FEWEST_PAIRS || (pairs.length < MOST_PAIRS && performance.now() - start < ENOUGH_MS)) {
    pairs.push([milliseconds(work, allowed), milliseconds(baseline)]);
  }
  return {
    ratio: median(pairs.map(([a, b]) => a / b)),
    times: [0, 1].map((side) => median(pairs.map((pair) => pair[side]))),
    memory,
  };
}
