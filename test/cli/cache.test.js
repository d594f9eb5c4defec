import { readdirSync, readFileSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { amor } from '../support/cli.js';
import { temporaryFolder } from '../support/folders.js';
import { ends, TRUE_CLAIM } from './examples.js';

function setUp() {
  const [cwd, cache] = [temporaryFolder({ 'a.amor': TRUE_CLAIM, 'b.amor': TRUE_CLAIM }), temporaryFolder()];
  const run = (args, env) => ends(amor(args, { cwd, env: { AMOR_CACHE_DIR: cache, ...env }, input: TRUE_CLAIM }), 0);
  return { cwd, cache, run };
}

test('check keeps one file for each source, also from its threads, and mends one that is damaged', () => {
  const { cwd, cache, run } = setUp();
  const args = ['check', 'a.amor', 'b.amor'];
  const first = run([...args, '--jobs', '2']);
  assert.equal(readdirSync(cwd), ['a.amor', 'b.amor']);
  assert.is(readdirSync(cache).length, 2);
  const path = join(cache, readdirSync(cache)[0]);
  const whole = readFileSync(path, 'utf8');
  truncateSync(path, whole.length >> 1);
  assert.equal(run(args), first);
  assert.is(readFileSync(path, 'utf8'), whole);
});

test('--no-cache, standard input, prove and infer keep nothing', () => {
  const { cache, run } = setUp();
  for (const line of ['check a.amor --no-cache', 'check -', 'prove a.amor', 'infer a.amor']) run(line.split(' '));
  assert.equal(readdirSync(cache), []);
});

test('the folder is in XDG_CACHE_HOME, and one that cannot be made is passed over in silence', () => {
  const { cwd, cache, run } = setUp();
  const usual = run(['check', 'a.amor'], { AMOR_CACHE_DIR: '', XDG_CACHE_HOME: cache });
  assert.is(readdirSync(join(cache, 'amor')).length, 1);
  assert.equal(run(['check', 'a.amor'], { AMOR_CACHE_DIR: join(cwd, 'b.amor', 'below a file') }), usual);
});

test('past its limit the folder loses the files that were used longest ago, and nothing else', () => {
  const { cache, run } = setUp();
  const names = ['0000000000000001.proofs', '0000000000000002.proofs', 'notes.txt'];
  for (const [i, name] of names.entries()) {
    writeFileSync(join(cache, name), '');
    truncateSync(join(cache, name), 200 * 2 ** 20);
    utimesSync(join(cache, name), 1000 + (i % 2), 1000 + (i % 2));
  }
  run(['check', 'a.amor']);
  const left = readdirSync(cache);
  assert.equal([left.length, ...names.map((name) => left.includes(name))], [3, false, true, true]);
});

test.run();
