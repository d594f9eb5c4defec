import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { EFFECT_SOURCES } from './effect-sources.js';
import { fuzzMutantsOf } from './fuzz.js';
import { tamperWith } from './tampering.js';

test('a program with effects is not proved once a bound is lower or a tick higher', async () => {
  const counts = await tamperWith(EFFECT_SOURCES, 0, 3);
  assert.ok(counts['broken by a run'] > counts.sources / 2, JSON.stringify(counts));
});

test('a changed certificate with effects is refused, or states what holds in runs', async () => {
  const counts = await fuzzMutantsOf(EFFECT_SOURCES, 1, 600);
  assert.ok(counts.refused > 0 && counts['valid with another'] > 0, JSON.stringify(counts));
});

test.run();
