import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { writeCertificate } from '../../src/prove/certificate/write.js';
import { prove } from '../../src/prove/prove.js';
import { decideOpenConditions, exportConditions } from '../../src/smt/export.js';
import { corpusPath } from '../support/paths.js';
import { needing } from '../support/tools.js';
import { conditionsOf } from './corpus.js';

const read = (name) => readFileSync(corpusPath(name), 'utf8');
const proofOf = (name) => prove(read(name), { file: name, draft: true, solver: false });

/** The same certificate with every side condition open, and only instances as hints. */
function withoutWitnesses(text) {
  const witnesses = new Set();
  const { certificate } = verifyCertificate(text, { condition: ({ witness }) => witnesses.add(witness) });
  for (const witness of witnesses) {
    witness.open = true;
    witness.lines = witness.lines.filter(([by]) => ['axiom', 'lemma', 'equation'].includes(by));
  }
  return writeCertificate(certificate);
}

test('a file says where it comes from and what answer is wanted', async () => {
  const files = await conditionsOf(read('paper/append.amor'));
  const { text, origin } = files.find(({ name }) => name.endsWith('-append-TTickp.smt2'));
  assert.is(origin, 'append, TTickp at 6:18');
  assert.match(text, /^; Definition: append\n; Rule: TTickp, .*\n; Position: 6:18\n; Goal: length xs >= 1\n/);
  assert.match(text, '; The answer wanted is unsat');
  assert.is(new Set(files.map(({ name }) => name)).size, files.length);
});

test("the user's names cannot leave the folder or the comment", async () => {
  const files = await conditionsOf('val ( /./ ) : (n : int | n > 1) -[n]-> unit\nlet ( /./ ) n = tick 1');
  assert.ok(files.length > 0);
  for (const { name } of files) assert.match(name, /^\d{4}-[\w.]+-T\w+\.smt2$/);
});

test('the export of a long function grows in proportion to it', async () => {
  const sizeFor = async (length) => {
    const steps = Array.from({ length }, (_, i) => `let x${i + 1} = step x${i} in`).join('\n');
    const files = await conditionsOf(`val step : (x : int | x >= 0) -> (r : int | r >= 1)\nlet step x = x + 1
val f : (x : int | x >= 0) -> int\nlet f x0 = ${steps} x0`);
    return files.reduce((size, { text }) => size + text.length, 0);
  };
  assert.ok((await sizeFor(1000)) < 12 * (await sizeFor(100)));
});

test('a certificate that the kernel refuses gives no files', async () => {
  const { certificate } = await proofOf('paper/append.amor');
  const { verdict, files } = exportConditions(certificate.replace('"TTickp"', '"TTickn"'));
  assert.equal([verdict.status, files], ['invalid', []]);
  assert.is(exportConditions('{').verdict.status, 'unreadable');
});

test('no solver is started for a certificate without open conditions', async () => {
  const { certificate } = await proofOf('paper/append.amor');
  const { verdict, failure } = await decideOpenConditions(certificate, { name: 'z3', command: ['no-such-solver'] });
  assert.equal([verdict.status, failure], ['valid', undefined]);
});

for (const name of ['z3', 'cvc5']) {
  needing(test, name)(`${name} closes true open conditions, and not false ones`, async () => {
    const closed = await decideOpenConditions(withoutWitnesses((await proofOf('paper/append.amor')).certificate), {
      name,
    });
    assert.equal([closed.verdict.status, closed.failure], ['conditional', undefined]);
    const { failure } = await decideOpenConditions((await proofOf('refuse/off_by_one.amor')).draft, { name });
    assert.is(failure.answer, 'sat');
    assert.match(failure.origin, /^\w+, T\w+ at \d+:\d+/);
  });
}

test.run();
