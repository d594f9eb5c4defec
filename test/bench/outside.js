// The rows that need files from outside the project. Each is skipped unless the command line names those.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { AMOR } from '../support/paths.js';
import { GIVEN } from './arguments.js';
import { inSeconds, median, NODE_ALONE, once } from './measure.js';

const ANY_VERDICT = [0, 1, 2, 3];
const BASELINE = 'commit 5294e53';
/** A run that takes so many times as long as Node's start is far from the median, and is cut short. */
const LONGEST = 30;

const nodeAlone = () => median(Array.from({ length: 11 }, () => once(NODE_ALONE).milliseconds));

const ramlFiles = () =>
  readdirSync(GIVEN.raml, { recursive: true })
    .filter((name) => name.endsWith('.raml'))
    .sort()
    .map((name) => join(GIVEN.raml, name));

const inferWithBoth = (args, timeout) =>
  [AMOR, join(GIVEN.baseline, 'dist/amor.cjs')].map((amor) => once([amor, 'infer', ...args], ANY_VERDICT, timeout));

function medianFile() {
  if (!GIVEN.raml || !GIVEN.baseline) return undefined;
  const files = ramlFiles().filter((file) => /\btick\b/.test(readFileSync(file, 'latin1')));
  // Processor time is for a busy machine, where elapsed time says little.
  const timeout = GIVEN.cpu ? undefined : Math.round(LONGEST * nodeAlone());
  const pairs = files.map((file) => inferWithBoth([file], timeout));
  const times = [0, 1].map((side) => median(pairs.map((pair) => pair[side].milliseconds)));
  if (!times.every(Number.isFinite)) throw new Error(`there is no median file that takes less than ${timeout} ms`);
  return { ratio: times[0] / times[1], amounts: inSeconds(times), remark: `of ${files.length}` };
}

function binNat() {
  const file = GIVEN.raml && GIVEN.baseline && ramlFiles().find((path) => basename(path) === 'BinNat.raml');
  if (!file) return undefined;
  const [now, before] = inferWithBoth([file, '--metric', 'steps']);
  const times = [now.milliseconds, before.milliseconds];
  return { ratio: times[0] / times[1], megabytes: now.megabytes, amounts: inSeconds(times) };
}

function slowestFile() {
  const results = (GIVEN.ocaml ?? []).map((file) => {
    const { milliseconds, megabytes } = once([AMOR, 'infer', file, '--metric', 'calls', '--json'], ANY_VERDICT);
    const times = [milliseconds, nodeAlone()];
    return { ratio: times[0] / times[1], megabytes, amounts: inSeconds(times), remark: basename(file) };
  });
  const [worst] = results.toSorted((a, b) => b.ratio - a.ratio);
  return worst && { ...worst, megabytes: Math.max(...results.map(({ megabytes }) => megabytes)) };
}

export const OUTSIDE_CASES = [
  { work: "`amor infer`, RaML's files with ticks: the median", most: 0.6, of: BASELINE, measure: medianFile },
  { work: "`amor infer`, RaML's BinNat.raml under `steps`", most: 1 / 3, of: BASELINE, measure: binNat },
  {
    work: "`amor infer`, the slowest of other people's files under `calls`",
    most: 300,
    of: '`node -e 0`',
    mostMegabytes: 1024,
    measure: slowestFile,
  },
];
