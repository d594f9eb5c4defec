import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as assert from 'uvu/assert';

/** Compares `text` with `snapshots/NAME.txt` beside the test file. With UPDATE_SNAPSHOTS=1 it writes that file. */
export function matchSnapshot(testUrl, name, text) {
  const path = fileURLToPath(new URL(`snapshots/${name}.txt`, testUrl));
  if (process.env.UPDATE_SNAPSHOTS) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  assert.ok(existsSync(path), `there is no snapshot ${name}; UPDATE_SNAPSHOTS=1 writes it`);
  assert.fixture(text, readFileSync(path, 'utf8'), `snapshot ${name} differs; UPDATE_SNAPSHOTS=1 rewrites it`);
}
