import { basename, dirname, extname, join, resolve } from 'node:path';
import type { UnclearModule } from '../../elaborate/modules/files.js';
import { matchesWildcard } from '../files/patterns.js';
import type { Folder } from './folder.js';
import { atomsOf, fieldOf, fieldsOf, type Sexp, wordOf } from './sexp.js';

/** Finds the modules that a folder offers to its libraries and executables, also those that only a build makes. */

/** A module has a `.ml` or `.mli` file that amor can read, or else a reason why it has none. */
export type DuneModule = { source: string } | UnclearModule;

/** The keys are paths such as `Util`, or `Parsing.Lexer` under `(include_subdirs qualified)`. */
export type Modules = ReadonlyMap<string, DuneModule>;

export const GENERATED: UnclearModule = { unclear: 'the build generates it' };

const AMONG_DATA: UnclearModule = { unclear: 'it is in a folder of data, which only some versions of dune leave out' };

export const capitalised = (name: string): string => name.replace(/^./, (first) => first.toUpperCase());

/** The actions that write a file, with the place of its name among their arguments. */
const WRITERS = new Map([
  ['with-stdout-to', 0],
  ['with-stderr-to', 0],
  ['with-outputs-to', 0],
  ['write-file', 0],
  ['copy', 1],
  ['copy#', 1],
  ['format-dune-file', 1],
]);

function targetsOf(action: Sexp): string[] {
  if (!Array.isArray(action)) return [];
  const [head, ...rest] = action;
  if (head === 'target' || head === 'targets') return atomsOf(rest);
  const place = WRITERS.get(head as string);
  return [...(place === undefined ? [] : atomsOf([rest[place]])), ...action.flatMap(targetsOf)];
}

/** The names of the files that a build puts in `folder`. */
function generatedIn({ stanzas, disk, path }: Folder): string[] {
  const parsers = fieldsOf(stanzas, 'ocamlyacc', 'menhir').flatMap((fields) => {
    const merged = wordOf(fields, 'merge_into');
    return merged ? [merged] : atomsOf(fieldOf(fields, 'modules') ?? fields);
  });
  const lexers = fieldsOf(stanzas, 'ocamllex').flatMap((fields) => atomsOf(fieldOf(fields, 'modules') ?? fields));
  const copies = fieldsOf(stanzas, 'copy_files', 'copy_files#').flatMap((fields) => {
    const pattern = wordOf(fields, 'files') ?? atomsOf(fields)[0] ?? '';
    const matches = disk.list(resolve(path, dirname(pattern))).files;
    return [basename(pattern), ...matches.filter((name) => matchesWildcard(basename(pattern), name))];
  });
  const dependencies = stanzas.flatMap((stanza) => (Array.isArray(stanza) && fieldOf(stanza, 'libraries')) || []);
  return [
    ...lexers.map((stem) => `${stem}.ml`),
    ...parsers.flatMap((stem) => [`${stem}.ml`, `${stem}.mli`]),
    ...copies,
    ...fieldsOf(dependencies, 'select').map(([target]) => `${target}`),
    ...fieldsOf(stanzas, 'rule').flatMap(targetsOf),
  ];
}

/** The extensions of Reason, and of any other syntax that the project declares. */
function dialectsOf({ project }: Folder): string[] {
  const parts = fieldsOf(fieldsOf(project.settings, 'dialect').flat(), 'implementation', 'interface');
  return ['.re', '.rei', ...parts.map((fields) => `.${wordOf(fields, 'extension')}`)];
}

function modulesIn(folder: Folder): Map<string, DuneModule> {
  const generated = new Set(generatedIn(folder));
  const extensions = ['.ml', '.mli', ...dialectsOf(folder)];
  const filesOf = new Map<string, string[]>();
  for (const file of new Set([...folder.disk.list(folder.path).files, ...generated])) {
    const name = capitalised(basename(file, extname(file)));
    if (/^[A-Z][\w']*$/.test(name) && extensions.includes(extname(file)))
      filesOf.set(name, [...(filesOf.get(name) ?? []), file]);
  }
  const moduleOf = (files: string[]): DuneModule => {
    const stem = basename(files[0], extname(files[0]));
    const [implementation, described] = [`${stem}.ml`, `${stem}.mli`];
    if (files.some((file) => file !== implementation && file !== described))
      return { unclear: `it is made from ${files.join(' and ')}` };
    const source = [implementation, described].find((file) => files.includes(file) && !generated.has(file));
    return source && !generated.has(described) ? { source: join(folder.path, source) } : GENERATED;
  };
  return new Map([...filesOf].map(([name, files]) => [name, moduleOf(files)]));
}

/** The modules of `owner`, with those of the subfolders that it includes. */
export function modulesOwnedBy(owner: Folder): Modules {
  const modules = new Map<string, DuneModule>();
  const add = (folder: Folder, prefix: string, isData: boolean): void => {
    for (const [name, module] of modulesIn(folder)) {
      const twice = { unclear: 'two folders have a module of that name' };
      modules.set(prefix + name, modules.has(prefix + name) ? twice : isData ? AMONG_DATA : module);
    }
    if ((owner.subfolderMode ?? 'no') === 'no') return;
    const prefixOf = ({ path }: Folder): string =>
      owner.subfolderMode === 'qualified' ? `${prefix}${capitalised(basename(path))}.` : '';
    for (const below of folder.subfolders) if (isData || below.owner === owner) add(below, prefixOf(below), isData);
    for (const below of folder.dataFolders) add(below, prefixOf(below), true);
  };
  add(owner, '', false);
  return modules;
}
