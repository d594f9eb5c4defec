import { type Stats, statSync } from 'node:fs';
import { extname, relative, resolve } from 'node:path';

export const PROJECT_FILE = 'amor.yaml';
export const CERTIFICATE_SUFFIX = '.cert.json';
const SOURCE_EXTENSIONS = ['.amor', '.ml', '.raml'];

export const isSourceName = (path: string): boolean => SOURCE_EXTENSIONS.includes(extname(path).toLowerCase());

/** `a/b.amor` has its certificate in `a/b.cert.json`. */
export const certificateBeside = (source: string): string =>
  source.slice(0, source.length - extname(source).length) + CERTIFICATE_SUFFIX;

/** The claims of a `.mli` file are about the `.ml` file beside it. */
export const implementationOf = (path: string): string => path.replace(/(?<=\.ml)i$/i, '');

/** The way to write a path in a message. */
export const fromHere = (path: string): string => relative('.', resolve(path)) || '.';

/** Follows links. A path that cannot be reached is as good as absent. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
