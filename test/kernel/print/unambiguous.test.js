import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { showStatement } from '../../../src/kernel/print/statement.js';
import { corpusPath } from '../../support/paths.js';
import { accepts } from '../dsl/verdicts.js';
import { KINDS, meaningOf, randomDeclaration, VOCABULARY } from './random-statements.js';

const SEED = Number(process.env.AMOR_SEED ?? 1);
const RUNS = 250;
const DECISIONS = 60;

/** The declaration that these decisions give, and how many options each decision had. */
function decided(kind, decisions) {
  const options = [];
  const declaration = randomDeclaration(kind, (count) => (decisions[options.push(count) - 1] ?? 0) % count);
  return { declaration, options: options.slice(0, decisions.length) };
}

for (const kind of KINDS) {
  test(`two different ${kind}s never print alike`, () => {
    const meanings = new Map();
    const record = ({ declaration }) => {
      const { statement } = showStatement({ metric: 'ticks', declarations: [...VOCABULARY, declaration] });
      const text = statement.split('\n\n').at(-1);
      const meaning = meaningOf(declaration);
      assert.is(meanings.get(text) ?? meaning, meaning, `two statements print as ${text}`);
      meanings.set(text, meaning);
    };
    const decision = fc.noBias(fc.nat(999_999));
    const samples = fc.sample(fc.array(decision, { minLength: DECISIONS, maxLength: DECISIONS }), {
      seed: SEED,
      numRuns: RUNS,
    });
    // Each is compared with all that came before, and among those are its twins that differ in one decision.
    for (const decisions of samples) {
      for (const [i, count] of decided(kind, decisions).options.entries()) {
        for (let option = 0; option < count; option++) record(decided(kind, decisions.with(i, option)));
      }
    }
    assert.ok(meanings.size > 10 * RUNS, `only ${meanings.size} different statements`);
  });
}

const claimIn = (name) =>
  /^val f : (.*)$/m.exec(accepts(readFileSync(corpusPath(`misleading/${name}.cert.json`), 'utf8')).statement)[1];

test('the built-in choice cannot pass for a measure of that name', () => {
  assert.is(claimIn('choice'), 'int -[(* built in *) choice (forall (x2 : int). x2 <> 100)]-> int');
});

test('a measure whose value depends on a type names that type', () => {
  assert.is(claimIn('phantom'), "int -[m (* at 'a = int *) - m (* at 'a = unit *)]-> int");
});

test.run();
