import { type Dirent, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileError } from '../exit.js';
import { fromHere, isSourceName, statOf } from './paths.js';

/** Hidden folders, packages and build output match a wildcard only if it starts as they do. */
const isPassedOver = (name: string, part: string): boolean =>
  (name.startsWith('.') && !part.startsWith('.')) ||
  (['node_modules', '_build', '_opam'].includes(name) && part[0] === '*');

export const hasWildcard = (pattern: string): boolean => /[*?]|\{.*\}/.test(pattern);

/** The sources under `root` that a pattern names, sorted. `onFolder` hears of each folder before it is listed. */
export function matchSources(
  root: string,
  pattern: string,
  onFolder?: (folder: string) => void,
  isWanted = isSourceName,
): string[] {
  const found = new Set<string>();
  const list = (folder: string): Dirent[] => {
    onFolder?.(folder);
    try {
      return readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      throw fileError('read', fromHere(folder), error);
    }
  };
  const walk = (path: string, [part, ...rest]: string[]): void => {
    const stats = statOf(path);
    if (!stats?.isDirectory()) {
      if (stats && part === undefined && isWanted(path)) found.add(path);
    } else if (part === '**') {
      walk(path, rest.length > 0 ? rest : ['*']);
      // A link to a folder is not followed here, since it may lead back up.
      for (const entry of list(path)) {
        if (entry.isDirectory() && !isPassedOver(entry.name, part)) walk(join(path, entry.name), [part, ...rest]);
      }
    } else if (part !== undefined && hasWildcard(part)) {
      const shape = wildcardToRegExp(part);
      for (const { name } of list(path))
        if (shape.test(name) && !isPassedOver(name, part)) walk(join(path, name), rest);
    } else if (part !== undefined) {
      onFolder?.(path);
      walk(join(path, part), rest);
    }
  };
  const start = pattern.startsWith('/') ? '/' : root;
  const isFolder = !hasWildcard(pattern) && statOf(join(start, pattern))?.isDirectory();
  walk(start, [...pattern.split('/').filter(Boolean), ...(isFolder ? ['**'] : [])]);
  return [...found].sort();
}

/** Whether a name with no folder in it fits a pattern. */
export const matchesWildcard = (pattern: string, name: string): boolean => wildcardToRegExp(pattern).test(name);

function wildcardToRegExp(part: string): RegExp {
  const source = part
    .replace(/\{[^{}]*\}|./gsu, (piece) =>
      piece.length > 1 && piece[0] === '{'
        ? `(?:${piece.slice(1, -1).split(',').map(literal).join('|')})`
        : literal(piece),
    )
    .replace(/(\[\^\/\]\*)+/g, '$1');
  return new RegExp(`^${source}$`, 'u');
}

const literal = (text: string): string =>
  text
    .replace(/[.+^${}()|[\]\\]/g, '\\$&')
    .replaceAll('?', '[^/]')
    .replaceAll('*', '[^/]*');
