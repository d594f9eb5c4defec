import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { METRIC_NAMES } from '../../src/elaborate/metrics.js';
import { InputError } from '../../src/syntax/diagnostic.js';
import { corpusFiles } from '../support/paths.js';
import { elaborated } from './support.js';

const RUNS = Number(process.env.AMOR_FUZZ_RUNS ?? 400);
const WORD = /(?<![\w'])(?!(?:let|rec|in|and|val|match|with|fun|function|if|then|else|type|of|measure|forall)\b)'?\w+/g;

const own = ['features.ml', 'logic.amor'].map((name) => new URL(`programs/${name}`, import.meta.url).pathname);
const sources = [...corpusFiles('paper', 'classic', 'refuse', 'ocaml'), ...own.map(decodeURIComponent)].map((file) => ({
  file,
  text: readFileSync(file, 'utf8').replace(/\(\*[^)].*?\*\)/gs, ''),
}));
const STRANGERS = [
  '_',
  '[]',
  '()',
  '0.5',
  'None',
  '(fun x -> x)',
  '(failwith "")',
  'tick',
  'total',
  'nat',
  'cost',
  '(x, _)',
];

/** Swapping words leaves most programs well-formed enough to get past the parser. */
function mutated(text, edits) {
  return edits.reduce((current, [target, donor]) => {
    const words = [...current.matchAll(WORD)];
    const { 0: word, index } = words[target % words.length];
    const choices = [
      ...words
        .slice(Math.max(0, (target % words.length) - 30))
        .slice(0, 50)
        .map(([each]) => each),
      ...STRANGERS,
    ];
    return current.slice(0, index) + choices[donor % choices.length] + current.slice(index + word.length);
  }, text);
}

test('a damaged program is refused with a position, or gives well-formed core', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 2 });
  const cases = fc.tuple(fc.constantFrom(...sources), edits, fc.constantFrom(...METRIC_NAMES));
  let accepted = 0;
  for (const [{ file, text }, changes, metric] of fc.sample(cases, { numRuns: RUNS, seed: 1, unbiased: true })) {
    const damaged = mutated(text, changes);
    try {
      elaborated(damaged, { file, metric });
      accepted++;
    } catch (error) {
      assert.instance(error, InputError, `${error.stack}\n${damaged}`);
      assert.is(error.diagnostic.at.file, file);
    }
  }
  assert.ok(accepted > RUNS / 50);
});

test.run();
