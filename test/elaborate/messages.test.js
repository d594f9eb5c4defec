import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { renderDiagnostic } from '../../src/report/diagnostics/diagnostic.js';
import { corpusFiles } from '../support/paths.js';
import { matchSnapshot } from '../support/snapshots.js';
import { definitionsOf, elaborated, errorOf, unsupportedOf } from './support.js';

const own = (name) => readFileSync(new URL(`programs/${name}`, import.meta.url), 'utf8');
const rendered = (diagnostics, text) =>
  diagnostics.map((each) => `${renderDiagnostic(each, text).trimEnd()}\n`).join('\n');

test('each malformed file of the corpus gets its position and cause', () => {
  const messages = corpusFiles('malformed').map((path) => {
    const text = readFileSync(path, 'utf8');
    return rendered([errorOf(text, { file: basename(path) })], text);
  });
  matchSnapshot(import.meta.url, 'malformed', messages.join('\n'));
});

test("each kind of error is told in the user's terms", () => {
  const programs = own('errors.txt').trimEnd().split('\n');
  matchSnapshot(import.meta.url, 'errors', programs.map((text) => rendered([errorOf(text)], text)).join('\n'));
});

test('a missing case gets a warning with an example', () => {
  const text = own('warnings.ml');
  matchSnapshot(import.meta.url, 'warnings', rendered(elaborated(text, { file: 'a.ml' }).warnings, text));
});

test('what amor does not model costs only the definitions that lead to it', () => {
  const text = own('unsupported.ml');
  const program = elaborated(text, { file: 'a.ml' });
  const names = definitionsOf(program).flatMap(({ displayName, synthetic }) => (synthetic ? [] : [displayName]));
  assert.is(
    names.join(' '),
    'List.length fine reads unwraps loops throws labelled repeats inspects shadowed not_hidden',
  );
  const reasons = unsupportedOf(program).map(({ reason }) => reason);
  matchSnapshot(import.meta.url, 'unsupported', rendered(reasons, text));
});

test.run();
