import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { explainCertificate } from '../../../src/report/explain.js';
import { Points } from '../../../src/report/points.js';
import { matchSnapshot } from '../../support/snapshots.js';
import { beside } from '../beside.js';
import { certify, certifyCorpus, edited, explained, HOSTILE, longProgram, withOpenCondition } from '../support.js';

const append = await certifyCorpus('paper/append.amor');

test('the program has the potential in hand beside each line', () => {
  const text = explained(append);
  assert.is(beside(text, 'match xs with'), 'length xs');
  assert.is(beside(text, '| [] -> ys'), '0');
  assert.is(beside(text, '| x :: rest ->'), 'length rest + 1 → length rest → 0');
  assert.not.match(text, 'Derivation');
});

test('the parameter of a `function` has the name that the signature gives it, unless the code uses that', async () => {
  const certificate = await certify(`val count : (xs : int list) -[length xs]-> int
let rec count = function [] -> 0 | _ :: rest -> tick 1; count rest
val other : int -> (xs : int list) -[length xs]-> int
let other xs = function ys -> count ys`);
  const starts = (line) => new Points(certificate).all().flatMap(({ at, before }) => (at[0] === line ? [before] : []));
  assert.ok(starts(2).includes('length xs'), starts(2).join());
  assert.not.ok(starts(2).join().includes('_1'), starts(2).join());
  assert.not.ok(starts(4).includes('length xs'), starts(4).join());
});

test('the tree has every rule, context and witness', () => {
  const text = explained(append, { definition: 'append', tree: true });
  matchSnapshot(import.meta.url, 'append-tree', text.slice(text.indexOf('Derivation')));
  const steps = JSON.parse(append).steps.length;
  assert.is(explained(append, { tree: true }).match(/^ +(T[A-Z]\w+ \d+:\d+|Induction) /gm).length, steps);
});

test('a result with no name is shown as its call, and one with a name by that', async () => {
  const text = explained(await certifyCorpus('classic/queue.amor'));
  assert.match(beside(text, '| Push x :: rest'), 'saved (push x q)');
  assert.is(beside(text, 'let push x'), 'length back + 2 → length back + 1');
  const named = await certify(`
val copy : (xs : int list) -[length xs => length r]-> (r : int list)
let copy xs = xs
val use : (xs : int list) -[length xs + 1]-> int
let use xs =
  let kept = copy xs in
  tick 1; 0`);
  assert.is(beside(explained(named), 'tick 1; 0'), 'length kept + 1 → length kept');
});

test('after branches join, the least that is left is shown', async () => {
  const text = explained(
    await certify(`
val f : bool -[5]-> int
let f b =
  let n = if b then (tick 3; 1) else (tick 1; 2) in
  tick 1; n`),
  );
  assert.is(beside(text, 'let n ='), '5 → 2 │ 5 → 4');
  assert.is(beside(text, 'tick 1; n'), '≥ 2 → ≥ 1');
});

test('a name picks one definition or lemma', async () => {
  const prepare = explained(append, { definition: 'prepare' });
  assert.match(prepare, 'let prepare xs = append xs');
  assert.not.match(prepare, 'let rec append');
  const lemma = explained(await certifyCorpus('growth/splay.amor'), { definition: 'has_a_leaf', tree: true });
  assert.match(lemma, 'Induction (t : tree) : leaves t >= 1');
  assert.not.match(lemma, 'splay_max');
  const missing = explainCertificate(append, { definition: 'apend' });
  assert.is(missing.status, 'no-such-definition');
  assert.ok(missing.names.includes('append'));
});

test('an inferred signature is shown above its definition', async () => {
  assert.match(
    explained(await certify('let f x = tick 2; x + 1')),
    /val f : int -\[2\]-> int .*inferred.*\n +1 +let f/,
  );
});

test('nothing is explained unless the kernel accepts it', () => {
  const dearer = edited(append, ({ expressions }) => {
    expressions.find(({ kind }) => kind === 'tick').amount = '2';
  });
  for (const format of ['text', 'html', 'latex']) {
    const { status, message, output } = explainCertificate(dearer, { format });
    assert.equal([status, output], ['invalid', undefined]);
    assert.match(message, 'append, step');
  }
  assert.equal(explainCertificate('{}'), { status: 'unreadable', message: 'the file is not an amor certificate' });
});

test('an open side condition is pointed out', () => {
  const { status, output, openConditions } = explainCertificate(withOpenCondition(append), { tree: true });
  assert.equal([status, openConditions], ['conditional', 1]);
  assert.match(output, /^conditional: .*only if/);
  assert.match(output, 'OPEN, with no witness');
});

test('a forged source or position changes nothing of what is shown as verified', () => {
  const verified = (text) => text.slice(text.indexOf('Verified statement'));
  const forgeries = [
    ({ sources }) => Object.assign(sources[0], { text: '' }),
    ({ sources }) => Object.assign(sources[0], { text: 'let append = free\n\x1b[2J' }),
    ({ steps }) => steps.map((step) => Object.assign(step, { at: [0, 0, 0, 0] })),
    ({ steps }) => steps.map((step, i) => Object.assign(step, { at: [999_999 - i, 5, i, 0] })),
  ];
  for (const forged of forgeries.map((forge) => edited(append, forge))) {
    assert.is(verified(explained(forged)), verified(explained(append)));
    assert.match(explained(forged, { definition: 'append', tree: true }), 'TTickp');
    assert.match(explained(forged, { format: 'html' }), 'TTickp');
  }
});

test('nothing of the user steers a terminal, and colour comes only on request', async () => {
  const certificate = await certify(HOSTILE);
  const text = explained(certificate, { tree: true });
  assert.not.ok(text.includes('\x1b') || text.includes('\u202e'));
  assert.match(text, '\\u001b[2J \\u202e é 漢');
  assert.ok(explained(certificate, { colour: true }).includes('\x1b[36m{ 1 → 0 }'));
});

test('each format grows in step with a long proof and with a deep one', async () => {
  const nested = (count) =>
    `val f : int -[1]-> int\nlet f n =\n${'  if n = 0 then (tick 1; n) else\n'.repeat(count)}  n`;
  for (const program of [longProgram, nested]) {
    const [small, large] = [await certify(program(30)), await certify(program(120))];
    for (const format of ['text', 'html', 'latex']) {
      const [a, b] = [small, large].map((certificate) => explained(certificate, { format, tree: true }).length);
      assert.ok(b < 5.5 * a, `${format} grows from ${a} to ${b}`);
    }
  }
});

test('a place in the source has the type and potential of its innermost expression', () => {
  const points = new Points(append);
  assert.equal(points.at(6, 39), { at: [6, 38, 6, 42], type: "'a list", before: 'length rest', after: 'length rest' });
  assert.equal(points.at(6, 42), { at: [6, 31, 6, 45], type: "'a list", before: 'length rest', after: '0' });
  assert.is(points.at(1, 1), undefined);
  assert.equal(new Points('not a certificate').all(), []);
});

test.run();
