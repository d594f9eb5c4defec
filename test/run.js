// Runs every test file, or those whose path contains one of the arguments: `npm test -- kernel/ cli/`.
import { spawn } from 'node:child_process';
import { buildIfStale } from './support/build.js';
import { bundleAll, withSourcePlaces } from './support/bundle.js';
import { temporaryFolder } from './support/folders.js';
import { filesUnder, ROOT } from './support/paths.js';
import { SKIP_MARK } from './support/tools.js';

const AT_A_TIME = 2;
const FILE_DEADLINE_MS = 20 * 60_000;

/** A test runs for seconds, and both cores are busy, so V8 should not spend as long on compiling and on helper threads. */
const V8_FLAGS = [
  '--min-semi-space-size=16',
  '--single-threaded-gc',
  '--max-inlined-bytecode-size-cumulative=100',
  ...(process.versions.node.startsWith('20.') ? ['--interrupt-budget=300000'] : []),
];

function environmentFor(file) {
  // Loading these triples the time that Node takes to start, and only an installation talks to a server.
  const certificates = file.endsWith('install.test.js') ? {} : { NODE_EXTRA_CA_CERTS: undefined };
  return { ...process.env, ...certificates, AMOR_CACHE_DIR: temporaryFolder(), NO_COLOR: '1', FORCE_COLOR: undefined };
}

function runFile(file) {
  const options = {
    cwd: ROOT,
    env: environmentFor(file),
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: FILE_DEADLINE_MS,
  };
  const child = spawn(process.execPath, [...V8_FLAGS, bundleOf(file)], options);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  return new Promise((resolve) => child.on('close', (code) => resolve({ code, output })));
}

/** Reads uvu's summary. A file that crashes, runs no test or exits with an error has at least one failure. */
function tally({ code, output }) {
  const count = (label) => Number([...output.matchAll(new RegExp(`^ +${label}: +(\\d+)`, 'gm'))].at(-1)?.[1] ?? 0);
  const [total, passed, skipped] = ['Total', 'Passed', 'Skipped'].map(count);
  const broken = code !== 0 || total + skipped === 0;
  return { passed, failed: Math.max(total - passed, Number(broken)), skipped };
}

const summary = ({ passed, failed, skipped }) =>
  `${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`;

/** These start first, so that none is left to run alone at the end. */
const isSlow = (file) => /(library|install|unambiguous|runs|generated)\.test\.js$/.test(file);

const filters = process.argv.slice(2);
const queue = filesUnder('test')
  .filter((file) => file.endsWith('.test.js') && (filters.length === 0 || filters.some((part) => file.includes(part))))
  .sort((a, b) => Number(isSlow(b)) - Number(isSlow(a)) || (a < b ? -1 : 1));
const totals = { passed: 0, failed: 0, skipped: 0 };
const failedFiles = [];

async function runQueue() {
  for (let file = queue.shift(); file; file = queue.shift()) {
    const start = Date.now();
    const run = await runFile(file);
    const counts = tally(run);
    for (const key of Object.keys(totals)) totals[key] += counts[key];
    const seconds = ((Date.now() - start) / 1000).toFixed(1);
    console.log(`${counts.failed > 0 ? 'FAIL' : 'ok  '} ${file} (${summary(counts)}; ${seconds} s)`);
    if (counts.failed > 0) {
      failedFiles.push(file);
      console.log(await withSourcePlaces(run.output, file));
    } else for (const line of run.output.split('\n')) if (line.startsWith(SKIP_MARK)) console.log(`     ${line}`);
  }
}

if (queue.length === 0) {
  console.error(`no test file matches ${filters.join(' or ')}`);
  process.exit(1);
}
buildIfStale();
const bundleOf = await bundleAll(queue);
await Promise.all(Array.from({ length: AT_A_TIME }, runQueue));
if (failedFiles.length > 0) console.log(`\nFailures in: ${failedFiles.join(' ')}`);
console.log(`\n${summary(totals)}`);
process.exitCode = totals.failed > 0 ? 1 : 0;
