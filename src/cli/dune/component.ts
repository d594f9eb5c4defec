import { join } from 'node:path';
import type { Folder } from './folder.js';
import { capitalised, type DuneModule, GENERATED, type Modules, modulesOwnedBy } from './modules.js';
import { atomsOf, fieldOf, fieldsOf, orderedSet, type Sexp, wordOf } from './sexp.js';

/** A library, or the executables of one stanza: modules that dune compiles together. */
export interface Component {
  folder: Folder;
  /** A library's name inside its project, and its name everywhere. */
  name?: string;
  publicName?: string;
  modules: Modules;
  /** The module that a wrapped library's modules are inside. */
  wrapper?: string;
  /** Whether its modules have names of their own for the linker, so that only it sees them by their short names. */
  isWrapped: boolean;
  /** The modules that its users can name without the wrapper. */
  bareModules: string[];
  libraries: string[];
  /** Those of them that its users get too, even where dependencies are not transitive. */
  reExported: string[];
  /** Those that it has only if they are installed. */
  optionalLibraries: string[];
  /** The virtual library that it implements, whose modules count as its own. */
  implemented?: string;
  /** What `-open` names among its flags. It is missing if only a build can tell. */
  opens?: string[];
}

const KINDS = ['library', 'executable', 'executables', 'test', 'tests', 'melange.emit'];

/** Such as `%{read:modules.txt}`, which stands for what a build puts in that file. */
const isComputed = (word: string): boolean => /%\{(read|env|bin|dep)/.test(word);

function flagsIn(fields: readonly Sexp[], field: string, inherited?: readonly string[]): readonly string[] | undefined {
  return orderedSet(fieldOf(fields, field) ?? [':standard'], inherited, (flag) =>
    isComputed(flag) ? undefined : flag,
  );
}

/** What `:standard` means in a field of flags, after each `env` above `folder` has had its say for the default profile. */
function standardFlags(folder: Folder, field: string): readonly string[] | undefined {
  const under = (stanzas: readonly Sexp[], inherited?: readonly string[]): readonly string[] | undefined =>
    flagsIn(fieldsOf(fieldOf(stanzas, 'env') ?? [], 'dev', '_')[0] ?? [], field, inherited);
  if (folder.parent && folder !== folder.project) return under(folder.stanzas, standardFlags(folder.parent, field));
  let root = folder;
  while (root.parent) root = root.parent;
  return under(folder.stanzas, under(root.read(join(root.path, 'dune-workspace')) ?? [], []));
}

function opensOf(folder: Folder, fields: readonly Sexp[]): string[] | undefined {
  const [common, bytecode, native] = ['flags', 'ocamlc_flags', 'ocamlopt_flags'].map((field) =>
    flagsIn(fields, field, standardFlags(folder, field))?.filter((_, i, flags) => flags[i - 1] === '-open'),
  );
  const isSameForBoth = `${bytecode ?? ''}` === `${native ?? ''}`;
  return common && isSameForBoth ? [...common, ...(bytecode ?? [])] : undefined;
}

/** Those of `offered` that the `modules` field takes. Where only a build can tell, each may or may not be taken. */
function chosenModules(fields: readonly Sexp[], offered: Modules): Modules {
  const spell = (word: string): string | undefined =>
    word.includes('%{') ? undefined : word.split('.').map(capitalised).join('.');
  const chosen = orderedSet(fieldOf(fields, 'modules') ?? [':standard'], [...offered.keys()], spell);
  const modules = new Map<string, DuneModule>(
    chosen?.map((name) => [name, offered.get(name) ?? { unclear: 'it has no source' }]) ??
      [...offered.keys()].map((name) => [name, { unclear: 'only a build can tell which modules go together' }]),
  );
  const root = wordOf(fields, 'root_module');
  return root ? modules.set(capitalised(root), GENERATED) : modules;
}

function wrapsExecutables({ project: { settings } }: Folder): boolean {
  const stated = wordOf(settings, 'wrapped_executables');
  return stated ? stated === 'true' : !atomsOf(fieldOf(settings, 'lang'))[1]?.startsWith('1.');
}

function componentOf(folder: Folder, kind: Sexp, fields: readonly Sexp[], offered: Modules): Component {
  const isLibrary = kind === 'library';
  const publicName = isLibrary ? wordOf(fields, 'public_name') : undefined;
  const name = isLibrary ? (wordOf(fields, 'name') ?? publicName) : undefined;
  const [wrapped = 'true'] = fieldOf(fields, 'wrapped') ?? [];
  const isWrapped = isLibrary ? wrapped !== 'false' : wrapsExecutables(folder);
  const modules = chosenModules(fields, offered);
  const hidden = atomsOf(fieldOf(fields, 'private_modules')?.flat()).map(capitalised);
  const tops = new Set([...modules.keys()].map((path) => path.split('.')[0]));
  const dependencies = fieldOf(fields, 'libraries') ?? [];
  const reExported = atomsOf(fieldsOf(dependencies, 're_export').flat());
  const implemented = wordOf(fields, 'implements');
  return {
    folder,
    name,
    publicName,
    modules,
    wrapper: isWrapped && name && !implemented ? capitalised(name) : undefined,
    isWrapped,
    // `(wrapped (transition …))` gives both names.
    bareModules: wrapped === 'true' ? [] : [...tops].filter((top) => !hidden.includes(top)),
    libraries: [...atomsOf(dependencies), ...reExported, ...(implemented ? [implemented] : [])],
    reExported,
    optionalLibraries: atomsOf(fieldsOf(dependencies, 'select').flatMap((choices) => choices.slice(2).flat())),
    implemented,
    opens: opensOf(folder, fields),
  };
}

const known = new WeakMap<Folder, Component[]>();

/** The libraries and executables that the stanzas of `folder` declare. */
export function componentsOf(folder: Folder): Component[] {
  let components = known.get(folder);
  if (components) return components;
  const stanzas = folder.stanzas.filter((stanza) => Array.isArray(stanza) && KINDS.includes(stanza[0] as string));
  const offered = stanzas.length > 0 ? modulesOwnedBy(folder) : new Map();
  components = (stanzas as Sexp[][]).map(([kind, ...fields]) => componentOf(folder, kind, fields, offered));
  known.set(folder, components);
  return components;
}
