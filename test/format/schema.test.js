import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { AXIOMS } from '../../src/kernel/logic/axioms.js';
import { RULES } from '../../src/kernel/rules/derive.js';
import { BUILDERS } from '../../src/kernel/terms/build.js';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { prove } from '../../src/prove/prove.js';
import { EFFECT_SOURCES } from '../soundness/certificates/effect-sources.js';
import { garbled } from '../soundness/certificates/mutations.js';
import { diced } from '../soundness/dice.js';
import { corpusFiles, ROOT } from '../support/paths.js';

const read = (path) => readFileSync(path, 'utf8');
const schema = JSON.parse(read(join(ROOT, 'schemas', 'certificate.schema.json')));
const validate = new Ajv({ strictTypes: false }).compile(schema);
const examples = readdirSync(join(ROOT, 'certificates'))
  .filter((name) => name.endsWith('.cert.json'))
  .map((name) => read(join(ROOT, 'certificates', name)));

function conforms(text) {
  assert.ok(validate(JSON.parse(text)), JSON.stringify(validate.errors?.slice(-3)));
}

test("the schema has the kernel's rules, choices, axioms and kinds of node", () => {
  const { step, line, node } = schema.definitions;
  assert.equal(step.properties.rule.enum, [...RULES.keys(), 'Induction']);
  for (const [rule, [, ...choices]] of RULES) {
    const allowed = Object.keys(step.dependencies).filter((key) =>
      step.dependencies[key].properties.rule.enum.includes(rule),
    );
    assert.equal(allowed.sort(), choices.sort());
  }
  assert.equal(line.oneOf[1].items[1].enum, Object.keys(AXIOMS));
  assert.equal(node.properties.kind.enum, [...Object.keys(BUILDERS), 'length']);
});

test('the example certificates and those of the corpus conform', async () => {
  assert.ok(examples.length > 0);
  for (const text of examples) conforms(text);
  for (const text of EFFECT_SOURCES) conforms((await prove(text, { file: 'a.amor', solver: false })).certificate);
  for (const file of corpusFiles('paper', 'classic', 'growth')) {
    conforms((await prove(read(file), { file, solver: false })).certificate);
  }
});

test('the verifier accepts nothing that the schema refuses', () => {
  const texts = fc.sample(
    diced(8, (dice) => garbled(examples[0], dice)),
    { seed: 1, numRuns: 500 },
  );
  const accepted = texts.filter((text) => verifyCertificate(text).status === 'valid');
  assert.ok(accepted.length > 0);
  for (const text of accepted) conforms(text);
  assert.not(validate({ ...JSON.parse(examples[0]), steps: [{ rule: 'TApp', at: [1, 1, 1, 1], term: 0 }] }));
});

test.run();
