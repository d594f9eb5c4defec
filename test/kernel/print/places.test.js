import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../../src/kernel/verify.js';
import { ROOT } from '../../support/paths.js';

const GOOD = readFileSync(join(ROOT, 'certificates/append.cert.json'), 'utf8');

function refusalOf(text) {
  const { status, message } = verifyCertificate(text);
  assert.is(status, 'unreadable', message);
  return message;
}

test('text that is not JSON gets its line and column', () => {
  const cases = [
    ['{\n  "a": 1,\n  "b": [1, 2,]\n}', 'line 3, column 14: the file is not JSON'],
    ['{"a": 1\r\n "b": 2}', 'line 2, column 2: the file is not JSON'],
    ['{"a": "😀", b: 2}', 'line 1, column 12: the file is not JSON'],
    ['{"a": "x\\qy"}', 'line 1, column 9: the file is not JSON'],
    ['{"a": "two\nlines"}', 'line 1, column 11: the file is not JSON'],
    ['{"a": [1, {"b": tru', 'line 1, column 17: the file is not JSON, or is cut short'],
    ['{"a": 1}\n<<<<<<< HEAD', 'line 2, column 1: the file is not JSON'],
    ['{"a": {"b": 1}, "b": 2, "a": 3}', 'line 1, column 25: expected no key twice'],
    ['{"a": 1, "7": 2}', 'line 1, column 10: expected each key to be a word'],
  ];
  for (const [text, start] of cases) assert.is(refusalOf(text).slice(0, start.length), start);
});

test('a certificate that is cut at the end of any line is blamed there', () => {
  const lines = GOOD.trimEnd().split('\n');
  for (let count = 1; count < lines.length; count++) {
    const place = `line ${count}, column ${lines[count - 1].length + 1}: `;
    assert.match(refusalOf(lines.slice(0, count).join('\n')), place);
  }
});

/** The certificate with `value` at the path `keys`, and that path as a message gives it. */
function withValue(keys, value) {
  const json = JSON.parse(GOOD);
  keys.slice(0, -1).reduce((part, key) => part[key], json)[keys.at(-1)] = value;
  const path = keys.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
  return [JSON.stringify(json), path.slice(1)];
}

const leavesOf = (value, keys = []) =>
  typeof value === 'object'
    ? Object.entries(value ?? {}).flatMap(([key, part]) => leavesOf(part, [...keys, Array.isArray(value) ? +key : key]))
    : [keys];

test('a value of the wrong type gets its path, wherever it stands', () => {
  const leaves = leavesOf(JSON.parse(GOOD)).filter(([key]) => key !== 'format');
  assert.ok(leaves.length > 100);
  for (const keys of leaves) {
    const [text, path] = withValue(keys, -1.5);
    const [place] = refusalOf(text).split(': ');
    // A kind decides which other keys belong, so it is blamed together with its object.
    assert.is(keys.at(-1) === 'kind' ? path.replace(/\.kind$/, '') : path, place.replace(/\.kind$/, ''));
  }
});

test('so do a stray key, a missing one, and a list of the wrong length', () => {
  for (const [keys, value, reason] of [
    [['steps', 4, 'note'], 'mine', 'expected only the keys'],
    [['steps', 4, 'at'], [1, 2, 3], 'expected a position of four numbers'],
    [['nodes', 2], 7, 'expected an object'],
    [['nodes', 2], { kind: 'abs' }, 'expected the parts of a abs'],
    [['statement', 1, 'members', 0, 'name'], undefined, 'expected a string'],
    [['statement', 1, 'members'], [], 'expected the members of a declaration'],
  ]) {
    const [text, path] = withValue(keys, value);
    assert.match(refusalOf(text), `${path}: ${reason}`);
  }
});

test.run();
