import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type { main } from './main.js';

// Compiling amor takes longer than proving a small file. So the build runs the bundle once, and keeps V8's bytecode.

export const BUNDLE = 'cli.cjs';
export const CODE_CACHE = 'cli.cache';

/** Loads the bundled command line from `folder`. V8 ignores a cache that another version of Node made. */
export function loadBundle(folder: string): { main: typeof main; script: Script } {
  const filename = join(folder, BUNDLE);
  const source = `(function (module, require, __filename) {${readFileSync(filename, 'utf8')}\n})`;
  const script = new Script(source, { filename, cachedData: readCache(folder) });
  const bundle = { exports: {} as { main: typeof main } };
  script.runInThisContext()(bundle, createRequire(filename), filename);
  return { main: bundle.exports.main, script };
}

function readCache(folder: string): Buffer | undefined {
  try {
    return readFileSync(join(folder, CODE_CACHE));
  } catch {
    return undefined;
  }
}
