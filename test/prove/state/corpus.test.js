import { basename } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../../src/kernel/verify.js';
import { corpusFiles } from '../../support/paths.js';
import { messagesOf, proveFile } from '../support.js';

for (const path of corpusFiles('effects', 'state')) {
  test(`${basename(path)} is proved, and verifies with no solver`, async () => {
    const result = await proveFile(path, { stated: true });
    assert.is(result.outcome, 'proved', messagesOf(result));
    const open = [];
    const verdict = verifyCertificate(result.certificate, { condition: ({ witness }) => open.push(witness.open) });
    assert.ok('certificate' in verdict, verdict.message);
    assert.ok(open.length > 0 && !open.some(Boolean));
  });
}

for (const path of corpusFiles('effects-false')) {
  test(`a run refutes the claim of ${basename(path)}`, async () => {
    const { claims, certificate } = await proveFile(path, { stated: true });
    assert.is(certificate, undefined);
    const refuted = claims.filter(({ status }) => status === 'refuted');
    assert.is(refuted.length, 1);
    assert.match(refuted[0].message, /but the signature allows/);
  });
}

test.run();
