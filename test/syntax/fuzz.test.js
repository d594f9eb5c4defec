import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { decode } from '../../src/syntax/decode.js';
import { InputError } from '../../src/syntax/diagnostic.js';
import { parse } from '../../src/syntax/parse.js';
import { KEYWORDS } from '../../src/syntax/tokens/lexer.js';
import { corpusFiles } from '../support/paths.js';

const SETTINGS = { seed: 1, numRuns: Number(process.env.AMOR_FUZZ_RUNS ?? 2000) };
const MARKS = '( ) [ ] { } [| |] (* *) " \' ; ;; , . .. : :: -> -[ ]-> => = | # ? ~ ` + - * ^ ! [@ [% {| \\ \n ≤ 😀';
const WORDS = "x M 'a 1 0.5 1e 0x 'c' measure lemma forall let* ~l: __proto__ constructor";
const piece = fc.constantFrom(...KEYWORDS, ...MARKS.split(' '), ...WORDS.split(' '));
const sources = corpusFiles('paper', 'classic', 'growth', 'ocaml').map((path) => readFileSync(path, 'utf8'));

/** Whatever the bytes, there is a tree, or an error that points into the text. */
function isAnswered(bytes, file) {
  let text = '';
  try {
    text = decode(bytes, file);
    assert.instance(parse(text, file).items, Array);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { at, message } = error.diagnostic;
    assert.ok(at.column >= 1 && at.column <= [...text.split('\n')[at.line - 1]].length + 1, message);
    assert.not.match(message, /undefined|<[a-z-]+>|expected ``/);
  }
}

const file = fc.constantFrom('a.amor', 'a.ml');

test('edited programs', () => {
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(piece, { maxLength: 2 }));
  const edits = fc.array(edit, { minLength: 1, maxLength: 3 });
  const property = fc.property(fc.constantFrom(...sources), edits, file, (source, changes, name) => {
    const parts = source.match(/\w+\s*|./gs);
    for (const [place, removed, added] of changes) parts.splice(place % parts.length, removed, `${added.join(' ')} `);
    isAnswered(Buffer.from(parts.join('')), name);
  });
  fc.assert(property, SETTINGS);
});

test('random tokens', () => {
  const start = fc.constantFrom('', 'let x = ', 'let f ', 'val f : ', 'type t = ', 'module M = ');
  const property = fc.property(start, fc.array(piece), file, (first, pieces, name) => {
    isAnswered(Buffer.from(first + pieces.join(' ')), name);
  });
  fc.assert(property, SETTINGS);
});

test('random bytes', () => {
  fc.assert(fc.property(fc.uint8Array({ maxLength: 40 }), file, isAnswered), SETTINGS);
});

test.run();
