import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { renderDiagnostic } from '../../../src/report/diagnostics/diagnostic.js';

const at = (line, column, endColumn, endLine = line) => ({ file: 'a.amor', line, column, endLine, endColumn });
const error = (span, more) => ({ severity: 'error', code: 'test', at: span, message: 'wrong', ...more });
const excerpt = (source, span) => renderDiagnostic(error(span), source).split('\n').slice(1, 3);

test('a diagnostic has its position, its line underlined, and its explanation', () => {
  const details = { expected: 'int', found: 'bool', notes: ['first\nsecond'], hint: 'mend it' };
  assert.fixture(
    renderDiagnostic(error(at(2, 7, 11), details), '\ufefflet f x =\r\n  x + true\r\n'),
    `a.amor:2:7: error: wrong
  2 |   x + true
    |       ^^^^
  expected: int
     found: bool
  first
  second
  hint: mend it
`,
  );
});

test('the underline allows for tabs, wide characters and combining marks', () => {
  assert.equal(excerpt('\tx\ty', at(1, 4, 5)), ['  1 |     x    y', '    |          ^']);
  assert.equal(excerpt('(* 漢😀e\u0301 *) y', at(1, 12, 13)), ['  1 | (* 漢😀e\u0301 *) y', '    |             ^']);
});

test('a span of several lines is underlined to the end of its first, and an empty one gets one mark', () => {
  assert.is(excerpt('let x =\n 1', at(1, 5, 3, 2))[1], '    |     ^^^');
  assert.is(excerpt('let x =', at(1, 8, 8))[1], '    |        ^');
});

test('of a very long line, only the part around the fault is shown', () => {
  const [line, marks] = excerpt(`${'a'.repeat(50_000)}BAD${'c'.repeat(50_000)}`, at(1, 50_001, 50_004));
  assert.match(line, /^ {2}1 \| \.{3}a{40}BADc{77}\.{3}$/);
  assert.is(marks.indexOf('^^^'), line.indexOf('BAD'));
});

test("the user's control characters are spelled out, and cannot start a line", () => {
  const span = { ...at(1, 4, 5), file: 'a\n\x1b.amor' };
  assert.equal(renderDiagnostic(error(span, { message: 'one\r\nb.amor:1:1: two' }), '\x1b\u202e y').split('\n'), [
    'a\\u000a\\u001b.amor:1:4: error: one\\u000d',
    '  b.amor:1:1: two',
    '  1 | \\u001b\\u202e y',
    '    |              ^',
    '',
  ]);
});

test('without the source there is no excerpt, and colour comes only on request', () => {
  assert.is(renderDiagnostic(error(at(1, 1, 2))), 'a.amor:1:1: error: wrong\n');
  assert.match(renderDiagnostic(error(at(1, 1, 2)), 'x', { colour: true }), '\x1b[1;31merror:\x1b[0m');
});

test.run();
