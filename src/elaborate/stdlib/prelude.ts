import { boundNames } from '../../syntax/grammar/nodes.js';
import { parse } from '../../syntax/parse.js';
import type { Item, Name } from '../../syntax/tree.js';
import type { Source } from '../core.js';
import { PRELUDE } from '../generated/prelude.js';
import { elaborateItem, elaborateItems } from '../items/items.js';
import { type Output, Structure, unitOf } from '../items/structure.js';
import { Frame } from '../lower/frame.js';
import { type Entry, Namespace, Scope, SORT_NAMES, type Space, type TypeName } from '../modules/scope.js';
import { Names } from '../names.js';
import { compound, type MlType, unit } from '../types/ml-types.js';
import { builtins } from './builtins.js';

type Defined = [space: Space, name: Name];

function definedBy(item: Item): Defined[] {
  const within = (space: Space, names: Name[]): Defined[] => names.map((name) => [space, name]);
  if (item.kind === 'let') return item.bindings.flatMap(({ pattern }) => within('value', boundNames(pattern)));
  if (item.kind === 'exception') return within('constructor', [item.declaration.name]);
  if (item.kind !== 'type') return [];
  return item.declarations.flatMap(({ name, definition }) => {
    const constructors = definition?.kind === 'variant' ? definition.constructors.map((each) => each.name) : [];
    return [...within('type', [name]), ...within('constructor', constructors)];
  });
}

/** It is parsed when a name is first looked up in it, and each of its items is elaborated on first use. */
class LazyModule extends Namespace {
  private waiting?: Map<Item, Defined[]>;

  constructor(
    private readonly read: () => Item[],
    private readonly elaborate: (item: Item) => void,
  ) {
    super();
  }

  private items(): Map<Item, Defined[]> {
    this.waiting ??= new Map(this.read().map((item) => [item, definedBy(item)]));
    return this.waiting;
  }

  override get<S extends Space>(space: S, name: string): Entry<S> | undefined {
    const entry = super.get(space, name);
    if (entry || space === 'measure' || space === 'field' || space === 'module') return entry;
    for (const [item, names] of this.items()) {
      if (!names.some(([within, { text }]) => within === space && text === name)) continue;
      this.items().delete(item);
      this.elaborate(item);
    }
    return super.get(space, name);
  }

  override names(space: Space): string[] {
    const waiting = [...this.items().values()].flat().filter(([within]) => within === space);
    return [...waiting.map(([, { text }]) => text), ...super.names(space)];
  }
}

function baseType(type: MlType): TypeName {
  const at = () => new Frame(new Names()).sort(type);
  return { kind: 'alias', expand: () => ({ parameters: [], type, statesCost: false, at }) };
}

function preludeSource(name: string): Source {
  return { file: `<prelude>/${name}.amor`, module: name, text: PRELUDE[`${name}.amor`] };
}

/** The built-in functions and the files of `prelude/`. A file named like a module is that module. */
export class Prelude {
  /** What is in scope in every file. */
  readonly stdlib: Namespace;
  private readonly builtins = builtins();
  private readonly modules = new Map<string, Namespace>();

  /** Adds to `output` what every program has. */
  constructor(private readonly output: Output) {
    this.stdlib = this.load('Stdlib', '');
    for (const name of ['int', 'bool', 'string', 'char', 'float', 'exn'] as const) {
      this.stdlib.set('type', name, baseType(compound(name)));
    }
    this.stdlib.set('type', 'unit', baseType(unit));
    for (const name of SORT_NAMES) this.stdlib.set('type', name, { kind: 'sort', name });
    const core = preludeSource('core');
    elaborateItems(this.structure(core, '', this.stdlib), this.read(core));
  }

  /** The real module has more members than the prelude's, so one that is missing is unsupported and not an error. */
  module(name: string): Namespace | undefined {
    if (name === 'Pervasives') return this.module('Stdlib');
    if (this.modules.has(name) || !(`${name}.amor` in PRELUDE)) return this.modules.get(name);
    const module = Object.assign(new Namespace(), { incomplete: true });
    this.modules.set(name, module);
    module.include(name === 'Stdlib' ? this.stdlib : this.load(name, `${name}.`));
    const members = name === 'Stdlib' ? Object.keys(PRELUDE).map((file) => file.replace('.amor', '')) : [];
    for (const member of members) module.set('module', member, this.module(member));
    return module;
  }

  private read(source: Source): Item[] {
    this.output.sources.push(source);
    return parse(source.text, source.file).items;
  }

  private structure(source: Source, prefix: string, exports: Namespace): Structure {
    const unit = unitOf(source, ({ text }) => this.module(text));
    const scope = new Scope(exports === this.stdlib ? [exports] : [this.stdlib, exports]);
    return new Structure(this.output, unit, 'prelude', prefix, scope, exports);
  }

  /** The items of the module's file, and the built-in functions whose names start with `qualifier`. */
  private load(name: string, qualifier: string): Namespace {
    const source = preludeSource(name);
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
    return module;
  }
}
