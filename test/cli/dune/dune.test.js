import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { prove, run } from '../../../dist/index.js';
import { Workspace } from '../../../src/cli/project/workspace.js';
import { execute } from '../../support/cli.js';
import { temporaryFolder } from '../../support/folders.js';
import { needing } from '../../support/tools.js';
import { PROJECTS } from './projects.js';

async function mainOf(folder) {
  const path = join(folder, 'bin/main.ml');
  return [readFileSync(path, 'utf8'), await new Workspace().optionsFor(path)];
}

async function answerIn(folder) {
  const [text, options] = await mainOf(folder);
  return Number((await run(text, 'answer ()', options)).value);
}

for (const { title, files, value, reason } of PROJECTS) {
  test(title, async () => {
    const folder = temporaryFolder(files);
    const { claims, diagnostics } = await prove(...(await mainOf(folder)));
    assert.equal(
      diagnostics.filter(({ code }) => code !== 'no-ticks'),
      [],
    );
    const { status, message } = claims.find(({ name }) => name === 'answer');
    assert.is(status, reason ? 'unsupported' : 'proved', message);
    if (reason) assert.match(message, reason);
    else assert.is(await answerIn(folder), value);
  });
}

test('a link to a folder is followed, but not in a circle', async () => {
  const { 'shop/dune': dune, 'shop/util.ml': util, ...files } = PROJECTS[0].files;
  const outside = temporaryFolder({ dune, 'util.ml': util, 'cart.ml': files['shop/cart.ml'] });
  const folder = temporaryFolder(files);
  symlinkSync(outside, join(folder, 'linked'));
  symlinkSync(folder, join(outside, 'back'));
  symlinkSync('..', join(folder, 'bank/up'));
  assert.is(await answerIn(folder), PROJECTS[0].value);
});

needing(test, 'dune')('dune itself computes each of those values', () => {
  const version = Number.parseFloat(execute('dune', ['--version']).stdout);
  for (const { title, files, value } of PROJECTS) {
    if (value === undefined || (version < 3 && files['dune-project'].includes('dune 3'))) continue;
    const { stdout, stderr } = execute('dune', ['exec', '--root', '.', 'bin/main.exe'], {
      cwd: temporaryFolder(files),
    });
    assert.is(stdout, `${value}`, `${title}: ${stderr}`);
  }
});

test.run();
