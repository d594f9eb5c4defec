import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { execute } from '../support/cli.js';
import { corpusFiles, corpusPath } from '../support/paths.js';
import { needing } from '../support/tools.js';
import { ends, workIn } from './examples.js';

const withOcaml = needing(test, 'ocamlc');

function workOnCopyOf(name) {
  const place = workIn({});
  cpSync(corpusPath(name), place.folder, { recursive: true });
  return place;
}

function replaceIn(path, from, to) {
  const text = readFileSync(path, 'utf8');
  assert.ok(text.includes(from), from);
  writeFileSync(path, text.replace(from, to));
}

const statusesOf = ({ stdout }) => Object.fromEntries(JSON.parse(stdout).claims.map((c) => [c.name, c.status]));

const PARTLY_CLAIMED = `let tick _ = ()
let rec walk = function [] -> () | _ :: rest -> tick 1; walk rest
[@@@amor {| val twice : (xs : 'a list) -[2 * length xs]-> unit |}]
let twice xs = walk xs; walk xs
let rec forever n = tick 1; forever n
`;

withOcaml('files with claims in attributes compile', () => {
  const { folder } = workOnCopyOf('claims');
  ends(execute('ocamlc', ['-c', 'in_attribute.ml', 'in_interface.mli', 'in_interface.ml'], { cwd: folder }), 0);
});

for (const [file, claimed, name, from, to] of [
  ['in_attribute.ml', 'in_attribute.ml', 'sum', 'leaves t - 1', 'leaves t - 2'],
  ['in_interface.ml', 'in_interface.mli', 'twice', '2 * length xs', 'length xs'],
]) {
  test(`the claim in ${claimed} is proved, and refuted once it is lowered`, () => {
    const { folder, run } = workOnCopyOf('claims');
    ends(run(['prove', file, '-o', 'a.json']), 0);
    ends(run(['verify', 'a.json', '--source', file]), 0);
    replaceIn(join(folder, claimed), from, to);
    assert.is(statusesOf(ends(run(['check', file, '--json']), 1))[name], 'refuted');
    ends(run(['verify', 'a.json', '--source', file]), 1, `the claim of \`${name}\` has changed`);
  });
}

test('a fault inside an attribute has its exact position', () => {
  const { run } = workIn({ 'a.ml': 'let x = 1\n[@@@amor {|\n  val f : int -[size]-> int |}]\nlet f n = n + 1\n' });
  ends(run(['check', 'a.ml']), 2, /^a\.ml:3:17: error: .*size/);
});

withOcaml('what --attributes writes compiles, and is proved as stated', () => {
  const source = 'let tick _ = ()\ntype t = A | B of t\nlet rec go = function A -> () | B t -> tick 1; go t\n';
  const { folder, run } = workIn({ 'a.ml': source });
  writeFileSync(join(folder, 'b.ml'), ends(run(['infer', '--annotate', '--attributes', 'a.ml']), 0).stdout);
  ends(execute('ocamlc', ['-c', 'b.ml'], { cwd: folder }), 0);
  assert.equal(statusesOf(ends(run(['check', '--stated', '--json', 'b.ml']), 0)), { go: 'proved' });
});

for (const [how, files, options] of [
  ['--stated', {}, ['--stated']],
  ['--only', {}, ['--only', 'twice']],
  ['the key `stated`', { 'amor.yaml': 'stated: true\n' }, []],
]) {
  test(`with ${how}, what no claim uses is left out, and both commands say so`, () => {
    const { run } = workIn({ 'a.ml': PARTLY_CLAIMED, ...files });
    assert.match(ends(run(['prove', 'a.ml', '-o', 'a.json', ...options]), 0).stdout, 'left out: forever');
    assert.match(ends(run(['verify', '-q', 'a.json', '--source', 'a.ml']), 0).stdout, /left out.*forever/);
  });
}

test('without a selection every definition decides the exit code', () => {
  const { run } = workIn({ 'a.ml': PARTLY_CLAIMED });
  assert.is(statusesOf(ends(run(['check', '--json', 'a.ml']), 1)).forever, 'unknown');
  ends(run(['check', '--only', 'twise', 'a.ml']), 2, /no definition or lemma `twise`.*twice/s);
});

test('a claim that was added after a partial certificate makes it stale', () => {
  const { folder, run } = workIn({ 'a.ml': PARTLY_CLAIMED });
  ends(run(['prove', '--stated', 'a.ml']), 0);
  replaceIn(join(folder, 'a.ml'), 'let rec forever', "[@@@amor {| val forever : 'a -> 'b |}]\nlet rec forever");
  ends(run(['verify', 'a.cert.json', '--source', 'a.ml']), 1, 'it says nothing of `forever`');
});

for (const [name, reason] of [
  ['ghost_voids_claim', 'the claim of `f` has changed'],
  ['local_claim', 'it does not prove the claim on line 2, inside `f`'],
]) {
  test(`${name}.cert.json is valid, but not about its source`, () => {
    const { run } = workOnCopyOf('stale');
    assert.match(ends(run(['verify', '-q', `${name}.cert.json`]), 0).stdout, 'for the metric ticks');
    ends(run(['verify', `${name}.cert.json`, '--source', `${name}.amor`]), 1, reason);
  });
}

test('an interface hides what it leaves out from an `open`', () => {
  const { run } = workOnCopyOf('faithful/interface');
  assert.match(ends(run(['infer', 'main.ml']), 0).stdout, 'val g : unit -[100]-> unit');
});

test("the key `tick` names a project's own", () => {
  const { run } = workIn({
    'cost.ml': 'let spent = ref 0\nlet tick n = spent := !spent + n\n',
    'a.ml': 'let f () = Cost.tick 3\n',
    'amor.yaml': 'tick: Cost.tick\n',
  });
  assert.match(ends(run(['infer', 'a.ml']), 0).stdout, 'val f : unit -[3]-> unit');
});

test('a file in which nothing can tick says so, and names --metric', () => {
  const { run } = workIn({ 'a.ml': 'let id x = x\n' });
  ends(run(['check', 'a.ml']), 0, /nothing in this file can tick.*--metric/s);
});

for (const path of corpusFiles('reading')) {
  test(`${basename(path)} is read, and its walk is bounded`, () => {
    const { claims } = JSON.parse(workIn({}).run(['check', '--json', path]).stdout);
    assert.match(claims.at(-1).type, /-\[length \w+\]->/);
    assert.is(claims.at(-1).status, 'proved');
  });
}

test.run();
