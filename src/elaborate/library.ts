import { InputError } from '../syntax/diagnostic.js';
import { parse } from '../syntax/parse.js';
import type { Item, Name } from '../syntax/tree.js';
import { builtins } from './builtins.js';
import type { Unit } from './check/checker.js';
import { namesIn } from './check/patterns.js';
import type { Origin, Source } from './core.js';
import { blaming, NotModelled, reject } from './errors.js';
import { PRELUDE } from './generated/prelude.js';
import { elaborateItem, elaborateItems } from './items/items.js';
import { type Output, Structure } from './items/structure.js';
import { checkSize } from './limits.js';
import { Frame } from './lower/frame.js';
import { compound, type MlType, type TypeVariable, unit } from './ml-types.js';
import { Names } from './names.js';
import { type Entry, Namespace, Scope, type Space, type TypeName } from './scope.js';

/** Finds the file that holds a module, for the file that names it. */
export type Resolve = (module: string, fromFile: string) => { file: string; text: string } | undefined;

function definedBy(item: Item): [Space, Name][] {
  if (item.kind === 'let')
    return item.bindings.flatMap(({ pattern }) => namesIn(pattern)).map((name) => ['value', name]);
  if (item.kind === 'exception') return [['constructor', item.declaration.name]];
  if (item.kind !== 'type') return [];
  return item.declarations.flatMap(({ name, definition }): [Space, Name][] => [
    ['type', name],
    ...(definition?.kind === 'variant' ? definition.constructors : []).map((each): [Space, Name] => [
      'constructor',
      each.name,
    ]),
  ]);
}

/** A module of the prelude. It is parsed when a name is first looked up in it, and each item elaborated on first use. */
class PreludeModule extends Namespace {
  private waiting?: Map<Item, [Space, Name][]>;

  constructor(
    private readonly read: () => Item[],
    private readonly structure: (exports: Namespace) => Structure,
  ) {
    super();
  }

  private items(): Map<Item, [Space, Name][]> {
    this.waiting ??= new Map(this.read().map((item) => [item, definedBy(item)]));
    return this.waiting;
  }

  override get<S extends Space>(space: S, name: string): Entry<S> | undefined {
    const entry = super.get(space, name);
    if (entry || space === 'measure' || space === 'field' || space === 'module') return entry;
    for (const [item, names] of this.items()) {
      if (!names.some(([within, { text }]) => within === space && text === name)) continue;
      this.items().delete(item);
      elaborateItem(this.structure(this), item);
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

/** Everything that a file can use without defining it: built-in names, the prelude, and other files. */
export class Library {
  /** What is in scope in every file. */
  private readonly stdlib: Namespace;
  private readonly builtins = builtins();
  private readonly rigids = new Map<string, TypeVariable>();
  private readonly prelude = new Map<string, Namespace>();
  private readonly files = new Map<string, Entry<'module'>>();
  /** The files being elaborated, each asked for by the one before it. */
  private readonly loading: Source[] = [];

  constructor(
    private readonly output: Output,
    private readonly resolve: Resolve | undefined,
  ) {
    this.stdlib = this.loadPrelude('Stdlib', '');
    for (const name of ['int', 'bool', 'string', 'char', 'float', 'exn'] as const) {
      this.stdlib.set('type', name, baseType(compound(name)));
    }
    this.stdlib.set('type', 'unit', baseType(unit));
    for (const name of ['nat', 'cost', 'real'] as const) this.stdlib.set('type', name, { kind: 'sort', name });
  }

  /** Elaborates the part of the prelude that every program has, and then `source` as the program's own file. */
  start(source: Source): Structure {
    this.output.sources.push(source);
    const { items } = parse(source.text, source.file);
    const core = this.preludeSource('core', 'Stdlib');
    elaborateItems(this.structure(core, 'prelude', '', [this.stdlib], this.stdlib), parse(core.text, core.file).items);
    return this.elaborateFile(source, items, 'file');
  }

  private structure(
    source: Source,
    origin: Origin,
    prefix: string,
    outer: Namespace[],
    exports?: Namespace,
  ): Structure {
    const warned = new Set<string>();
    const modules = new Map<string, Entry<'module'> | undefined>();
    const unit: Unit = {
      isOcaml: isOcaml(source),
      findModule: (name, opening) => {
        if (origin === 'prelude') return this.preludeModule(name.text);
        const key = `${name.text} ${opening}`;
        if (!modules.has(key)) modules.set(key, this.findModule(name, opening, source));
        return modules.get(key);
      },
      warn: (warning) => {
        const key = `${warning.code} ${warning.at.line} ${warning.at.column}`;
        if (origin === 'file' && !warned.has(key)) this.output.warnings.push(warning);
        warned.add(key);
      },
      rigid: (name) => {
        const variable = this.rigids.get(name) ?? { kind: 'rigid', name };
        this.rigids.set(name, variable);
        return variable;
      },
    };
    return new Structure(this.output, unit, origin, prefix, new Scope(outer), exports);
  }

  private elaborateFile(source: Source, items: Item[], origin: Origin): Structure {
    const structure = this.structure(source, origin, source.module && `${source.module}.`, [this.stdlib]);
    this.loading.push(source);
    try {
      elaborateItems(structure, items);
    } finally {
      this.loading.pop();
    }
    return structure;
  }

  private preludeSource(name: string, module: string): Source {
    const source = { file: `<prelude>/${name}.amor`, module, text: PRELUDE[`${name}.amor`] ?? '' };
    if (source.text) this.output.sources.push(source);
    return source;
  }

  /** The built-in functions whose names start with `qualifier`, and the items of the module's text. */
  private loadPrelude(name: string, qualifier: string): Namespace {
    let source: Source;
    const read = (): Item[] => {
      source = this.preludeSource(name.toLowerCase(), name);
      return parse(source.text, source.file).items;
    };
    const structure = (exports: Namespace): Structure =>
      this.structure(source, 'prelude', `${name}.`, [this.stdlib, exports], exports);
    const module = new PreludeModule(read, structure);
    for (const [fullName, value] of this.builtins) {
      const [, within = '', member] = /^([A-Z]\w*\.)?(.*)$/.exec(fullName) as string[];
      if (within === qualifier) module.set('value', member, value);
    }
    return module;
  }

  /** The real module has more members than the prelude's, so one that is missing is unsupported and not an error. */
  private preludeModule(name: string): Namespace | undefined {
    const isStdlib = name === 'Stdlib' || name === 'Pervasives';
    const hasText = name !== 'Core' && `${name.toLowerCase()}.amor` in PRELUDE && /^.[a-z]*$/.test(name);
    if (
      !this.prelude.has(name) &&
      (isStdlib || hasText || [...this.builtins.keys()].some((key) => key.startsWith(`${name}.`)))
    ) {
      const module = Object.assign(new Namespace(), { incomplete: true });
      module.include(isStdlib ? this.stdlib : this.loadPrelude(name, `${name}.`));
      this.prelude.set(name, module);
      const members = isStdlib ? ['List', 'Option'] : [];
      for (const member of members) module.set('module', member, this.preludeModule(member));
    }
    return this.prelude.get(name);
  }

  /** A file of the user's comes before the prelude. In OCaml, naming one that amor cannot read is only unsupported. */
  private findModule(name: Name, opening: boolean, from: Source): Entry<'module'> | undefined {
    const found = this.resolve?.(name.text, from.file);
    const isItself = this.loading.some(({ file }) => file === found?.file);
    const inPrelude = !found || isItself ? this.preludeModule(name.text) : undefined;
    if (!found || inPrelude) return inPrelude;
    try {
      const module = this.files.get(found.file) ?? this.loadFile({ ...found, module: name.text }, name);
      // The name may be meant for a library's module, which has other members.
      if (!opening && isOcaml(from) && module.kind === 'module') module.incomplete = true;
      this.files.set(found.file, module);
      return module;
    } catch (error) {
      if (opening || !isOcaml(from) || !(error instanceof InputError)) throw error;
      return { kind: 'excluded', why: new NotModelled(error.diagnostic.at, error.diagnostic.message) };
    }
  }

  private loadFile(source: Source, { text, at }: Name): Namespace {
    const start = this.loading.findIndex(({ file }) => file === source.file);
    if (start >= 0) {
      const cycle = [...this.loading.slice(start), source].map(({ file }) => file).join(' -> ');
      reject('cyclic-modules', at, `the module \`${text}\` depends on itself`, { notes: [cycle] });
    }
    blaming(at, () => checkSize('files opened inside one another', this.loading.length));
    this.output.sources.push(source);
    return this.elaborateFile(source, parse(source.text, source.file).items, 'opened').exports;
  }
}

function isOcaml({ file }: Source): boolean {
  return /\.(ml|raml)$/i.test(file);
}
