import { PRELUDE } from '../generated/prelude.js';

/** The names that each module of OCaml's standard library has, from `prelude/interfaces.txt`, which describes itself. */

export interface Listed {
  /** Whether every version of OCaml that amor reads has it. */
  isEverywhere: boolean;
  /** The module that a submodule is another name for. */
  alias?: string;
}

/** The keys are a space and a name, such as `value map`. */
export type Listing = ReadonlyMap<string, Listed>;

const listings = new Map<string, Listing | undefined>();

function read(module: string): Listing | undefined {
  const text = PRELUDE['interfaces.txt'];
  const start = text.indexOf(`\n${module}\n`);
  if (start < 0) return undefined;
  const listing = new Map<string, Listed>();
  for (const line of text.slice(start + module.length + 2, text.indexOf('\n\n', start)).split('\n')) {
    const [heading, ...names] = line.trim().split(' ');
    const space = heading.replace(/\??:$/, '');
    for (const written of names) {
      const [name, alias] = space === 'module' ? written.split('=') : [written];
      listing.set(`${space} ${name}`, { isEverywhere: !heading.endsWith('?:'), alias });
    }
  }
  return listing;
}

export function listingOf(module: string): Listing | undefined {
  if (!listings.has(module)) listings.set(module, read(module));
  return listings.get(module);
}
