import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { tokenise } from '../../src/syntax/tokens/lexer.js';
import { corpusFiles, ROOT } from '../support/paths.js';

const readJson = (path) => JSON.parse(readFileSync(join(ROOT, 'grammar', path), 'utf8'));

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve('vscode-oniguruma/release/onig.wasm')));
const registry = new textmate.Registry({ onigLib: oniguruma, loadGrammar: () => readJson('amor.tmLanguage.json') });
const grammar = await registry.loadGrammar('source.amor');

/** For each line, its tokens as VS Code finds them. */
function highlight(text) {
  let state = textmate.INITIAL;
  return text.split('\n').map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens.map(({ startIndex, endIndex, scopes }) => ({
      text: line.slice(startIndex, endIndex),
      column: startIndex + 1,
      scope: scopes.at(-1).replace(/\.amor$/, ''),
    }));
  });
}

function assertScopes(source, wanted) {
  const tokens = highlight(source).flat();
  const scopeOf = (word) => tokens.find(({ text }) => text === word)?.scope;
  assert.equal(Object.fromEntries(Object.keys(wanted).map((word) => [word, scopeOf(word)])), wanted);
}

test('a signature', () => {
  assertScopes("val map : forall (c : cost). ('a -[c * length xs => 0.5]-> 'b) -> int -[?]-> bool", {
    val: 'storage.type',
    map: 'entity.name.function',
    forall: 'keyword.other',
    cost: 'support.type',
    "'a": 'storage.type.parameter',
    '-[': 'keyword.other.cost',
    length: 'support.function',
    '=>': 'keyword.other.cost',
    0.5: 'constant.numeric',
    ']->': 'keyword.other.cost',
    '->': 'keyword.operator',
    '?': 'keyword.other.cost',
  });
});

test('a definition', () => {
  assertScopes(`let rec go xs' = let n = 'x' in match xs' with [] -> tick 1; List.map #c (Some "a\\"b") :: if' true`, {
    rec: 'storage.modifier',
    go: 'entity.name.function',
    "xs'": 'variable.other',
    n: 'variable.other',
    "'x'": 'string.quoted.single',
    match: 'keyword.control',
    tick: 'keyword.other.tick',
    List: 'entity.name.namespace',
    '#': 'keyword.other.ghost',
    Some: 'variable.other.enummember',
    '\\"': 'constant.character.escape',
    "if'": 'variable.other',
    true: 'constant.language',
  });
});

test('measure and lemma are keywords only at the head of a declaration', () => {
  assertScopes('measure size (t : tree) = 0\nlemma small : 0 < 1', { measure: 'storage.type', lemma: 'storage.type' });
  assertScopes('let x =\n  measure y + lemma', { measure: 'variable.other', lemma: 'variable.other' });
});

test('comments nest, and a string in one does not end it', () => {
  assertScopes(`(* a (* b *)\n"*)" '"' *)after ( * )`, { ' b ': 'comment.block', after: 'variable.other' });
});

test('on the corpus it agrees with the lexer about comments, strings and numbers', () => {
  const classOf = (name) => /comment|string|char>|num(?=ber>|eric)/.exec(name)?.[0].replace('char>', 'string');
  for (const file of corpusFiles('paper', 'classic', 'growth', 'infer', 'ocaml')) {
    const text = readFileSync(file, 'utf8');
    const lines = highlight(`${text}\nend`);
    for (const { shape, at } of tokenise(text, file).slice(0, -1)) {
      const { scope } = lines[at.line - 1].findLast(({ column }) => column <= at.column);
      assert.is(classOf(scope), classOf(shape), `${file}:${at.line}:${at.column}`);
    }
    assert.is(lines.at(-1)[0].scope, 'keyword.other', `${file} leaves nothing open`);
  }
});

test('the extension names this grammar', () => {
  const [{ scopeName, path }] = readJson('vscode/package.json').contributes.grammars;
  assert.is(readJson(path).scopeName, scopeName);
});

test.run();
