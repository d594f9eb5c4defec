import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { LIMITS } from '../../src/kernel/limits.js';
import { AXIOMS } from '../../src/kernel/logic/axioms.js';
import { RULES } from '../../src/kernel/rules/derive.js';
import { BUILDERS } from '../../src/kernel/terms/build.js';
import { EFFECTS, OPERATORS } from '../../src/kernel/terms/operators.js';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { ROOT } from '../support/paths.js';

const [format, limits] = ['internals/certificate-format.md', 'reference/limits.md'].map((name) =>
  readFileSync(join(ROOT, 'docs', name), 'utf8'),
);

const EXAMPLE = /```json\n([^`]*)```/.exec(format)[1];

test("the format page's example is valid", () => {
  const { status, statement } = verifyCertificate(EXAMPLE);
  assert.equal([status, statement], ['valid', 'val f : int -[1]-> int\nlet f = fun x -> tick 1; x\n']);
});

const UNUSED = '{"kind": "fun", "name": "x", "body": 1}';
const withMeasure = (result, decreasing, body) =>
  `"proof": 2}, {"kind": "measures", "source": 0, "members": [{"name": "m", "result": ${result}, "decreasing": ${decreasing}, "body": ${body}}]}`;

// What the page says of the edges of the format, each as one change to its example.
for (const [what, from, to, status, reason] of [
  ['an index may be written as a decimal', '"version": 1', '"version": 1.0', 'valid'],
  ['a number may have leading zeros, and common factors', '"amount": "1"', '"amount": "02/2"', 'valid'],
  [
    'a kind with no label may have an empty one',
    '{"kind": "and"}',
    '{"kind": "and", "label": "", "types": []}',
    'valid',
  ],
  [
    'an unused expression may have no such operator',
    UNUSED,
    `${UNUSED}, {"kind": "operate", "operator": "nope"}`,
    'valid',
  ],
  ['a name that the rule does not need is ignored', '"rule": "TVar"', '"rule": "TVar", "name": "x"', 'valid'],
  ['`decreasing` need not be a parameter', '"proof": 2}', withMeasure(0, 7, 2), 'valid'],
  ["a measure's result is taken as its sort", '"proof": 2}', withMeasure(4, 0, 2), 'invalid', 'expected: int -> int'],
  ['a missing choice', ', "name": "z"', '', 'invalid', 'the step lacks its "name"'],
  ['an unknown rule', '"TVar"', '"TNope"', 'invalid', 'there is no such rule'],
  ['an unknown base type', '"label": "int"', '"label": "nope"', 'invalid', 'there is no such base type'],
  ['a string that is no number', '"amount": "1"', '"amount": "1.0"', 'invalid', 'a number must be written as'],
  ['a reference to a later entry', '"body": 0', '"body": 2', 'invalid', 'is not an earlier expression'],
  ['the variable `_`', /"name": "x"/g, '"name": "_"', 'invalid', '_ is not a program variable'],
  ['an unknown kind', '{"kind": "and"}', '{"kind": "nope"}', 'unreadable', 'a kind of type or term'],
  ['an empty name on a kind with none', '{"kind": "and"}', '{"kind": "and", "name": ""}', 'unreadable', 'the parts of'],
  ['null for a missing key', '{"kind": "and"}', '{"kind": "and", "terms": null}', 'unreadable', 'expected a list'],
  ['a step with no position', ', "at": [1, 19, 1, 20]', '', 'unreadable', 'a position of four numbers'],
  ['a source that is not there', '"source": 0', '"source": 1', 'unreadable', 'one of the sources'],
]) {
  test(`as the format page says, ${what}: ${status}`, () => {
    const changed = EXAMPLE.replace(from, to);
    assert.is.not(changed, EXAMPLE);
    const verdict = verifyCertificate(changed);
    assert.is(verdict.status, status, verdict.message);
    if (reason) assert.match(verdict.message, reason);
  });
}

test('the format page has each rule, axiom, kind of node and operator', () => {
  const words = new Set(format.split(/[\s`]/));
  const names = [
    ...RULES.keys(),
    ...Object.keys(AXIOMS),
    ...Object.keys(BUILDERS),
    ...OPERATORS.keys(),
    ...EFFECTS.keys(),
  ];
  assert.equal(
    names.filter((name) => !words.has(name)),
    [],
  );
});

test("the page on limits has each of the kernel's limits", () => {
  for (const [name, value] of Object.entries(LIMITS))
    assert.match(limits, `| ${name} | ${value.toLocaleString('en')} |`);
});

test.run();
