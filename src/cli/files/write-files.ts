import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  unlinkSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileError, UsageError } from '../exit.js';
import { STANDARD_STREAM, writeAll } from './descriptors.js';
import { deferringInterrupts } from './interrupts.js';
import { isSourceName, PROJECT_FILE, statOf } from './paths.js';
import { print } from './print.js';

export interface OutputFile {
  path: string;
  text: string;
}

/** Refuses to write over a source, a project file or one of `inputs`, under whatever name or link. */
export function checkOverwrite(path: string, inputs: readonly string[]): void {
  const existing = statOf(path);
  const isInput = (input: string): boolean => {
    const stats = statOf(input);
    return stats !== undefined && stats.ino === existing?.ino && stats.dev === existing.dev;
  };
  const names = existing?.isFile() ? [path, realpathSync(path)] : [path];
  const isSource = names.some((name) => isSourceName(name) || basename(name) === PROJECT_FILE);
  if (isSource || (existing?.isFile() && inputs.some(isInput))) {
    const message = `amor does not write over ${isSource ? 'a source' : 'its own input'}`;
    throw new UsageError(message, { file: path, hint: 'give -o another path' });
  }
}

/** One level at a time: Node's own recursive `mkdir` never returns where a file system takes no new folders. */
export function makeFolder(path: string): void {
  if (statOf(path)) return;
  if (dirname(path) !== path) makeFolder(dirname(path));
  writing(path, () => {
    try {
      mkdirSync(path);
    } catch (error) {
      // Another process may have made it meanwhile.
      if (!statOf(path)?.isDirectory()) throw error;
    }
  });
}

/** Writes each file whole beside its place, and moves them in only when all are written. */
export function writeFiles(files: readonly OutputFile[], { flush = true } = {}): Promise<void> {
  const staged: { path: string; temporary: string; target: string }[] = [];
  const stage = ({ path, text }: OutputFile): void => {
    const existing = statOf(path);
    if (existing) accessSync(path, constants.W_OK);
    else makeFolder(dirname(path));
    const target = existing ? realpathSync(path) : path;
    const temporary = join(dirname(target), `.amor-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    withFile(temporary, 'wx', (descriptor) => {
      staged.push({ path, temporary, target });
      if (existing) fchmodSync(descriptor, existing.mode);
      writeAll(descriptor, text);
      if (flush) fsyncSync(descriptor);
    });
  };
  const regular = files.filter((file) => !writing(file.path, () => writeToStream(file)));
  return deferringInterrupts(() => {
    let moved = 0;
    try {
      for (const file of regular) writing(file.path, () => stage(file));
      for (const { path, temporary, target } of staged) {
        writing(path, () => renameSync(temporary, target));
        moved++;
      }
    } finally {
      for (const { temporary } of staged.slice(moved)) unlinkSync(temporary);
    }
  });
}

/** Standard output, a device or a pipe is written to, never replaced. Says whether the path is one. */
function writeToStream({ path, text }: OutputFile): boolean {
  if (path === STANDARD_STREAM || path === '/dev/stdout') print(text);
  else if (statOf(path)?.isFile() === false) withFile(path, 'w', (descriptor) => writeAll(descriptor, text));
  else return false;
  return true;
}

function withFile(path: string, flags: string, use: (descriptor: number) => void): void {
  const descriptor = openSync(path, flags);
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw fileError('write', path, error);
  }
}
