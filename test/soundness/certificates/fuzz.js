import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as assert from 'uvu/assert';
import { withTemporaryNodes } from '../../../src/kernel/terms/node.js';
import { verifyCertificate } from '../../../src/kernel/verify.js';
import { prove } from '../../../src/prove/prove.js';
import { corpusFiles } from '../../support/paths.js';
import { diced } from '../dice.js';
import { claimedPrograms } from '../programs/fuzz.js';
import { brokenStatement } from '../programs/oracle.js';
import { EFFECT_SOURCES } from './effect-sources.js';
import { garbled, MUTATIONS } from './mutations.js';

const TRIALS = 21;
const MUTANTS_OF_EACH = 100;

const withoutText = ({ module }) => ({ module, text: '' });

/** Of what is proved, one comes from the corpus and one has effects for about every three generated programs. */
const SOURCES = fc.oneof(
  fc.constantFrom(...corpusFiles('paper', 'classic', 'growth')).map((path) => readFileSync(path, 'utf8')),
  fc.constantFrom(...EFFECT_SOURCES),
  { arbitrary: claimedPrograms.map(({ source }) => source), weight: 5 },
);

/** Valid certificates. */
async function originals(sources, seed, count) {
  const wanted = Math.ceil(count / MUTANTS_OF_EACH);
  const found = [];
  for (let i = 0; found.length < wanted; i++) {
    const [source] = fc.sample(sources, { seed: 1000 * seed + i, numRuns: 1 });
    const { certificate } = await prove(source, { file: 'original.amor', solver: false, counterexamples: false });
    if (!certificate) continue;
    const text = JSON.stringify(JSON.parse(certificate), (key, value) =>
      key === 'sources' ? value.map(withoutText) : value,
    );
    found.push({ text, statement: verifyCertificate(text).statement });
  }
  return found;
}

/** Each change of an original must be refused, or state only what holds in runs. */
async function fuzz(seed, count, change, sources = SOURCES) {
  const counts = { certificates: 0, refused: 0, 'valid with the same statement': 0, 'valid with another': 0 };
  const all = await originals(sources, seed, count);
  const changed = diced(30, (dice) => {
    const { text, statement } = dice.pick(all);
    return { text: change(text, dice), statement, original: text };
  }).filter(({ text, original }) => text !== original);
  const isSound = ({ text, statement }) => {
    const verdict = verifyCertificate(text);
    counts.certificates++;
    if (verdict.status !== 'valid') counts.refused++;
    else if (verdict.statement === statement) counts['valid with the same statement']++;
    else {
      counts['valid with another']++;
      assert.is(brokenStatement(verdict.certificate, TRIALS), undefined);
    }
  };
  const property = fc.property(changed, (one) => withTemporaryNodes(() => isSound(one)));
  fc.assert(property, { seed, numRuns: count, endOnFailure: true });
  return counts;
}

function mutant(text, dice) {
  const json = JSON.parse(text);
  const mutations = Object.values(MUTATIONS);
  do dice.pick(mutations)(json, dice);
  while (dice.oneIn(5));
  return JSON.stringify(json);
}

export const fuzzMutants = (seed, count) => fuzz(seed, count, mutant);
export const fuzzMutantsOf = (texts, seed, count) => fuzz(seed, count, mutant, fc.constantFrom(...texts));
export const fuzzReader = (seed, count) => fuzz(seed, count, garbled);
