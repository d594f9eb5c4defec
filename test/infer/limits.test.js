import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { proveFile, statuses } from '../prove/support.js';
import { corpusPath } from '../support/paths.js';
import { needing } from '../support/tools.js';
import { inferredTypes, inferText, typesOf, WALK } from './support.js';

test('a recursion that never ends is unknown at its call, and so are its callers', async () => {
  const { claims } = await inferText('let rec spin n = tick 1; spin n\nlet use n = spin n\nlet other n = tick 2; n');
  assert.equal(statuses({ claims }), { spin: 'unknown', use: 'unknown', other: 'proved' });
  assert.match(claims[0].message, 'no template pays for the call `spin n`');
  assert.is(claims[0].diagnostic.at.column, 26);
  assert.match(claims[1].message, 'relies on `spin`, which has no bound');
});

test('the degree limits polynomials, but not logarithms', async () => {
  const at = async (file, degree) => statuses(await proveFile(corpusPath(`infer/${file}.ml`), { degree }));
  assert.equal(await at('tuples', 2), { attach: 'proved', product: 'proved', pairs: 'proved', triples: 'unknown' });
  assert.is((await at('merge_sort', 1)).sort, 'proved');
});

test('degrees above 4 are found on request', async () => {
  const deeper = (i) => `let rec f${i + 1} = function [] -> () | _ :: rest -> f${i} rest; f${i + 1} rest\n`;
  const text = `${WALK}let f1 = walk\n${[1, 2, 3, 4].map(deeper).join('')}`;
  assert.is(statuses(await inferText(text)).f5, 'unknown');
  assert.match((await inferredTypes(text, { degree: 5 })).f5, '(length xs - 3) * (length xs - 4) / 120');
});

test('a chain of functions that each call the last twice gets an exact bound', async () => {
  const link = (_, i) => `let f${i + 1} xs = f${i} (f${i} xs)\n`;
  const first = 'let rec f0 = function [] -> [] | x :: rest -> tick 1; x :: f0 rest\n';
  assert.match(
    (await inferredTypes(first + Array.from({ length: 40 }, link).join(''))).f40,
    `-[${2 ** 40} * length xs]->`,
  );
});

test('a long row of branches with calls in them gets an exact bound', async () => {
  const row = Array.from({ length: 40 }, (_, i) => `(if n > ${i} then walk xs else tick 1);`).join('\n');
  assert.match((await inferredTypes(`${WALK}let f n xs = ${row} ()`)).f, '-[40 * length xs + 40');
});

const METRICS = {
  calls: '-[length xs * (length xs + 3) / 2 + 1]->',
  heap: '-[length xs * (length xs + 1) / 2]->',
  stack: '-[length xs + 1 => length xs + 1]->',
};

for (const [metric, bound] of Object.entries(METRICS)) {
  test(`insertion sort gets its bound under the metric ${metric}`, async () => {
    const text = `let rec insert x = function [] -> [x] | y :: rest -> if x < y then x :: y :: rest else y :: insert x rest
let rec sort = function [] -> [] | x :: rest -> insert x (sort rest)`;
    assert.match((await inferredTypes(text, { metric })).sort, bound);
  });
}

test("under the metric stack, a function parameter's frames are borrowed and not spent", async () => {
  const { lengths } = await inferredTypes('let lengths xs = List.map (fun x -> x + 1) xs', { metric: 'stack' });
  assert.match(lengths, /-\[length xs \+ (\d) => length xs \+ \1\]->/);
});

needing(test, 'ocamlc')("most of OCaml's list.ml gets a bound on calls, and the rest a reason", async () => {
  const text = readFileSync(join(execFileSync('ocamlc', ['-where'], { encoding: 'utf8' }).trim(), 'list.ml'), 'utf8');
  const result = await inferText(text, { file: 'list.ml', metric: 'calls' });
  assert.ok(result.claims.filter(({ status }) => status === 'proved').length >= 55);
  assert.ok(result.claims.every(({ status, message }) => status === 'proved' || message.length > 0));
  assert.match(typesOf(result).rev_append, '-[length l1 + 1]->');
});

test.run();
