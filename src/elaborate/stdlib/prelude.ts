import { parse } from '../../syntax/parse.js';
import { startOfFile } from '../../syntax/positions.js';
import type { Item } from '../../syntax/tree.js';
import { type Defined, namesDefinedBy } from '../../syntax/walk.js';
import type { Source } from '../core.js';
import { NotModelled } from '../errors.js';
import { PRELUDE } from '../generated/prelude.js';
import { datatypeOf } from '../items/datatypes.js';
import { elaborateItem, elaborateItems } from '../items/items.js';
import { Structure } from '../items/structure.js';
import { Frame } from '../lower/frame.js';
import { Names } from '../names.js';
import type { Output } from '../output.js';
import { type Entry, SORT_NAMES, type Space, type TypeName, type Unit } from '../scope/entries.js';
import { type Found, type Layer, Namespace, type Viewer } from '../scope/namespace.js';
import { Scope } from '../scope/scope.js';
import { compound, type Data, type MlType, unit } from '../types/ml-types.js';
import { builtins } from './builtins.js';
import { type Listing, listingOf } from './interfaces.js';

/** It is parsed when a name is first looked up in it, and each of its items is elaborated on first use. */
class LazyModule extends Namespace {
  private waiting?: Map<Item, Defined[]>;

  constructor(
    private readonly read: () => Item[],
    private readonly elaborate: (item: Item) => void,
  ) {
    super();
  }

  override lookUp<S extends Space>(space: S, name: string, viewer: Viewer): Found<S> {
    const entry = super.lookUp(space, name, viewer);
    if (entry || space === 'measure') return entry;
    this.waiting ??= new Map(this.read().map((item) => [item, namesDefinedBy(item)]));
    for (const [item, names] of this.waiting) {
      if (!names.some(([within, { text }]) => within === space && text === name)) continue;
      this.waiting.delete(item);
      this.elaborate(item);
    }
    return super.lookUp(space, name, viewer);
  }
}

function baseType(type: MlType): TypeName {
  const at = () => new Frame(new Names()).sort(type);
  return { kind: 'alias', expand: () => ({ parameters: [], type, statesCost: false, outer: [], at }) };
}

function preludeSource(name: string): Source {
  return { file: `<prelude>/${name}.amor`, module: name, text: PRELUDE[`${name}.amor`] ?? '' };
}

/** The types that the compiler itself defines, and that amor does not model. */
const OPAQUE_TYPES =
  'array bytes int32 int64 nativeint lazy_t floatarray iarray eff continuation atomic_loc extension_constructor';

/** The built-in functions and the files of `prelude/`. A file named like a module is that module. */
export class Prelude {
  /** What is in scope in every file. */
  readonly stdlib = new Namespace();
  private readonly builtins = builtins();
  private readonly modules = new Map<string, Namespace | undefined>();
  /** The modules with their helpers, which only the prelude itself can name. */
  private readonly insides = new Map<string, Namespace>();

  /** Adds to `output` what every program has. */
  constructor(private readonly output: Output) {
    const { stdlib } = this;
    stdlib.include(this.listed('Stdlib', listingOf('Stdlib') as Listing, false));
    stdlib.set('value', 'tick', { kind: 'tick' });
    for (const name of OPAQUE_TYPES.split(' ')) stdlib.set('type', name, { kind: 'opaque', name });
    for (const name of ['int', 'bool', 'string', 'char', 'float', 'exn'] as const)
      stdlib.set('type', name, baseType(compound(name)));
    stdlib.set('type', 'unit', baseType(unit));
    for (const name of SORT_NAMES) stdlib.set('type', name, { kind: 'sort', name });
    const core = preludeSource('core');
    elaborateItems(this.structure(core, '', stdlib), this.read(core));
    output.option = datatypeOf(stdlib.get('type', 'option') as TypeName) as Data;
  }

  module(name: string): Namespace | undefined {
    if (name === 'Pervasives') return this.module('Stdlib');
    if (!this.modules.has(name)) {
      const listing = listingOf(name);
      const members = listing
        ? this.listed(name, listing, true)
        : `${name}.amor` in PRELUDE
          ? this.inside(name)
          : undefined;
      // A later OCaml may have more members, so one that is missing is unsupported and not an error.
      this.modules.set(name, members && Object.assign(new Namespace(members), { incomplete: true }));
    }
    return this.modules.get(name);
  }

  /** The module `name` with exactly the names that OCaml's has, whether the prelude has fewer or more. */
  private listed(name: string, listing: Listing, withModules: boolean): Layer {
    const prefix = name === 'Stdlib' ? '' : `${name}.`;
    const entries = new Map<string, Entry<Space>>();
    const entryOf = (space: Space, member: string, alias?: string): Entry<Space> => {
      const known = alias ? this.module(alias) : this.inside(name).get(space, member);
      if (known) return known;
      const path = prefix + member;
      const why = new NotModelled(startOfFile(preludeSource(name).file), `amor does not model ${describe(path)}`);
      if (space === 'module') return this.output.unknownModule(path, why);
      return space === 'type' ? { kind: 'opaque', name: path } : { kind: 'excluded', why, isDirect: true };
    };
    const lookUp = <S extends Space>(space: S, member: string): Found<S> => {
      const key = `${space} ${member}`;
      const listed = listing.get(key);
      if (!listed || (listed.alias && !withModules)) return undefined;
      const entry = (entries.get(key) ?? entryOf(space, member, listed.alias)) as Entry<S>;
      entries.set(key, entry);
      return listed.isEverywhere
        ? entry
        : { kind: 'perhaps', entry, dependsOn: `the version of OCaml, as not all have \`${prefix}${member}\`` };
    };
    const names = (space: Space): string[] =>
      [...listing.keys()].flatMap((key) => (key.startsWith(`${space} `) ? [key.slice(space.length + 1)] : []));
    return { lookUp, names };
  }

  private read(source: Source): Item[] {
    if (source.text !== '') this.output.sources.push(source);
    return parse(source.text, source.file).items;
  }

  private structure({ module }: Source, prefix: string, exports: Namespace): Structure {
    const unit: Unit = {
      name: module,
      origin: 'prelude',
      isOcaml: false,
      findModule: ({ text }) => this.module(text),
      tagGroups: () => [],
    };
    const scope = new Scope(exports === this.stdlib ? [exports] : [this.stdlib, exports]);
    return new Structure(this.output, { unit, prefix, scope }, exports);
  }

  /** The items of the module's file, and its built-in functions. */
  private inside(name: string): Namespace {
    const known = this.insides.get(name);
    if (known) return known;
    const source = preludeSource(name);
    const qualifier = name === 'Stdlib' ? '' : `${name}.`;
    // The standard types and constructors are printed as they are written: `Ok 1`.
    const prefixOf = (item: Item): string => (item.kind === 'type' ? qualifier : `${name}.`);
    const module: Namespace = new LazyModule(
      () => this.read(source),
      (item) => elaborateItem(this.structure(source, prefixOf(item), module), item),
    );
    for (const [fullName, value] of this.builtins) {
      const [, within = '', member] = /^([A-Z]\w*\.)?(.*)$/.exec(fullName) as string[];
      if (within === qualifier) module.set('value', member, value);
    }
    this.insides.set(name, module);
    return module;
  }
}

const REFERENCES = ['ref', '!', ':=', 'incr', 'decr', 'contents'];

function describe(path: string): string {
  if (REFERENCES.includes(path)) return `references (\`${path}\`)`;
  return path.startsWith('Array.') ? `arrays (\`${path}\`)` : `\`${path}\``;
}
