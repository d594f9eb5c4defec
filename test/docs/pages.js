import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesUnder, ROOT } from '../support/paths.js';

/** The paths of the README and of each page of the manual, from the project's root. */
export const PAGES = ['README.md', ...filesUnder('docs').filter((path) => path.endsWith('.md'))];

export const read = (path) => readFileSync(join(ROOT, path), 'utf8');
