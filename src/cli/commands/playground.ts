import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { printableLine } from '../../report/diagnostics/terminal-text.js';
import type { Arguments } from '../arguments.js';
import { EXIT, type ExitCode, UsageError } from '../exit.js';
import { readBytes, STANDARD_STREAM } from '../files/descriptors.js';
import { statOf } from '../files/paths.js';
import { print } from '../files/print.js';
import { writeFiles } from '../files/write-files.js';

/** The page says this of itself within its first bytes. */
const MARK = '<meta name="generator" content="amor playground">';
const HEAD_BYTES = 1000;

const isPlayground = (path: string): boolean => Buffer.from(readBytes(path, HEAD_BYTES)).includes(MARK);

/** The whole site is one file, which the build has put beside the command's own. */
export async function playgroundCommand({ options }: Arguments): Promise<ExitCode> {
  const folder = options.get('output') as string;
  if (folder === STANDARD_STREAM || statOf(folder)?.isDirectory() === false) {
    throw new UsageError(`-o is a folder here, and ${folder} is not one`);
  }
  const path = join(folder, 'index.html');
  const existing = statOf(path);
  if (existing && !(existing.isFile() && isPlayground(path))) {
    const hint = 'give -o another folder';
    throw new UsageError('this is not a playground, so amor does not write over it', { file: path, hint });
  }
  await writeFiles([{ path, text: readFileSync(new URL('./playground.html', import.meta.url), 'utf8') }]);
  print(`wrote ${printableLine(path)}; open it in a browser, or put it on any static host\n`);
  return EXIT.ok;
}
