// Each page is followed from top to bottom, in a folder of its own. A block of code that names a file is saved. A console
// block is run, and must show all that is printed.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { amor, execute } from '../support/cli.js';
import { temporaryFolder } from '../support/folders.js';
import { ROOT } from '../support/paths.js';
import { needing } from '../support/tools.js';
import { PAGES, read } from './pages.js';

const BLOCK = /^```(\w+)(?: (\S+))?\n(.*?)^```/gms;

/** A command is `amor …`, and may end in `| grep TEXT`. */
function transcriptOf(line, cwd) {
  const [command, wanted] = line.split(' | grep ');
  const [, program, ...words] = command.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'(.*)'$/, '$1'));
  assert.is(program, 'amor');
  const { stdout, stderr } = amor(words, { cwd });
  const shown = stdout.split(/(?<=\n)/).filter((printed) => printed.includes(wanted ?? ''));
  return `${line}\n${stderr}${shown.join('')}`;
}

function followed(text) {
  const cwd = temporaryFolder();
  return text.replace(BLOCK, (block, language, file, contents) => {
    if (file) writeFileSync(join(cwd, file), contents);
    if (language !== 'console') return block;
    const commands = contents.split('\n').filter((line) => line.startsWith('$ '));
    assert.ok(commands.length > 0);
    return `\`\`\`console\n${commands.map((line) => transcriptOf(line, cwd)).join('')}\`\`\``;
  });
}

for (const page of PAGES.filter((path) => read(path).includes('```console'))) {
  test(`${page} shows what its commands print`, () => {
    const text = read(page);
    const replayed = followed(text);
    if (process.env.UPDATE_SNAPSHOTS) writeFileSync(join(ROOT, page), replayed);
    else assert.fixture(replayed, text);
  });
}

test('the tutorial fails only where it means to', () => {
  assert.equal(read('docs/guide/tutorial.md').match(/^\w+\.amor: (?!\d+ proved(;|$)).*/gm), [
    'wrong.amor: 1 refuted',
    'vague.amor: 1 unknown',
    'build.amor: 1 unknown',
  ]);
});

needing(test, 'ocamlc')('OCaml compiles each .ml and .mli file of the manual', () => {
  const files = PAGES.flatMap((page) => [...read(page).matchAll(BLOCK)]).filter(([, , file]) => /\.mli?$/.test(file));
  assert.ok(files.length > 5);
  const cwd = temporaryFolder();
  for (const [, , file, contents] of files) {
    writeFileSync(join(cwd, file), contents);
    const { status, stderr } = execute('ocamlc', ['-c', file], { cwd });
    assert.is(status, 0, stderr);
  }
});

test.run();
