// The long versions of the soundness tests, or those that the arguments name. AMOR_SEED chooses other cases.
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { build } from 'esbuild';
import { temporaryFolder } from '../support/folders.js';
import { ROOT } from '../support/paths.js';
import { findTool, SKIP_MARK } from '../support/tools.js';

/** How many batches, the size of each, and the tools needed. For the corpus, a size of 1 is every edit. */
const PLAN = {
  normal: [1, 100_000],
  axioms: [1, 5000],
  witnesses: [1, 10_000],
  corpus: [1, 1],
  ocaml: [20, 250, 'ocaml'],
  'ml-files': [40, 525, 'ocaml'],
  effects: [10, 5000, 'ocaml'],
  senses: [2, 10_000, 'ocaml'],
  forcing: [10, 500, 'ocamlc', 'ocamlopt'],
  sorts: [2, 25, 'ocaml'],
  cycles: [1, 200, 'ocaml'],
  solvers: [4, 100, 'z3', 'cvc5'],
  reader: [2, 10_000],
  programs: [10, 2000],
  growth: [1, 100],
  mutants: [10, 20_000],
};
const FIRST_SEED = Number(process.env.AMOR_SEED ?? 100);

const outfile = join(temporaryFolder(), 'batch.cjs');
await build({
  entryPoints: [fileURLToPath(new URL('batch.js', import.meta.url))],
  outfile,
  bundle: true,
  platform: 'node',
  external: ['z3-solver'],
  // The tests find the corpus from where this file lies.
  define: { 'import.meta.url': JSON.stringify(pathToFileURL(join(ROOT, 'test', 'support', 'paths.js'))) },
});

async function runBatch(workerData) {
  const worker = new Worker(outfile, { workerData, resourceLimits: { maxOldGenerationSizeMb: 1024, stackSizeMb: 1 } });
  const [[counts]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')]);
  return counts;
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PLAN);
if (!chosen.every((name) => Object.hasOwn(PLAN, name))) {
  console.error(`name some of these, or none for all: ${Object.keys(PLAN).join(' ')}`);
  process.exit(2);
}
for (const name of chosen) {
  const [batches, size, ...tools] = PLAN[name];
  if (!tools.every(findTool)) {
    console.log(`${SKIP_MARK} ${name} (needs ${tools.join(' and ')})`);
    continue;
  }
  const start = process.cpuUsage();
  const totals = {};
  const summary = () => {
    const { user, system } = process.cpuUsage(start);
    const figures = Object.entries(totals).map(([key, count]) => `${count} ${key}`);
    return `${figures.join(', ')} (${Math.round((user + system) / 1e6)} s of processor time)`;
  };
  for (let seed = FIRST_SEED; seed < FIRST_SEED + batches; seed++) {
    try {
      const counts = await runBatch({ name, seed, size });
      for (const key in counts) totals[key] = (totals[key] ?? 0) + counts[key];
    } catch (error) {
      console.error(`${name} failed with the seed ${seed}:`, error.message, error.cause ?? error);
      process.exitCode = 1;
    }
    if (seed < FIRST_SEED + batches - 1) console.error(`${name}, up to the seed ${seed}: ${summary()}`);
  }
  console.log(`${name}: ${summary()}`);
  const provesTooFew =
    ['programs', 'growth', 'effects', 'senses'].includes(name) && totals.proved < totals.programs / 3;
  if (provesTooFew || totals.differences > 0) process.exitCode = 1;
}
