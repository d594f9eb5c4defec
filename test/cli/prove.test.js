import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { amor, execute } from '../support/cli.js';
import { temporaryFolder } from '../support/folders.js';
import { AMOR, corpusFiles } from '../support/paths.js';
import { ends, FALSE_CLAIM, MALFORMED, SOLVER_CLAIM, TRUE_CLAIM, workIn } from './examples.js';

test('prove writes the certificate beside the source, and check writes nothing', () => {
  const { folder, run } = workIn({ 'src/a.amor': TRUE_CLAIM });
  assert.match(ends(run(['check', 'src/a.amor']), 0).stdout, /^proved {2}walk : .*length xs/);
  assert.equal(readdirSync(join(folder, 'src')), ['a.amor']);
  assert.is(ends(run(['prove', 'src/a.amor']), 0).stderr, '');
  assert.equal(readdirSync(join(folder, 'src')), ['a.amor', 'a.cert.json']);
});

test('-o is a file for one source and a folder for several, and the bytes do not depend on the path', () => {
  const { folder, run } = workIn({ 'a.amor': TRUE_CLAIM, 'deep/b.amor': TRUE_CLAIM });
  ends(run(['prove', 'a.amor', '-o', 'new/one.json']), 0);
  ends(run(['prove', 'a.amor', 'deep/b.amor', '-o', 'out']), 0);
  ends(run(['prove', 'a.amor', '-o', 'new']), 0);
  const paths = ['new/one.json', 'new/a.cert.json', 'out/a.cert.json', 'out/b.cert.json'];
  assert.is(new Set(paths.map((path) => readFileSync(join(folder, path), 'utf8'))).size, 1);
});

test('two sources may not write one certificate', () => {
  const { folder, run } = workIn({ 'a.amor': TRUE_CLAIM, 'b/a.amor': TRUE_CLAIM });
  ends(run(['prove', 'a.amor', 'b/a.amor', '-o', 'out']), 2, 'would both write');
  assert.not.ok(existsSync(join(folder, 'out')));
});

test('every claim is reported, and a false one leaves no certificate', () => {
  const { folder, run } = workIn({ 'a.amor': `${FALSE_CLAIM}\n${TRUE_CLAIM.replaceAll('walk', 'good')}` });
  const { stdout } = ends(run(['prove', 'a.amor']), 1, /^a\.amor:\d+:\d+: error: /);
  assert.match(stdout, /^refuted +walk .*\nproved +good /);
  assert.equal(readdirSync(folder), ['a.amor']);
});

test('--json prints one object, whose counterexample `amor run` confirms', () => {
  const { run } = workIn({ 'a.amor': FALSE_CLAIM, 'b.amor': TRUE_CLAIM });
  const [bad, good] = JSON.parse(ends(run(['check', 'a.amor', 'b.amor', '--json']), 1).stdout).claims;
  assert.equal([bad.name, bad.file, bad.line, bad.column, bad.status], ['walk', 'a.amor', 3, 1, 'refuted']);
  assert.equal([good.file, good.status, good.counterexample], ['b.amor', 'proved', undefined]);
  assert.match(bad.type, 'length xs');
  assert.ok(bad.message);
  ends(run(['run', 'a.amor', '-e', bad.counterexample.call, '--budget', bad.counterexample.budget]), 1, 'budget');
});

test('a malformed file does not stop the others, and decides the exit code', () => {
  const { folder, run } = workIn({ 'a.amor': MALFORMED, 'b.amor': FALSE_CLAIM, 'c.amor': TRUE_CLAIM });
  const { stdout } = ends(run(['prove', 'a.amor', 'b.amor', 'c.amor', '--json']), 2, /^a\.amor:2:7: error: /);
  const { claims, diagnostics } = JSON.parse(stdout);
  assert.equal(
    claims.map(({ file }) => file),
    ['b.amor', 'c.amor'],
  );
  assert.is(diagnostics[0].at.line, 2);
  assert.equal(readdirSync(folder), ['a.amor', 'b.amor', 'c.amor', 'c.cert.json']);
});

test('--jobs changes nothing but the time', () => {
  const files = { 'a.amor': `open Lib\nlet f xs = walk xs`, 'b.amor': MALFORMED, 'c.amor': FALSE_CLAIM };
  const { run } = workIn({ ...files, 'lib.amor': TRUE_CLAIM });
  const args = ['check', ...Object.keys(files), 'missing.amor', 'lib.amor'];
  assert.equal(run([...args, '--jobs', '3']), ends(run(args), 2));
});

test("a claim that rests on Z3's answer exits 3, unless the solver is trusted", () => {
  const { run } = workIn({ 'a.amor': SOLVER_CLAIM });
  assert.match(ends(run(['prove', 'a.amor']), 3).stdout, /^conditional/);
  ends(run(['verify', 'a.cert.json']), 3);
  ends(run(['check', 'a.amor', '--trust-solver']), 0);
  assert.match(ends(run(['check', 'a.amor', '--trust-solver', '--no-solver']), 1).stdout, /^unknown/);
});

test('the paper corpus is proved without loading Z3', () => {
  const spy = "process.on('exit', () => console.error(Object.keys(require.cache).join()))";
  const folder = temporaryFolder({ 'spy.cjs': spy });
  const args = ['--require', join(folder, 'spy.cjs'), AMOR, 'prove', ...corpusFiles('paper'), '-o', folder];
  assert.not.match(ends(execute(process.execPath, args), 0, 'amor.cjs').stderr, 'z3');
});

test('no file of the corpus of false claims gets a certificate', () => {
  const folder = temporaryFolder();
  const files = corpusFiles('refuse');
  const { claims } = JSON.parse(ends(amor(['prove', ...files, '-o', folder, '--json']), 1).stdout);
  const failing = claims.filter(({ status }) => status === 'refuted' || status === 'unknown');
  assert.equal([...new Set(failing.map(({ file }) => file))], files);
  assert.equal(readdirSync(folder), []);
});

for (const file of corpusFiles('malformed')) {
  test(`${basename(file)} exits 2, with its position and its line underlined`, () => {
    const { stdout, stderr } = ends(amor(['check', file]), 2, /^[^\n]*:\d+:\d+: error: .*\n +\d+ \|.*\n +\| +\^/);
    assert.ok(stderr.startsWith(`${file}:`));
    assert.is(stdout, '');
  });
}

test.run();
