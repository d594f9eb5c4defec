import { parse } from '../../syntax/parse.js';
import { startOfFile } from '../../syntax/positions.js';
import type { Source } from '../core.js';
import { NotModelled } from '../errors.js';
import { PRELUDE } from '../generated/prelude.js';
import { datatypeOf } from '../items/datatypes.js';
import { elaborateItems } from '../items/items.js';
import { Structure } from '../items/structure.js';
import type { Output } from '../output.js';
import {
  type Entry,
  type Exception,
  SORT_NAMES,
  type Space,
  type TypeName,
  type Unit,
  type Value,
  type Variable,
} from '../scope/entries.js';
import { certainly, type Found, type Layer, Namespace, type Viewer, viewOf } from '../scope/namespace.js';
import { Scope } from '../scope/scope.js';
import { CELLS, compound, type Data, type MlType, unit } from '../types/ml-types.js';
import { builtins } from './builtins.js';
import { hookOf } from './hooks.js';
import { dependsOnVersion, type Listed, listingOf, withVersions } from './interfaces.js';
import { labelled, labellingOf } from './labelled.js';
import { LazyModule } from './lazy-module.js';
import { makeFunctor } from './make.js';
import { printers } from './printers.js';

function baseType(output: Output, type: MlType): TypeName {
  const at = () => output.frame().sort(type);
  return { kind: 'alias', expand: () => ({ parameters: [], type, statesCost: false, outer: [], at }) };
}

function preludeSource(name: string): Source {
  return { file: `<prelude>/${name}.amor`, module: name, text: PRELUDE[`${name}.amor`] ?? '' };
}

/** The types that the compiler itself defines, and that amor does not model. */
const OPAQUE_TYPES = 'int32 int64 nativeint floatarray iarray eff continuation atomic_loc extension_constructor';

const RAML_MODULES = ['Raml', 'Rnat', 'Rarray', 'Rprob'];

/** The built-in functions and the files of `prelude/`. A file named like a module is that module. */
export class Prelude {
  /** What is in scope in every file. */
  readonly stdlib = new Namespace();
  private readonly builtins: Map<string, Value>;
  private readonly modules = new Map<string, Namespace | undefined>();
  /** The modules with their helpers, which only the prelude itself can name. */
  private readonly insides = new Map<string, Namespace>();

  /** Adds to `output` what every program has. */
  constructor(private readonly output: Output) {
    const { stdlib } = this;
    this.builtins = new Map([...builtins(output), ...printers(output)]);
    output.helper = (module, name) => this.inside(module).get('value', name) as Variable;
    output.result = () => (datatypeOf(this.inside('Stdlib').get('type', 'result') as TypeName) as Data).datatype;
    output.exception = (name) => this.inside('Stdlib').get('constructor', name) as Exception;
    this.inside('Stdlib').set('type', 'ref', { kind: 'data', data: CELLS.ref });
    this.inside('Stdlib').set('field', 'contents', { kind: 'field', record: CELLS.ref.variants[0] });
    stdlib.include(this.listed('Stdlib', this.inside('Stdlib'), false));
    stdlib.set('type', 'array', { kind: 'data', data: CELLS.array });
    stdlib.set('value', 'tick', { kind: 'tick' });
    for (const name of OPAQUE_TYPES.split(' ')) stdlib.set('type', name, { kind: 'opaque', name });
    for (const name of ['int', 'bool', 'string', 'char', 'float', 'exn'] as const)
      stdlib.set('type', name, baseType(output, compound(name)));
    for (const [name, module, member] of [
      ['lazy_t', 'Lazy', 't'],
      ['bytes', 'Bytes', 'bytes'],
    ]) {
      const expand = () => (this.inside(module).get('type', member) as TypeName & { kind: 'alias' }).expand();
      stdlib.set('type', name, { kind: 'alias', expand });
    }
    stdlib.set('type', 'unit', baseType(output, unit));
    for (const name of SORT_NAMES) stdlib.set('type', name, { kind: 'sort', name });
    const core = preludeSource('core');
    output.sources.push(core);
    elaborateItems(this.structure(core, '', stdlib), parse(core.text, core.file).items);
    output.option = datatypeOf(stdlib.get('type', 'option') as TypeName) as Data;
    output.list = datatypeOf(stdlib.get('type', 'list') as TypeName) as Data;
  }

  module(name: string): Namespace | undefined {
    if (name === 'Pervasives') return this.module('Stdlib');
    if (!this.modules.has(name)) {
      const isKnown = listingOf(name) !== undefined || RAML_MODULES.includes(name);
      this.modules.set(name, isKnown ? this.listed(name) : undefined);
    }
    return this.modules.get(name);
  }

  /** A module as another file of the prelude sees it. */
  private withHelpers(name: string): Namespace | undefined {
    const [listed, inside] = [this.module(name), this.inside(name)];
    if (!listed) return `${name}.amor` in PRELUDE ? inside : undefined;
    return new Namespace(
      viewOf(listed, (space, member, viewer) => (space === 'module' ? listed : inside).lookUp(space, member, viewer)),
    );
  }

  /** What the prelude has of the module at `path`, with its helpers. */
  private membersOf(path: string): Layer {
    const labelling = labellingOf(path);
    const plain = this.inside(labelling?.plain ?? path.replace('MoreLabels.', ''));
    const members = labelling ? labelled(plain, labelling) : plain;
    if (!path.startsWith('MoreLabels.')) return members;
    // Its `S` has labels, which the plain one lacks.
    return viewOf(members, (space, name, viewer) => (name === 'S' ? undefined : members.lookUp(space, name, viewer)));
  }

  private submodule(path: string, { alias }: Listed): Entry<'module'> | undefined {
    if (alias || !path.endsWith('.Make')) return this.module(alias ?? path);
    const labelling = labellingOf(path);
    const [file] = (labelling?.plain ?? path).split('.');
    const present = (members: Layer): Layer => this.listed(path, labelling ? labelled(members, labelling) : members);
    const inside = this.inside(file);
    if (!inside.get('signature', 'S')) return undefined;
    const around = this.structure(preludeSource(file), '', inside);
    return makeFunctor(path, around, { file: inside, own: this.inside(`${file}.Make`) }, present);
  }

  /** The module at `path` with exactly the names that OCaml's has, whether the prelude has fewer or more. */
  private listed(path: string, members = this.membersOf(path), withModules = true): Namespace {
    const listing = listingOf(path);
    // A later OCaml may have more members, so one that is missing is unsupported and not an error.
    if (!listing) return Object.assign(new Namespace(members), { incomplete: true });
    const prefix = path === 'Stdlib' ? '' : `${path}.`;
    const entries = new Map<string, Entry<Space>>();
    const entryOf = (space: Space, member: string, listed: Listed): Entry<Space> => {
      const full = prefix + member;
      const hook = space === 'value' ? hookOf(full, this.output.sources) : undefined;
      const known =
        space === 'module' ? this.submodule(full, listed) : certainly(members.lookUp(space, member, 'program'));
      if (known && !hook) return known;
      const what = hook ? `\`${full}\` in a program that has \`${hook}\`` : `\`${full}\``;
      const why = new NotModelled(startOfFile(preludeSource(path).file), `amor does not model ${what}`);
      if (space === 'module') return this.output.unknownModule(full, why);
      return space === 'type' ? { kind: 'opaque', name: full } : { kind: 'excluded', why, isDirect: true };
    };
    const lookUp = <S extends Space>(space: S, member: string, viewer: Viewer): Found<S> => {
      const key = `${space} ${member}`;
      const listed = listing.get(key);
      // A bound that is inferred may name these, so a claim can.
      const isForClaims = viewer === 'claim' && (space === 'measure' || space === 'type') && prefix !== '';
      if (!listed) return isForClaims ? members.lookUp(space, member, viewer) : undefined;
      if (listed.alias && !withModules) return undefined;
      const entry = (entries.get(key) ?? entryOf(space, member, listed)) as Entry<S>;
      entries.set(key, entry);
      return listed.isEverywhere ? entry : { kind: 'perhaps', entry, dependsOn: dependsOnVersion(prefix + member) };
    };
    const names = (space: Space): string[] =>
      [...listing.keys()].flatMap((key) => (key.startsWith(`${space} `) ? [key.slice(space.length + 1)] : []));
    return Object.assign(new Namespace({ lookUp, names }), { incomplete: withModules });
  }

  private structure({ module }: Source, prefix: string, exports: Namespace, isUncharged = false): Structure {
    const unit: Unit = {
      path: [module],
      prefix,
      origin: 'prelude',
      isOcaml: false,
      isUncharged,
      findModule: ({ text }) => this.withHelpers(text),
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
    const module: Namespace = new LazyModule(source, (items, isUncharged) => {
      if (!this.output.sources.includes(source)) this.output.sources.push(source);
      // The standard types and constructors are printed as they are written: `Ok 1`.
      const prefix = items[0].kind === 'type' ? qualifier : `${name}.`;
      elaborateItems(this.structure(source, prefix, module, isUncharged), items.map(withVersions(name)));
    });
    for (const [fullName, value] of this.builtins) {
      const [, within = '', member] = /^([A-Z]\w*\.)?(.*)$/.exec(fullName) as string[];
      if (within === qualifier) module.set('value', member, value);
    }
    this.insides.set(name, module);
    return module;
  }
}
