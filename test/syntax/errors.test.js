import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { decode } from '../../src/syntax/decode.js';
import { MAX_SOURCE_BYTES } from '../../src/syntax/limits.js';
import { parse, parseExpression } from '../../src/syntax/parse.js';
import { diagnosticOf } from './outline.js';

const errorIn = (text) => diagnosticOf(() => parse(text, 'a.amor'));

function check(cases) {
  for (const [source, place, message, hint] of cases) {
    const error = errorIn(source);
    assert.is(`${error.at.line}:${error.at.column} ${error.message}`, `${place} ${message}`);
    if (hint) assert.match(error.hint, hint);
  }
}

test('a syntax error says what was expected and what was found', () => {
  check([
    ['let f x =\n', '1:10', 'expected an expression, but found the end of the input'],
    ['let f x = x + * 2', '1:15', 'expected an expression, but found `*`'],
    ['let f x -> x', '1:9', 'expected `=`, but found `->`'],
    ['let f x == x', '1:9', 'expected `=`, but found `==`', 'one `=`'],
    ['let f x = if x else 2', '1:16', 'expected `then`, but found `else`'],
    ['let f x = if x then a; b else c', '1:26', 'expected `in`, but found `else`', 'in brackets'],
    ['let f x = match x | _ -> 1', '1:19', 'expected `with`, but found `|`'],
    ['let f x = match x with -> 1', '1:24', 'expected a pattern, but found `->`'],
    ['let f x = match x with A => 1', '1:26', 'expected `->`, but found `=>`', 'write `->`'],
    ['let f x =\n  let y = 1\nlet g = 2', '3:1', 'expected `in`, but found `let`', 'needs `in`'],
    ['let f end = 1', '1:7', 'expected `=`, but found `end`', '`end` is a keyword'],
    ['let f method = 1', '1:7', 'expected `=`, but found `method`', '`method` is a keyword'],
    ['val f int', '1:7', 'expected `:`, but found `int`'],
    ['val f : int ->', '1:15', 'expected a type, but found the end of the input'],
    ['val f : int -[1] int', '1:18', 'expected `->`, but found `int`', '-[cost]->'],
    ['val f : int -[2n + 1]-> int', '1:15', '`2n` is not a number', '`2 * n`'],
    ['let x = f (1 +) 2', '1:15', 'expected an expression, but found `)`'],
    ['let x = Node l r', '1:9', 'the constructor `Node` takes its arguments as one value'],
    ['let x = "\\999"', '1:9', 'the escape `\\999` stands for no character'],
  ]);
  assert.match(diagnosticOf(() => parseExpression('f 1 in', '-e')).message, 'expected the end of the expression');
});

test('what is never closed is shown where it opens', () => {
  check([
    ['let f x = (x + 1\n\nlet g = 2', '1:11', 'this `(` is never closed', '`)`'],
    ['let f x = begin x\nlet g = 2', '1:11', 'this `begin` is never closed', '`end`'],
    ['let x = 1)', '1:10', 'this `)` closes nothing'],
    ['let x = 1\n(* a (* b *)\n', '2:1', 'this comment is never closed'],
    ['let x = (*) 1 2', '1:9', 'this comment is never closed', '( * )'],
    ['(* a 5" nail *)', '1:7', 'this string inside a comment is never closed'],
    ['let x = "abc\nlet y = 1', '1:9', 'this string is never closed'],
    ['let x = 1 [@a', '1:11', 'this attribute is never closed'],
  ]);
  const { message, notes } = errorIn('val f : int -[n -> int');
  assert.is(message, 'expected `]`, but found `->`');
  assert.equal(notes, ['the `[` at line 1, column 14 is never closed']);
});

test('a pasted character is named, with what to type', () => {
  check([
    ['let b = x ≤ y', '1:11', 'a less-than-or-equal sign (`≤`, U+2264) cannot stand in code', '`<=`'],
    ['val f : int → int', '1:13', 'an arrow (`→`, U+2192) cannot stand in code', '`->`'],
    ['let\u00a0x = 1', '1:4', 'a no-break space (U+00A0) cannot stand in code', 'plain space'],
    ['val f : ‘a', '1:9', 'a curly single quote (`‘`, U+2018) cannot stand in code', "`'`"],
    ['let s = "a”', '1:11', 'a curly double quote (`”`, U+201D) cannot stand in code', '`"`'],
    ['let x = （1)', '1:9', 'a typographic form (`（`, U+FF08) cannot stand in code', '`(`'],
    ['let cafλ = 1', '1:8', 'a lambda (`λ`, U+03BB) cannot stand in code'],
    ['let x = \x1b[2J', '1:9', 'a character (U+001B) cannot stand in code'],
  ]);
});

test('every common encoding gives the same text', () => {
  const text = '(* café *)\nlet x = 1\n';
  const utf16 = (content) => Buffer.from(content, 'utf16le');
  const saved = [
    ...[text, `\ufeff${text}`, text.replaceAll('\n', '\r\n'), text.replaceAll('\n', '\r'), `${text}\x1a`].map(
      (content) => Buffer.from(content),
    ),
    ...[text, `\ufeff${text}`].flatMap((content) => [utf16(content), utf16(content).swap16()]),
    Buffer.from(text, 'latin1'),
  ];
  for (const bytes of saved) assert.is(decode(bytes, 'a.amor'), text);
  const binary = Uint8Array.from([0x7f, 0x45, 0x4c, 0x46, 0, 0, 0, 0]);
  assert.match(diagnosticOf(() => decode(binary, 'a.amor')).message, 'not a text file');
});

const repeat = (count, open, middle, close = '') => `let x = ${open.repeat(count)}${middle}${close.repeat(count)}`;
const bodyOf = (source) => parse(source, 'a.amor').items[0].bindings[0].value;

test('long chains are flat', () => {
  assert.is(bodyOf(repeat(10_000, 'tick 1; ', '0')).statements.length, 10_000);
  assert.is(bodyOf(repeat(10_000, 'let y = 1 in ', '0')).statements.length, 10_000);
  assert.is(bodyOf(repeat(10_000, '1 :: ', '[]')).elements.length, 10_000);
  assert.is(bodyOf(repeat(10_000, '1 + ', '0')).operators.length, 10_000);
  assert.is(bodyOf(repeat(10_000, 'if a then 1 else ', '0')).branches.length, 10_000);
  assert.is(bodyOf(`let x = [${'1; '.repeat(10_000)}]`).elements.length, 10_000);
});

test('200 levels of nesting are read', () => {
  assert.is(bodyOf(repeat(200, '(', '1', ')')).kind, 'integer');
  assert.is(bodyOf(repeat(200, '(fun y -> tick 1; 1 + ', '1', ')')).kind, 'fun');
  assert.is(bodyOf(repeat(600, 'match y with _ -> ', '1')).kind, 'match');
  assert.is(bodyOf(repeat(300, 'let y = ', '1', ' in y')).kind, 'block');
});

test('past a limit, the refusal names it', () => {
  const limitIn = (source) => errorIn(source).message.replace('past the limit of ', '');
  assert.is(limitIn(repeat(100_000, '(', '1', ')')), '256 nested brackets');
  for (const count of [700, 50_000]) {
    const deep = ['fun y -> ', 'if a then ', '- ', 'match y with _ -> '].map((open) => repeat(count, open, 'y'));
    deep.push(repeat(count, '', 'y', '.a'), `val f : int${' list'.repeat(count)}`, `val f : ${'t -> '.repeat(count)}t`);
    for (const source of deep) assert.is(limitIn(source), '640 levels of nesting');
  }
  assert.is(limitIn(`let x = ${'9'.repeat(1001)}`), '1000 digits in a number');
  assert.is(limitIn('let x = 1e999999999'), '1000 digits in a number');
  assert.match(diagnosticOf(() => decode(new Uint8Array(MAX_SOURCE_BYTES + 1), 'a')).message, 'bytes in a source file');
});

test('an error deep inside does not make the parser try each level twice', () => {
  const openers = [
    '(',
    '[',
    '{ a = ',
    '{ (',
    'M.(',
    'f (',
    'a; let y = ',
    '1 + let y = 1 in let z = ',
    'if a then b else (',
  ];
  for (const open of openers) assert.is(errorIn(repeat(100, open, 'then')).code, 'syntax');
  for (const open of ['(', '(x : ', '((x : t) -> ', 't -[f (y : ']) {
    assert.is(errorIn(`val f : ${open.repeat(100)} then`).code, 'syntax');
  }
  for (const open of ['(', 'C (', '[', '(x : t -[fun '])
    assert.is(errorIn(`let f ${open.repeat(100)} then`).code, 'syntax');
});

test.run();
