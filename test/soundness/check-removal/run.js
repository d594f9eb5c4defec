// Removes each check of the kernel in turn, then flips it, and reports those for which no test fails.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { build } from 'esbuild';
import { temporaryFolder } from '../../support/folders.js';
import { ROOT } from '../../support/paths.js';
import { instrument } from './sites.js';

const TESTS = join(ROOT, 'test', 'kernel');
/** Without a limit, a test may never end. That counts as its failing. */
const DEADLINE_MS = 30_000;

const sites = [];
const outfile = join(temporaryFolder(), 'tests.cjs');
// These are about no check, and they are slow or read files.
const OTHERS = ['unambiguous.test.js', 'places.test.js'];
const isAboutChecks = (name) => name.endsWith('.test.js') && !OTHERS.includes(basename(name));
const imports = readdirSync(TESTS, { recursive: true }).filter(isAboutChecks);
const switches = {
  name: 'switches',
  setup(bundler) {
    bundler.onResolve({ filter: /^uvu$/ }, () => ({ path: fileURLToPath(new URL('harness.js', import.meta.url)) }));
    bundler.onLoad({ filter: /src.kernel.*\.ts$/ }, ({ path }) => {
      return { contents: instrument(basename(path), readFileSync(path, 'utf8'), sites), loader: 'ts' };
    });
  },
};
const stdin = { contents: imports.map((name) => `import './${name}';`).join('\n'), resolveDir: TESTS };
await build({ stdin, outfile, bundle: true, platform: 'node', plugins: [switches] });

/** Each request has a worker of its own, since a broken kernel may leave ill-formed nodes behind. */
async function ask(request, deadline) {
  const worker = new Worker(outfile, { resourceLimits: { maxOldGenerationSizeMb: 1024, stackSizeMb: 1 } });
  worker.postMessage(request);
  try {
    const [answer] = await once(worker, 'message', { signal: AbortSignal.timeout(deadline) });
    return answer;
  } finally {
    await worker.terminate();
  }
}

const tests = await ask({}, 20 * DEADLINE_MS);
const broken = tests.find(({ passed }) => !passed);
if (broken) throw new Error(`this test fails with no check changed: ${broken.name}`);

/** The tests that reach a check: first those in which it refuses, and the quickest first. */
function testsOf(site) {
  const rank = (index) => tests[index].time + (tests[index].refused.has(site) ? 0 : DEADLINE_MS);
  return [...tests.keys()].filter((index) => tests[index].reached.has(site)).sort((a, b) => rank(a) - rank(b));
}

const isStopped = (error) => error.name === 'AbortError' || error.code === 'ERR_WORKER_OUT_OF_MEMORY';
const filters = process.argv.slice(2);
const changes = sites
  .flatMap(({ kind }, site) => (kind === 'call' ? ['removed', 'flipped'] : ['removed']).map((how) => ({ site, how })))
  .filter(({ site }) => filters.length === 0 || filters.some((part) => sites[site].description.includes(part)));
let survivors = 0;
for (const change of changes) {
  const caught = await ask({ change, order: testsOf(change.site) }, DEADLINE_MS).catch((error) => {
    if (isStopped(error)) return true;
    throw error;
  });
  if (caught) continue;
  survivors++;
  console.log(`no test fails with this ${change.how}: ${sites[change.site].description}`);
}
console.log(`${tests.length} tests, ${sites.length} checks, ${changes.length} changes, ${survivors} not caught`);
process.exitCode = survivors > 0 ? 1 : 0;
