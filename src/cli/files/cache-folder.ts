import { readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ProveOptions } from '../../library/options.js';
import { hashOfText } from '../../prove/cache/fingerprints.js';
import { VERSION } from '../generated/version.js';
import { statOf } from './paths.js';
import { makeFolder } from './write-files.js';

/** Keeps the proofs of each source in one file of the user's cache folder. It never fails: at worst it has nothing. */

const MOST_BYTES = 256 * 2 ** 20;
const MOST_FILES = 2000;
/** Only such files are ever removed, in case the folder holds something else. */
const OWN_FILE = /^[0-9a-f]{16}\.proofs(\.\d+\.tmp)?$/;

/** What this process has written since it last looked at the whole folder, which it does at its first write. */
let unswept = { bytes: Infinity, files: 0 };

function cacheFolder(): string {
  const { AMOR_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (AMOR_CACHE_DIR) return AMOR_CACHE_DIR;
  if (XDG_CACHE_HOME && isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, 'amor');
  if (process.platform === 'win32' && LOCALAPPDATA) return join(LOCALAPPDATA, 'amor', 'Cache');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'amor');
}

/** Another build of amor may infer other signatures, so it has files of its own. */
function fileFor(source: string, { metric = 'ticks' }: ProveOptions): string {
  const identity = [VERSION, statOf(fileURLToPath(import.meta.url))?.size, resolve(source), metric].join('\n');
  const half = (start: number): string => (hashOfText(identity, start) >>> 0).toString(16).padStart(8, '0');
  return join(cacheFolder(), `${half(1)}${half(2)}.proofs`);
}

function orNothing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function load(path: string): string | undefined {
  const stats = statSync(path);
  if (!stats.isFile() || stats.size > MOST_BYTES) return undefined;
  const now = new Date();
  orNothing(() => utimesSync(path, now, now));
  return readFileSync(path, 'utf8');
}

function save(path: string, text: string): void {
  const temporary = `${path}.${process.pid}.tmp`;
  makeFolder(cacheFolder());
  try {
    // Its signatures tell of the source, which others may not be allowed to read.
    writeFileSync(temporary, text, { flag: 'wx', mode: 0o600 });
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
  if (unswept.bytes > MOST_BYTES / 16 || unswept.files > MOST_FILES / 16) {
    unswept = { bytes: 0, files: 0 };
    evict(cacheFolder());
  } else unswept = { bytes: unswept.bytes + text.length, files: unswept.files + 1 };
}

/** Removes the files that were used longest ago, until the folder is within its limits. */
function evict(folder: string): void {
  const files = readdirSync(folder).flatMap((name) => {
    const stats = OWN_FILE.test(name) && statOf(join(folder, name));
    return stats ? [{ name, size: stats.size, used: stats.mtimeMs }] : [];
  });
  let bytes = 0;
  for (const [i, { name, size }] of files.sort((a, b) => b.used - a.used).entries()) {
    bytes += size;
    if (bytes > MOST_BYTES || i >= MOST_FILES) rmSync(join(folder, name), { force: true });
  }
}

/** `options`, with the cache of the source at `path`. */
export function withCache(path: string, options: ProveOptions): ProveOptions {
  return {
    ...options,
    loadCache: () => orNothing(() => load(fileFor(path, options))),
    saveCache: (text) => orNothing(() => save(fileFor(path, options), text)),
  };
}
