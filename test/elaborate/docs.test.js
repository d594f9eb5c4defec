import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { CONSTRUCTS, METRIC_NAMES } from '../../src/elaborate/metrics.js';
import { prove } from '../../src/prove/prove.js';
import { ROOT } from '../support/paths.js';
import { elaborated, unsupportedOf } from './support.js';

const page = (name) => readFileSync(join(ROOT, 'docs/reference', name), 'utf8');
const examplesOf = (name) => [...page(name).matchAll(/```ocaml\n(.*?)```/gs)].map(([, code]) => code).join('\n');

test('the examples of the language page are proved', async () => {
  const { claims, outcome } = await prove(examplesOf('language.md'), { file: 'a.amor', solver: false });
  assert.equal([outcome, claims.length], ['proved', 7]);
});

test('the page on metrics has each metric and each construct', () => {
  for (const name of [...METRIC_NAMES, ...Object.keys(CONSTRUCTS)]) assert.match(page('metrics.md'), `| \`${name}\` `);
});

test('the example of the OCaml page is supported', () => {
  assert.equal(unsupportedOf(elaborated(examplesOf('ocaml.md'), { file: 'a.ml' })), []);
});

test.run();
