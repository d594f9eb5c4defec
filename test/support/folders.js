import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

let parent;

/** A new folder that holds `files`, a map from relative paths to text or bytes. It is removed when the process ends. */
export function temporaryFolder(files = {}) {
  if (!parent) {
    parent = realpathSync(mkdtempSync(join(tmpdir(), 'amor-test-')));
    process.on('exit', () => rmSync(parent, { recursive: true, force: true }));
  }
  const folder = mkdtempSync(join(parent, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
