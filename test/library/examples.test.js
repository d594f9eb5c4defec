import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ends } from '../cli/examples.js';
import { amor } from '../support/cli.js';
import { temporaryFolder } from '../support/folders.js';
import { ROOT } from '../support/paths.js';

const EXAMPLES = join(ROOT, 'certificates');

test('each worked example stands beside the very certificate that amor writes for it', () => {
  const folder = temporaryFolder();
  ends(amor(['prove', '-o', folder], { cwd: ROOT }), 0);
  const names = readdirSync(folder);
  assert.equal(
    readdirSync(EXAMPLES).filter((name) => name.endsWith('.cert.json')),
    names,
  );
  for (const name of names) {
    const [fresh, kept] = [folder, EXAMPLES].map((parent) => readFileSync(join(parent, name), 'utf8'));
    assert.ok(fresh === kept, `certificates/${name} is out of date: \`node dist/amor.cjs prove\` rewrites it`);
  }
});

test("a bare verify accepts the project's examples", () => {
  assert.match(ends(amor(['verify', '--quiet'], { cwd: ROOT }), 0).stdout, 'insertion_sort.cert.json: valid');
});

test.run();
