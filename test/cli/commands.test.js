import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { amor, execute } from '../support/cli.js';
import { corpusPath } from '../support/paths.js';
import { needing } from '../support/tools.js';
import { certificateOf, ends, MALFORMED, TRUE_CLAIM, workIn } from './examples.js';

const valid = certificateOf(TRUE_CLAIM);
const sort = ['run', corpusPath('paper/insertion_sort.amor'), '-e', 'sort0 [4; 3; 2; 1]'];
const PLAIN = 'let tick _ = ()\n\n(* é 😀 *)\nlet rec walk = function [] -> () | _ :: rest -> tick 1; walk rest\n';

test('run prints the value and the costs, and stops at the budget', () => {
  assert.is(ends(amor(sort), 0).stdout, 'value: [1; 2; 3; 4]\npeak:  14\nnet:   14\n');
  ends(amor([...sort, '--budget', '14']), 0);
  for (const budget of ['13', '13.9', '27/2']) ends(amor([...sort, '--budget', budget]), 1, /^.*:\d+:\d+: .*budget/);
});

test('run --json is exact', () => {
  const { run } = workIn({ 'a.amor': 'let f x = tick 1.5; tick (-0.5); [x; 2]' });
  const { stdout } = ends(run(['run', 'a.amor', '-e', 'f 1', '--json']), 0);
  assert.equal(JSON.parse(stdout), { value: '[1; 2]', peak: '3/2', net: '1' });
  assert.is(
    JSON.parse(ends(run(['run', 'a.amor', '-e', 'f 1', '--json', '--budget=1']), 1).stdout).error,
    'out-of-budget',
  );
  assert.ok(JSON.parse(run(['run', 'a.amor', '-e', 'f 1', '--json', '--trace']).stdout).trace.length >= 2);
});

test('run follows the metric, and tells a failure from a malformed expression', () => {
  const { run } = workIn({ 'a.amor': TRUE_CLAIM });
  assert.match(ends(run(['run', 'a.amor', '-e', 'walk [1; 2]', '--metric', 'stack']), 0).stdout, 'peak:  3\nnet:   0');
  assert.match(ends(run(['run', 'a.amor', '-e', '-1']), 0).stdout, 'value: -1');
  ends(run(['run', 'a.amor', '-e', 'failwith "no"']), 1, 'no');
  ends(run(['run', 'a.amor', '-e', 'wakl []']), 2, /^<expression>:1:1: .*\n +1 \| wakl \[\]\n.*\^{4}\n.*walk/);
});

test('infer prints signatures, and what --annotate prints passes check', () => {
  const { run } = workIn({ 'a.ml': PLAIN });
  assert.match(ends(run(['infer', 'a.ml']), 0).stdout, /^val walk : .*-\[length \w+\]->/m);
  const { stdout } = ends(run(['infer', 'a.ml', '--annotate']), 0);
  assert.match(stdout, /\(\* é 😀 \*\)\nval walk : .*\nlet rec walk/);
  ends(run(['check', '-'], { input: stdout }), 0);
});

test('infer exits 1 if a function has no bound, and says why', () => {
  const file = corpusPath('ocaml/partly_supported.ml');
  assert.match(ends(amor(['infer', file]), 1, /:9:\d+: /).stdout, /^val count : /m);
  const { claims } = JSON.parse(ends(amor(['infer', file, '--json']), 1).stdout);
  const statuses = Object.fromEntries(claims.map(({ name, status }) => [name, status]));
  assert.equal([statuses.count, statuses.with_an_object, statuses.collatz], ['proved', 'unsupported', 'unknown']);
});

test('smt writes the same files from a source as from its certificate, and deletes nothing', () => {
  const { folder, run } = workIn({ 'a.amor': TRUE_CLAIM, valid, 'two/mine.smt2': '(check-sat)' });
  ends(run(['smt', 'a.amor', '-o', 'one']), 0);
  ends(run(['smt', 'valid', '-o', 'two']), 0, '1 older .smt2 file');
  const names = readdirSync(join(folder, 'one'));
  assert.ok(names.length > 0);
  assert.equal(readdirSync(join(folder, 'two')), [...names, 'mine.smt2']);
});

test('smt writes nothing for an invalid certificate or a malformed source', () => {
  const { folder, run } = workIn({ invalid: valid.replace('"TTickp"', '"TTickn"'), 'a.amor': MALFORMED });
  ends(run(['smt', 'invalid', '-o', 'out']), 1, 'TTickn');
  ends(run(['smt', 'a.amor', '-o', 'out']), 2, /^a\.amor:2:7: /);
  assert.equal(readdirSync(folder), ['a.amor', 'invalid']);
});

needing(test, 'z3')('smt exports the failing condition of a false claim', () => {
  const { folder, run } = workIn({});
  assert.match(ends(run(['smt', corpusPath('refuse/off_by_one.amor'), '-o', '.']), 0).stdout, 'no witness');
  assert.ok(readdirSync(folder).some((name) => execute('z3', [join(folder, name)]).stdout === 'sat\n'));
});

test('explain takes its format from -o, and suggests a name', () => {
  const { folder, run } = workIn({ valid });
  assert.match(ends(run(['explain', 'valid', 'walk', '--tree']), 0).stdout, 'TTickp');
  assert.match(ends(run(['explain', 'valid', '--format', 'latex']), 0).stdout, 'mathpartir');
  ends(run(['explain', 'valid', '-o', 'a.html']), 0);
  assert.match(readFileSync(join(folder, 'a.html'), 'utf8'), /^<!doctype html>/i);
  ends(run(['explain', 'valid', '--name', 'wakl']), 2, 'did you mean `walk`?');
});

test.run();
