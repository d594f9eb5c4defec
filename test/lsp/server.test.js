import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Editor, EVERYWHERE, positionOf, withEditor } from './client.js';

const WALK = `let rec walk xs =
  match xs with
  | [] -> 0
  | _ :: rest -> tick 1; 1 + walk rest
`;
const TRUE_CLAIM = `val walk : (xs : int list) -[length xs]-> int\n${WALK}`;
const FALSE_CLAIM = TRUE_CLAIM.replace('tick 1', 'tick 2');

const applied = (text, edits) => TextDocument.applyEdits(TextDocument.create('', '', 0, text), edits);
const hoverOn = (editor, name, text, word) => editor.ask('hover', name, { position: positionOf(text, word) });

function actionsOn(editor, name, text, word, only) {
  const start = positionOf(text, word);
  return editor.ask('codeAction', name, { range: { start, end: start }, context: { diagnostics: [], only } });
}

test('it states what it can do, and ends when told to', async () => {
  const code = await withEditor({}, (_, { capabilities }) => {
    assert.ok(capabilities.hoverProvider && capabilities.inlayHintProvider && capabilities.codeActionProvider);
  });
  assert.is(code, 0);
});

test('it ends when the editor goes away', async () => {
  const editor = new Editor();
  await editor.request('initialize', { processId: null, capabilities: {} });
  await editor.open('a.amor', TRUE_CLAIM).diagnostics('a.amor');
  editor.server.stdin.end();
  assert.equal(await editor.exited, [1, null]);
});

test('it refuses requests before `initialize` and after `shutdown`, and drops notifications', async () => {
  const editor = new Editor();
  const codeOf = (reply) =>
    reply.then(
      () => 'no error',
      ({ code }) => code,
    );
  const hover = () => codeOf(editor.ask('hover', 'a.amor', { position: EVERYWHERE.start }));
  const initialize = () => codeOf(editor.request('initialize', { processId: null, capabilities: {} }));
  editor.open('a.amor', WALK);
  const codes = [await hover(), await initialize(), await initialize()];
  const lenses = await editor.ask('codeLens', 'a.amor');
  await editor.request('shutdown');
  codes.push(await hover(), await codeOf(editor.request('shutdown')));
  editor.notify('exit');
  assert.equal([codes, lenses, await editor.exited], [[-32002, 'no error', -32600, -32600, -32600], [], [0, null]]);
});

test('each function has its order above it, and its plain signature beside it', () =>
  withEditor({}, async (editor) => {
    const text = `${WALK}let ten = 10\nlet copy xs = List.map (fun x -> walk xs; x) xs\nlet rec loop x = tick 1; loop x\n`;
    const lenses = await editor.open('a.amor', text).ask('codeLens', 'a.amor');
    const line = positionOf(text, 'copy').line;
    assert.equal(
      lenses.map(({ range, command }) => [range.start.line, command.title]),
      [
        [0, 'O(n), n = length xs'],
        [line, 'O(n^2), n = length xs'],
      ],
    );
    const { label, textEdits } = (await editor.ask('inlayHint', 'a.amor', { range: EVERYWHERE })).at(-1);
    assert.is(label, "val copy : (xs : 'a list) -[length xs ^ 2]-> 'a list");
    assert.match(textEdits[0].newText, 'length r = length xs');
  }));

test('a definition with claims of two senses shows both', () =>
  withEditor({}, async (editor) => {
    const text = `val f : (xs : int list) -[length xs + 1]-> unit
val lower f : (xs : int list) -[length xs]-> unit
let rec f = function [] -> () | _ :: rest -> tick 1; f rest`;
    const lenses = await editor.open('a.amor', text).ask('codeLens', 'a.amor');
    assert.equal(lenses.map(({ command }) => command.title[0]).sort(), ['O', 'Ω']);
    assert.match((await hoverOn(editor, 'a.amor', text, 'f =')).contents.value, /^val f : .*\nval lower f : /m);
  }));

test('code actions are of the kinds that are asked for', () =>
  withEditor({}, async (editor) => {
    editor.open('a.amor', WALK);
    const counts = [];
    for (const only of [['quickfix'], ['refactor', ''], ['refactor', 'source'], ['quickfix.other']])
      counts.push((await actionsOn(editor, 'a.amor', WALK, 'walk xs', only)).length);
    assert.equal(counts, [1, 1, 0, 0]);
  }));

test('an editor that declares no code action literals gets commands', () =>
  withEditor({ capabilities: { workspace: { applyEdit: true } } }, async (editor, { capabilities }) => {
    const [{ title, ...command }] = await actionsOn(editor.open('a.amor', WALK), 'a.amor', WALK, 'walk xs');
    assert.equal(
      [capabilities.codeActionProvider, capabilities.executeCommandProvider.commands],
      [true, [command.command]],
    );
    const done = editor.request('workspace/executeCommand', command);
    const asked = await editor.next(({ method }) => method === 'workspace/applyEdit');
    editor.respond(asked, { applied: true });
    await done;
    assert.match(applied(WALK, asked.params.edit.changes[editor.uri('a.amor')]), /^val walk : /);
  }));

test('diagnostics follow the edits, with a counterexample', () =>
  withEditor({}, async (editor) => {
    assert.equal(await editor.open('a.amor', TRUE_CLAIM).diagnostics('a.amor'), []);
    const start = positionOf(TRUE_CLAIM, '1; 1');
    const digit = { start, end: { ...start, character: start.character + 1 } };
    const [broken, ...others] = await editor.edit('a.amor', '2', digit).diagnostics('a.amor');
    assert.equal([broken.severity, broken.range.start.line, others], [1, 4, []]);
    assert.match(broken.message, /walk \[-?\d/);
    assert.match(broken.message, broken.data.counterexample.call);
    assert.equal(await editor.edit('a.amor', '1', digit).diagnostics('a.amor'), []);
    assert.match((await editor.edit('a.amor', 'let f x = (x').diagnostics('a.amor'))[0].message, /\(/);
    assert.equal(await editor.close('a.amor').diagnostics('a.amor'), []);
    assert.is((await editor.open('untitled:1', FALSE_CLAIM).diagnostics('untitled:1')).length, 1);
  }));

test('positions count UTF-16 units, with CRLF and a byte-order mark', () =>
  withEditor({}, async (editor) => {
    for (const [name, text] of [
      ['é a.amor', '(* 😀 *)\r\nlet f x = (* 😀😀 é *) missing\r\n'],
      ['b.amor', '\ufefflet f x = (* 😀 *) missing'],
    ]) {
      const [{ range }] = await editor.open(name, text).diagnostics(name);
      const start = positionOf(text, 'missing');
      assert.equal(range, { start, end: { ...start, character: start.character + 'missing'.length } });
    }
    const text = 'val f : int -> int * bool\nlet f x = (* 😀😀😀😀 *) (x, true)';
    const { contents, range } = await hoverOn(editor.open('c.amor', text), 'c.amor', text, 'x, ');
    assert.match(contents.value, '\nx : int\n');
    assert.equal(range.start, positionOf(text, 'x, '));
  }));

test('hover gives the type and the potential in hand, also where the claim fails', () =>
  withEditor({}, async (editor) => {
    await editor.open('a.amor', TRUE_CLAIM).diagnostics('a.amor');
    const textOn = async (word) => (await hoverOn(editor, 'a.amor', TRUE_CLAIM, word))?.contents.value;
    for (const word of ['walk :', 'walk xs']) assert.match(await textOn(word), /val walk : .*length xs.*proved/s);
    assert.match(await textOn('match'), 'potential in hand: `length xs`');
    assert.match(await textOn('rest\n'), /\nrest : int list\n.*potential in hand: `(length rest|length xs - 1)`/s);
    assert.is(await textOn('val'), undefined);
    await editor.edit('a.amor', FALSE_CLAIM).diagnostics('a.amor');
    assert.match(await textOn('walk :'), 'refuted');
    assert.match(await textOn('match'), 'potential in hand: `length xs`');
    assert.is(await editor.ask('hover', 'a.amor', { position: { line: 99, character: 99 } }), null);
    assert.is(await editor.ask('hover', 'never-opened.amor', { position: EVERYWHERE.start }), null);
  }));

test('only a written claim that fails is an error, and a value gets a hint only if it costs', () =>
  withEditor({}, async (editor) => {
    const text =
      'let r = object end\nlet rec spin n = tick 1; spin n\nlet ( +++ ) a b = tick 2\nlet one x = x\nlet one = 1\nlet paid = 1 +++ 2\n';
    const severities = (await editor.open('a.ml', text).diagnostics('a.ml')).map(({ severity }) => severity);
    assert.equal(severities, [2, 2]);
    assert.match(
      (await hoverOn(editor, 'a.ml', text, '+++')).contents.value,
      /val \( \+\+\+ \) : .*inferred and proved/s,
    );
    const hints = await editor.ask('inlayHint', 'a.ml', { range: EVERYWHERE });
    assert.equal(
      hints.map(({ position }) => position.line),
      [2, 3, 5],
    );
    assert.is(hints[2].label, 'val paid : unit (* costs 2 *)');
  }));

const SEARCH = `val search : int ref -> (a : int array) -[Array.length a + 2]-> int
let search key a =
  try
    for i = 0 to Array.length a - 1 do
      tick 1;
      if a.(i) = !key then raise Exit
    done;
    0
  with Exit -> tick 2; 1
`;

test('hover on a loop gives its rounds, and under a handler what is kept for that', () =>
  withEditor({}, async (editor) => {
    assert.equal(await editor.open('a.amor', SEARCH).diagnostics('a.amor'), []);
    const linesOn = async (word) => (await hoverOn(editor, 'a.amor', SEARCH, word)).contents.value.split(/\n+/);
    assert.equal((await linesOn('for')).slice(1), [
      'for i = 0 to Array.length a - 1 … : unit',
      '```',
      'potential in hand: `Array.length a + 2`',
      'before each round: `max 0 (Array.length a - i)`',
      'afterwards: `2`',
      'kept for the handler: `2`',
    ]);
    assert.is((await linesOn('a.(i)'))[1], 'a : int array');
    assert.is((await linesOn('!key'))[1], '!key : int');
    assert.equal((await linesOn('tick 2')).slice(3), ['potential in hand: `2`', 'afterwards: `0`']);
  }));

test('a handler that costs too much is an error, and a loop gets a signature that can be inserted', () =>
  withEditor({}, async (editor) => {
    const [broken, ...others] = await editor.open('a.amor', SEARCH.replace('tick 2', 'tick 3')).diagnostics('a.amor');
    assert.equal([broken.severity, broken.range.start.line, others], [1, 8, []]);
    const text = SEARCH.slice(SEARCH.indexOf('let'));
    const [hint] = await editor.open('b.amor', text).ask('inlayHint', 'b.amor', { range: EVERYWHERE });
    assert.is(hint.label, "val search : 'a ref -> (a : 'a array) -[Array.length a + 2]-> int");
    assert.equal(await editor.edit('b.amor', applied(text, hint.textEdits)).diagnostics('b.amor'), []);
  }));

test('an editor without Markdown gets plain text', () =>
  withEditor({ capabilities: { textDocument: { hover: { contentFormat: ['plaintext'] } } } }, async (editor) => {
    await editor.open('a.amor', TRUE_CLAIM).diagnostics('a.amor');
    assert.match(
      (await hoverOn(editor, 'a.amor', TRUE_CLAIM, 'match')).contents.value,
      /^match xs with … : int\npotential in hand: length xs/,
    );
  }));

test('an inferred signature is a hint, and an action inserts it', () =>
  withEditor({}, async (editor) => {
    const text = WALK.replaceAll('\n', '\r\n');
    const [hint, ...others] = await editor.open('a.amor', text).ask('inlayHint', 'a.amor', { range: EVERYWHERE });
    assert.match(hint.label, /^val walk : .*-\[length xs\]->/);
    assert.equal([hint.position, others], [{ line: 0, character: 'let rec walk xs ='.length }, []]);
    const [{ edit }] = await actionsOn(editor, 'a.amor', text, 'walk xs');
    const annotated = applied(text, edit.changes[editor.uri('a.amor')]);
    assert.is(annotated, `${hint.label}\r\n${text}`);
    assert.is(applied(text, hint.textEdits), annotated);
    assert.equal(await editor.edit('a.amor', annotated).diagnostics('a.amor'), []);
    assert.equal(await editor.ask('inlayHint', 'a.amor', { range: EVERYWHERE }), []);
  }));

test('a signature comes with the measure that it needs, and fills a hole', () =>
  withEditor({}, async (editor) => {
    const text = `type t = Leaf | Node of t * t
let rec count t = match t with Leaf -> 0 | Node (l, r) -> tick 1; count l + count r
let twice t = count t + count t
val again : (t : t) -[?]-> int
let again t = count t
`;
    editor.open('a.amor', text);
    const actions = [
      ...(await actionsOn(editor, 'a.amor', text, 'twice')),
      ...(await actionsOn(editor, 'a.amor', text, '?')),
    ];
    const left = [];
    for (const { edit } of actions) {
      editor.edit('a.amor', applied(text, edit.changes[editor.uri('a.amor')]));
      assert.equal(await editor.diagnostics('a.amor'), []);
      const hints = await editor.ask('inlayHint', 'a.amor', { range: EVERYWHERE });
      left.push(hints.map(({ label }) => label.split(' ')[1]));
    }
    assert.equal(left, [['count', 'again'], [], ['count', 'twice'], []]);
  }));

test('it follows amor.yaml, and places a fault of that file', () =>
  withEditor({ files: { 'amor.yaml': 'metric: calls\n' } }, async (editor) => {
    const text = 'val id : int -> int\nlet id x = x\nval f : int -> int\nlet f x = id x\n';
    assert.not.equal(await editor.open('a.amor', text).diagnostics('a.amor'), []);
    const save = (settings) => {
      writeFileSync(join(editor.folder, 'amor.yaml'), settings);
      editor.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: editor.uri('amor.yaml'), type: 2 }] });
      return editor.diagnostics('a.amor');
    };
    const [{ message, relatedInformation }] = await save('\nmetrik: ticks\n');
    assert.match(message, /^amor\.yaml:2:1: .*metrik.*metric/s);
    assert.is(relatedInformation[0].location.uri, editor.uri('amor.yaml'));
    assert.equal(
      (await save('metric: ticks\n')).map(({ code }) => code),
      ['no-ticks'],
    );
  }));

test('an opened module is read from the disk, or from the editor while it is open there', () =>
  withEditor({ files: { 'lib.amor': TRUE_CLAIM } }, async (editor) => {
    const text = 'open Lib\nval f : (xs : int list) -[length xs]-> int\nlet f xs = walk xs\n';
    assert.equal(await editor.open('a.amor', text).diagnostics('a.amor'), []);
    editor.open('lib.amor', FALSE_CLAIM.replace('[length', '[2 * length'));
    assert.is((await editor.diagnostics('a.amor'))[0].range.start.line, 2);
    assert.equal(await editor.close('lib.amor').diagnostics('a.amor'), []);
  }));

test('an edit cancels the check in hand, which holds up no other document', () =>
  withEditor({}, async (editor) => {
    const long = Array.from({ length: 4000 }, (_, i) => WALK.replaceAll('walk', `walk${i}`)).join('');
    editor.open('long.amor', long);
    const abandoned = editor.ask('inlayHint', 'long.amor', { range: EVERYWHERE });
    assert.equal(await editor.open('a.amor', TRUE_CLAIM).diagnostics('a.amor'), []);
    assert.is((await editor.edit('long.amor', FALSE_CLAIM).diagnostics('long.amor')).length, 1);
    assert.equal(await abandoned, []);
    const published = editor.received.filter(({ params }) => params?.uri === editor.uri('long.amor'));
    assert.equal(
      published.map(({ params }) => params.version),
      [2],
    );
  }));

test.run();
