import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { amor } from '../support/cli.js';
import { temporaryFolder } from '../support/folders.js';
import { ROOT } from '../support/paths.js';

const playground = (cwd, folder) => amor(['playground', '-o', folder], { cwd });

test('it writes one file, leaves the others, and replaces an earlier playground', () => {
  const cwd = temporaryFolder({ 'site/notes.txt': 'mine' });
  const path = join(cwd, 'site/index.html');
  assert.is(playground(cwd, 'site').status, 0);
  const page = readFileSync(path, 'utf8');
  writeFileSync(path, page.slice(0, 5000));
  assert.is(playground(cwd, 'site').status, 0);
  assert.ok(readFileSync(path, 'utf8') === page);
  assert.equal(readdirSync(join(cwd, 'site')).sort(), ['index.html', 'notes.txt']);
});

test("it does not write over another's page, or into a file", () => {
  const cwd = temporaryFolder({ 'site/index.html': '<h1>My course</h1>', 'notes.txt': 'mine' });
  const refusals = [playground(cwd, 'site'), playground(cwd, 'notes.txt'), playground(cwd, 'notes.txt/site')];
  assert.equal(
    refusals.map(({ status }) => status),
    [2, 2, 2],
  );
  assert.match(refusals[0].stderr, 'this is not a playground, so amor does not write over it');
  assert.match(refusals[1].stderr, '-o is a folder here, and notes.txt is not one');
  assert.match(refusals[2].stderr, 'a part of its path is not a folder');
  assert.is(readFileSync(join(cwd, 'site/index.html'), 'utf8'), '<h1>My course</h1>');
});

test('the page holds the whole gallery, and the licence of each library in it', () => {
  const read = (path) => readFileSync(join(ROOT, path), 'utf8');
  const { examples, licences } = JSON.parse(/<script id="contents"[^>]*>([^<]*)/.exec(read('dist/playground.html'))[1]);
  assert.equal(
    examples.find(({ group }) => group === 'Gallery').programs.map(({ file }) => file),
    [...new Set(read('docs/guide/gallery.md').match(/(?<=certificates\/)\w+\.amor/g))].sort(),
  );
  for (const name of ['@codemirror/view', '@lezer/highlight', 'style-mod', 'crelt'])
    assert.ok(licences.includes(read(`node_modules/${name}/LICENSE`).trim()) && licences.includes(`${name} `), name);
});

test.run();
