import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { LIMITS } from '../../src/kernel/limits.js';
import { AXIOMS } from '../../src/kernel/logic/axioms.js';
import { RULES } from '../../src/kernel/rules/derive.js';
import { BUILDERS } from '../../src/kernel/terms/build.js';
import { OPERATORS } from '../../src/kernel/terms/operators.js';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { ROOT } from '../support/paths.js';

const [format, trust] = ['internals/certificate-format.md', 'reference/trust.md'].map((name) =>
  readFileSync(join(ROOT, 'docs', name), 'utf8'),
);

test("the format page's example is valid", () => {
  const { status, statement } = verifyCertificate(/```json\n([^`]*)```/.exec(format)[1]);
  assert.equal([status, statement], ['valid', 'val f : int -[1]-> int\nlet f = fun x -> tick 1; x\n']);
});

test('the format page has each rule, axiom, kind of node and operator', () => {
  const words = new Set(format.split(/[\s`]/));
  const names = [...RULES.keys(), ...Object.keys(AXIOMS), ...Object.keys(BUILDERS), ...OPERATORS.keys()];
  assert.equal(
    names.filter((name) => !words.has(name)),
    [],
  );
});

test("the page on trust has each of the kernel's limits", () => {
  for (const [name, value] of Object.entries(LIMITS))
    assert.match(trust, `| ${name} | ${value.toLocaleString('en')} |`);
});

test.run();
