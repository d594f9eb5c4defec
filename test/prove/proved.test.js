import { readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { compareWithSource } from '../../src/prove/certificate/compare.js';
import { corpusFiles, corpusPath, filesUnder, ROOT } from '../support/paths.js';
import { messagesOf, proveFile, proveText } from './support.js';

const GHOST_ARGUMENT = /#(\w+|\((?:[^()]|\([^()]*\))*\))/g;

async function assertProved(text, file) {
  const result = await proveText(text, { file });
  assert.is(result.outcome, 'proved', messagesOf(result));
  const verdict = verifyCertificate(result.certificate);
  assert.is(verdict.status, 'valid');
  assert.equal(await compareWithSource(verdict.certificate, text, { file }), { leftOut: [] });
}

for (const path of [...corpusFiles('paper', 'classic', 'growth'), ...filesUnder('test/programs')]) {
  const [text, file] = [readFileSync(resolve(ROOT, path), 'utf8'), basename(path)];
  test(`${file} is proved by witnesses alone`, () => assertProved(text, file));
  if (text.includes('#')) {
    test(`${file} is proved without its ghost arguments`, () => {
      const bare = text.replace(GHOST_ARGUMENT, '');
      assert.not.match(bare, '#');
      return assertProved(bare, file);
    });
  }
}

test('a certificate does not depend on what was proved before it', async () => {
  const bare = readFileSync(corpusPath('paper/insertion_sort.amor'), 'utf8').replace(GHOST_ARGUMENT, '');
  const first = await proveText(bare);
  await proveFile(corpusPath('classic/tally.amor'));
  assert.is((await proveText(bare)).certificate, first.certificate);
});

test('the structural rules are recorded', async () => {
  const { certificate } = await proveFile(corpusPath('classic/nested_lists.amor'));
  const { certificate: other } = await proveFile(corpusPath('paper/curry.amor'));
  const rules = new Set([certificate, other].flatMap((text) => JSON.parse(text).steps.map(({ rule }) => rule)));
  for (const rule of ['TFix', 'TAbs', 'TApp', 'TPabs', 'TPapp', 'TRelax', 'TDrop', 'TErase', 'TRename', 'TSub']) {
    assert.ok(rules.has(rule), rule);
  }
});

test.run();
