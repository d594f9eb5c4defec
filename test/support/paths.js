import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { temporaryFolder } from './folders.js';

// The runner sets it. A test file that is run by itself must not use the user's cache either.
process.env.AMOR_CACHE_DIR ??= temporaryFolder();

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const AMOR = join(ROOT, 'dist', 'amor.cjs');
export const AMOR_VERIFY = join(ROOT, 'dist', 'amor-verify.cjs');

/** The path of a file in the corpus, such as `paper/append.amor`. */
export const corpusPath = (name) => join(ROOT, 'test', 'corpus', name);

/** The paths of all files in the named folders of the corpus, in order. */
export function corpusFiles(...folders) {
  return folders.flatMap((folder) =>
    readdirSync(corpusPath(folder))
      .sort()
      .map((name) => corpusPath(join(folder, name))),
  );
}

/** Everything below a folder of the project, relative to its root. */
export function filesUnder(folder) {
  return readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name));
}
