import { relative } from 'node:path';
import { UsageError } from '../exit.js';
import { CERTIFICATE_SUFFIX, certificateBeside, fromHere, statOf } from '../files/paths.js';
import { matchSources } from '../files/patterns.js';
import type { Workspace } from './workspace.js';

/** Two versions of one file. One that was added or removed has only one. */
export interface Pair {
  before?: string;
  after?: string;
  /** Whether it was found in a folder, and not named. */
  isFound?: boolean;
}

/** How much of two files must be the same for one to be the other under a new name. */
const LEAST_SHARED = 0.5;

const isCertificateName = (path: string): boolean => path.endsWith(CERTIFICATE_SUFFIX);

/** The sources in a folder, or if it has none, its certificates. */
async function filesIn(folder: string, workspace: Workspace): Promise<string[]> {
  if (!statOf(folder)?.isDirectory()) return [];
  if (matchSources(folder, '**').length > 0) return workspace.sourcesIn(folder);
  return matchSources(folder, '**', undefined, isCertificateName).map(fromHere);
}

/** Files correspond by their paths inside the two folders, and the others by their contents. */
export async function pairsIn(before: string, older: Workspace, after: string, newer: Workspace): Promise<Pair[]> {
  const [was, now] = [await filesIn(before, older), await filesIn(after, newer)];
  if (was.length + now.length === 0)
    throw new UsageError('there is no source or certificate in this folder', { file: after });
  const asCertificates = [...was, ...now].some(isCertificateName);
  const keyOf = (folder: string, path: string): string =>
    relative(folder, asCertificates && !isCertificateName(path) ? certificateBeside(path) : path);
  const unpaired = new Map(was.map((path) => [keyOf(before, path), path]));
  const pairs = now.map((path): Pair => {
    const earlier = unpaired.get(keyOf(after, path));
    unpaired.delete(keyOf(after, path));
    return { before: earlier, after: path, isFound: true };
  });
  const linesOf = (path: string, workspace: Workspace): Set<string> => {
    try {
      return new Set(
        workspace
          .read(path)
          .split(/\s*\n\s*/)
          .filter(Boolean),
      );
    } catch {
      // It is read again for the comparison, which says what is wrong.
      return new Set();
    }
  };
  for (const path of unpaired.values()) {
    const lines = asCertificates ? new Set() : linesOf(path, older);
    const shareOf = (pair: Pair): number => {
      const others = pair.before || lines.size === 0 ? new Set() : linesOf(pair.after as string, newer);
      return [...others].filter((line) => lines.has(line)).length / Math.max(1, Math.min(lines.size, others.size));
    };
    const [[share, closest] = [0]] = pairs.map((pair) => [shareOf(pair), pair] as const).sort(([a], [b]) => b - a);
    if (closest && share >= LEAST_SHARED) closest.before = path;
    else pairs.push({ before: path, isFound: true });
  }
  return pairs;
}
