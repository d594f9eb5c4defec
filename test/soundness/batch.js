// One batch of a long run, in a worker. Nodes are never freed, so a fresh worker is what keeps memory bounded.
import { parentPort, workerData } from 'node:worker_threads';
import { tuneCompiler } from '../../src/cli/start-up/tuning.js';
import { fuzzMutants, fuzzReader } from './certificates/fuzz.js';
import { tamperWithCorpus } from './certificates/tampering.js';
import { fuzzAxioms, fuzzNormalForms, fuzzWitnesses } from './logic/fuzz.js';
import { compareCycles } from './ocaml/cycles/fuzz.js';
import { compareEffects } from './ocaml/effects/fuzz.js';
import { compareMatches } from './ocaml/forcing/fuzz.js';
import { compareGenerated } from './ocaml/fuzz.js';
import { compareSenses } from './ocaml/senses/fuzz.js';
import { compareSorts } from './ocaml/sorts/fuzz.js';
import { fuzzPrograms } from './programs/fuzz.js';
import { growthPrograms } from './programs/growth.js';
import { compareWithOCaml } from './programs/in-ocaml.js';
import { compareWithSolvers } from './programs/in-solvers.js';

const FUZZERS = {
  programs: fuzzPrograms,
  growth: (seed, count) => fuzzPrograms(seed, count, growthPrograms),
  corpus: tamperWithCorpus,
  mutants: fuzzMutants,
  reader: fuzzReader,
  ocaml: compareWithOCaml,
  'ml-files': compareGenerated,
  effects: compareEffects,
  senses: compareSenses,
  forcing: compareMatches,
  sorts: compareSorts,
  cycles: compareCycles,
  solvers: compareWithSolvers,
  normal: fuzzNormalForms,
  axioms: (seed, count) => ({ instances: Object.values(fuzzAxioms(seed, count)).reduce((a, b) => a + b) }),
  witnesses: fuzzWitnesses,
};

// Otherwise V8's compiler takes as much processor time as the batch.
tuneCompiler();
const { name, seed, size } = workerData;
Promise.resolve(FUZZERS[name](seed, size)).then((counts) => parentPort.postMessage(counts));
