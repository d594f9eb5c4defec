import type { Item } from '../../syntax/tree.js';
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
  if (start < 0) return module.startsWith('MoreLabels.') ? listingOf(module.replace('MoreLabels.', '')) : undefined;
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

export const dependsOnVersion = (path: string): string => `the version of OCaml, as not all have \`${path}\``;

/** Marks the values of the signature `S` of `module` that not every version has. */
export function withVersions(module: string): (item: Item) => Item {
  return (item) => {
    if (item.kind !== 'module-type' || item.name.text !== 'S' || item.signature?.kind !== 'signature') return item;
    const listing = listingOf(`${module}.Make`) as Listing;
    const items = item.signature.items.map((each) =>
      each.kind === 'val' && !listing.get(`value ${each.name.text}`)?.isEverywhere
        ? { ...each, dependsOn: dependsOnVersion(`${module}.S.${each.name.text}`) }
        : each,
    );
    return { ...item, signature: { ...item.signature, items } };
  };
}
