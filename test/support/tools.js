import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Starts the line that says why a test is skipped. The runner repeats such lines. */
export const SKIP_MARK = 'skipped:';

/** The path of a program on PATH, or undefined. */
export function findTool(name) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** Gives uvu's `test` itself if all the tools are installed, and otherwise one that skips and says why. */
export function needing(test, ...tools) {
  const missing = tools.filter((tool) => !findTool(tool));
  if (missing.length === 0) return test;
  return (name, body) => {
    console.log(`${SKIP_MARK} ${name} (needs ${missing.join(' and ')})`);
    test.skip(name, body);
  };
}
