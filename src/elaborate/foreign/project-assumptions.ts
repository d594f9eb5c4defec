import { parse } from '../../syntax/parse.js';
import type { Item } from '../../syntax/tree.js';
import { fullName } from '../check/lookup.js';
import type { Source } from '../core.js';
import { blaming, reject } from '../errors.js';
import { elaborateItems } from '../items/items.js';
import type { Structure } from '../items/structure.js';
import type { Entry, Space } from '../scope/entries.js';
import { Namespace, type Viewer } from '../scope/namespace.js';
import { type Assume, assumeOfMember, type Waiting } from './assumptions.js';

/**
 * The files of assumptions that hold for every source of a project. Each assumption is read only when a source first names
 * its module or declares its external, so the others cost nothing, and one can be about the source itself.
 */

export type AssumptionFile = Omit<Source, 'module'>;

const HELPERS = ['measure', 'lemma', 'open'];

export class ProjectAssumptions {
  /** By the name that is assumed. `inside` gives the scope at the end of its file. */
  private readonly unread = new Map<string, { item: Assume; inside: () => Structure }>();

  /** `start` makes the empty structure of a file. */
  constructor(files: readonly AssumptionFile[], start: (file: AssumptionFile) => Structure) {
    for (const source of files) {
      const items = parse(source.text, source.file).items.flatMap((item): Item[] =>
        item.kind === 'claims' ? item.items : [item],
      );
      const helpers = items.filter(({ kind }) => kind !== 'assume');
      const stray = helpers.find(({ kind }) => !HELPERS.includes(kind));
      if (stray)
        reject(
          'ill-formed',
          stray.at,
          'a file of assumptions can have only `assume val`, `measure`, `lemma` and `open`',
        );
      let structure: Structure | undefined;
      const inside = (): Structure => {
        if (structure) return structure;
        structure = start(source);
        elaborateItems(structure, helpers);
        return structure;
      };
      for (const item of items) if (item.kind === 'assume') this.add(item, inside);
    }
  }

  private add(item: Assume, inside: () => Structure): void {
    const name = fullName(item.path);
    const earlier = this.unread.get(name)?.item.at;
    if (earlier)
      reject(
        'repeated-name',
        item.path.at,
        `\`${name}\` has an assumption already, at ${earlier.file}:${earlier.line}`,
      );
    this.unread.set(name, { item, inside });
  }

  /** Applies those about the members of the top-level module `name`, which is `module` unless amor cannot read it. */
  aboutModule(name: string, module: Entry<'module'> | undefined): void {
    const about = [...this.unread].filter(([, { item }]) => item.path.modules[0] === name);
    for (const [key] of about) this.unread.delete(key);
    for (const [, { item, inside }] of about) {
      const place = inside().inner();
      if (module) place.scope.bind('module', name, module);
      blaming(item.at, () => assumeOfMember(place, item));
    }
  }

  /** The one about an external that `structure` is declaring. In its type, the name of that file means what is in scope there. */
  aboutExternal({ unit, prefix, scope }: Structure, name: string): Waiting | undefined {
    const file = unit.path[unit.path.length - 1];
    const key = [prefix + name, `${file}.${prefix}${name}`].find((each) => this.unread.has(each));
    const found = this.unread.get(key ?? '');
    if (!key || !found) return undefined;
    this.unread.delete(key);
    const place = found.inside().inner();
    const lookUp = <S extends Space>(space: S, member: string, viewer: Viewer) =>
      scope.findDefined(space, member, viewer);
    place.scope.bind('module', file, new Namespace({ lookUp, names: (space) => scope.names(space) }));
    return { item: found.item, place };
  }
}
