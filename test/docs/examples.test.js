import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { amor } from '../support/cli.js';
import { temporaryFolder } from '../support/folders.js';
import { ROOT } from '../support/paths.js';

// A block of OCaml that names a file is saved. A console block is run, and must show all that is printed.
const SOURCE = /^```ocaml (\S+)\n([\s\S]*?)^```/gm;
const CONSOLE = /^(```console\n)([\s\S]*?)(?=^```)/gm;

function replay(block, cwd) {
  const commands = block.split('\n').filter((line) => line.startsWith('$ amor '));
  assert.ok(commands.length > 0);
  const transcript = (command) => {
    const words = command.match(/'[^']*'|\S+/g).map((word) => word.replace(/^'(.*)'$/, '$1'));
    const { stdout, stderr } = amor(words.slice(2), { cwd });
    return `${command}\n${stderr}${stdout}`;
  };
  return commands.map(transcript).join('');
}

for (const page of ['docs/guide/tutorial.md', 'README.md']) {
  test(`${page} shows what its commands print`, () => {
    const text = readFileSync(join(ROOT, page), 'utf8');
    const cwd = temporaryFolder(Object.fromEntries([...text.matchAll(SOURCE)].map(([, name, code]) => [name, code])));
    const replayed = text.replace(CONSOLE, (_, fence, block) => fence + replay(block, cwd));
    if (process.env.UPDATE_SNAPSHOTS) writeFileSync(join(ROOT, page), replayed);
    else assert.fixture(replayed, text);
    assert.match(replayed, /^proved /m);
  });
}

test.run();
