// The certificates in version-1/ are never written again: every later verifier must accept them as they are.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { additionIn } from '../../src/kernel/read/versions.js';
import { RULES } from '../../src/kernel/rules/derive.js';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { ROOT } from '../support/paths.js';

const FOLDER = join(ROOT, 'test', 'format', 'version-1');
const frozen = readdirSync(FOLDER).map((name) => [name, readFileSync(join(FOLDER, name), 'utf8')]);

for (const [name, text] of frozen) {
  test(`${name}, of format 1, is valid`, () => {
    const { status, message } = verifyCertificate(text);
    assert.is(status, 'valid', message);
  });
}

test('together they use every rule of that format and every kind of line', () => {
  const steps = frozen.flatMap(([, text]) => JSON.parse(text).steps);
  const lines = steps.flatMap(({ witnesses = [] }) => witnesses.flat());
  assert.equal(
    [...new Set(steps.map(({ rule }) => rule))].sort(),
    [...RULES.keys(), 'Induction'].filter((rule) => !additionIn('steps', { rule })).sort(),
  );
  const kinds = 'assume axiom close equation fact lemma part resolve rewrite sum'.split(' ');
  assert.equal([...new Set(lines.map(([kind]) => kind))].sort(), kinds);
});

test.run();
