import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder, ROOT } from './paths.js';

const modifiedAt = (path) => statSync(join(ROOT, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** The code cache is the last thing that the build writes. */
export function buildIfStale() {
  const inputs = ['build.js', 'package.json', ...['src', 'grammar', 'schemas', 'certificates'].flatMap(filesUnder)];
  const builtAt = modifiedAt('dist/yaml.cache');
  if (inputs.some((path) => modifiedAt(path) > builtAt)) {
    execFileSync(process.execPath, ['build.js'], { cwd: ROOT, stdio: 'inherit' });
  }
}
