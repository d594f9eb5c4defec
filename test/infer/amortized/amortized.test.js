import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { messagesOf } from '../../prove/support.js';
import { corpusPath } from '../../support/paths.js';
import { inferAndAnnotate, inferText } from '../support.js';

const sourceOf = (name) => readFileSync(new URL(`programs/${name}.ml`, import.meta.url), 'utf8');
const costOf = ({ claims }) => /.*-\[(.*?)(?: => .*)?\]->/.exec(claims.at(-1).type)?.[1];

async function lastCost(text) {
  const result = await inferText(text);
  assert.is(result.outcome, 'proved', messagesOf(result));
  return costOf(result);
}

for (const name of ['skew_heap', 'doubling_table']) {
  test(`the claim in ${name}.ml follows from inferred signatures`, async () => {
    const result = await inferText(readFileSync(corpusPath(`tight/${name}.ml`), 'utf8'), { stated: true });
    assert.is(result.outcome, 'proved', messagesOf(result));
  });
}

for (const name of ['list_counter', 'by_position', 'rows', 'counted_pushes']) {
  test(`the claim in ${name}.ml follows from potential that its callees carry`, async () => {
    const result = await inferText(sourceOf(name), { stated: true });
    assert.is(result.outcome, 'proved', messagesOf(result));
  });
}

const COSTS = {
  splay_tree: '2 * length xs * log2 (length xs + 1)',
  splay_heap: '3 * length xs * log2 (length xs + 1) / 2',
  pairing_link: '3 * length xs * log2 (length xs + 1) + length xs',
  table_half: '4 * length xs',
  table_shrink: '2 * length requests + 2',
  bankers: '2 * length xs',
  buffer: 'length xs',
  array: '3 * length xs',
};

for (const [name, cost] of Object.entries(COSTS)) {
  test(`the sequence in ${name}.ml costs ${cost}`, async () => {
    assert.is(await lastCost(sourceOf(name)), cost);
  });
}

test('two passes over a list of children, through an accumulator, cost a logarithm for each removal', async () => {
  assert.match(await lastCost(sourceOf('pairing_passes')), /^2 \* heaps h \* log2 \(nodes h\) \+ left_rank h/);
});

test('a measure that looks into an inline record has a least value', async () => {
  const text = `type t = L | N of { l : t; k : int }
measure size (x : t) = match x with L -> 0 | N { l = a; k = _ } -> 1 + size a
val f : (x : t) -[size x]-> unit
let f x = ()`;
  assert.is((await inferText(text, { file: 'a.amor' })).outcome, 'proved');
});

test('an amortized signature can be read back', async () => {
  const { result } = await inferAndAnnotate(sourceOf('table_half'), 'a.ml');
  assert.is(costOf(result), COSTS.table_half);
});

test('a table that grows by a constant stays quadratic', async () => {
  const text = sourceOf('table_half').replace('t.room + t.room / 2 + 1', 't.room + 8');
  assert.match(await lastCost(text), /length xs \* \(length xs|length xs \^ 2/);
});

test('a claim below the true cost of a doubling table is refuted', async () => {
  const text = readFileSync(corpusPath('tight/doubling_table.ml'), 'utf8').replace(
    '3 * length xs + 2',
    '2 * length xs',
  );
  const { claims } = await inferText(text, { stated: true, counterexamples: true });
  assert.is(claims.at(-1).status, 'refuted');
});

test.run();
