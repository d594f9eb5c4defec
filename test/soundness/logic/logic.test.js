import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { fuzzAxioms, fuzzNormalForms, fuzzWitnesses } from './fuzz.js';

const SEED = 1;

test('a normal form has the value of the term as it was written', () => {
  assert.ok(fuzzNormalForms(SEED, 2000).terms > 1500);
});

test('no instance of an axiom is false, and each axiom has some that are true', () => {
  for (const [name, count] of Object.entries(fuzzAxioms(SEED, 200))) assert.ok(count > 10, `${name}: ${count}`);
});

test('no line of a random witness is false, and none proves a false side condition', () => {
  assert.ok(fuzzWitnesses(SEED, 150).lines > 2000);
});

test.run();
