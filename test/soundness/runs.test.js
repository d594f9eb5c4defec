// The quick versions. `npm run soundness` runs the same on many more cases.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { readCertificate } from '../../src/kernel/read/certificate.js';
import { prove } from '../../src/prove/prove.js';
import { needing } from '../support/tools.js';
import { fuzzMutants, fuzzReader } from './certificates/fuzz.js';
import { tamperWithCorpus } from './certificates/tampering.js';
import { fuzzPrograms } from './programs/fuzz.js';
import { growthPrograms } from './programs/growth.js';
import { compareWithOCaml } from './programs/in-ocaml.js';
import { compareWithSolvers } from './programs/in-solvers.js';
import { brokenStatement } from './programs/oracle.js';

const SEED = 1;

test('the runs that judge a statement find a false bound, leftover, fact and cost', async () => {
  const source = 'val f : int -[7 => 4]-> (r : int | r = 9)\nlet f x = tick 3; 9\nlet c = tick 6; 0';
  const { certificate } = await prove(source, { file: 'a.amor' });
  const fault = (from, to) => brokenStatement(readCertificate(certificate.replace(from, to)), 5);
  assert.is(fault('', ''), undefined);
  assert.match(fault('"amount":"3"', '"amount":"8"'), 'f breaks its claim on the peak');
  assert.match(fault('"amount":"3"', '"amount":"4"'), 'f breaks its claim on the net');
  assert.match(fault('"value":"9"', '"value":"8"'), 'f breaks its claim on the fact');
  assert.match(fault('"amount":"6"', '"amount":"7"'), 'c costs 7 to evaluate');
});

test('what is proved of generated programs holds in their runs, and a third of them are proved', async () => {
  const counts = await fuzzPrograms(SEED, 80);
  assert.ok(counts.proved >= counts.programs / 3 && counts['known to be false'] > 0, JSON.stringify(counts));
});

test('a claim with a logarithm, a power or a root is not proved if its constant is too low', async () => {
  const counts = await fuzzPrograms(SEED, 24, growthPrograms);
  assert.ok(counts.proved >= counts.programs / 3 && counts['known to be false'] > 0, JSON.stringify(counts));
});

test('a corpus file with a lower bound or a higher tick is not proved if a run breaks it', async () => {
  assert.ok((await tamperWithCorpus(SEED, 12))['broken by a run'] > 10);
});

test('a mutant of a certificate is refused, or states what holds in runs', async () => {
  const counts = await fuzzMutants(SEED, 500);
  assert.ok(counts.refused > 0 && counts['valid with another'] > 0, JSON.stringify(counts));
});

test('a garbled certificate never crashes the verifier', async () => {
  assert.ok((await fuzzReader(SEED, 300)).refused > 250);
});

needing(test, 'ocaml')('amor and ocaml agree on the values and net costs of generated programs', () => {
  assert.ok(compareWithOCaml(SEED, 120).programs > 100);
});

needing(
  test,
  'z3',
  'cvc5',
)('no solver refutes a side condition that the kernel closes in a generated program', async () => {
  assert.ok((await compareWithSolvers(SEED, 12))['confirmed by z3'] > 20);
});

needing(
  test,
  'z3',
  'cvc5',
)('nor one with logarithms, powers or roots', async () => {
  assert.ok((await compareWithSolvers(SEED, 8, growthPrograms))['confirmed by z3'] > 20);
});

test.run();
