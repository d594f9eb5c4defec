import { type Component, componentsOf } from './component.js';
import type { Folder } from './folder.js';
import { fieldsOf, wordOf } from './sexp.js';

/** Finds the libraries that a `libraries` field names, among those of a dune workspace. Installed ones are not read. */
export class Libraries {
  /** For each private or public name, the folders that may declare it. The workspace is searched on first need. */
  private folders?: Map<string, Set<Folder>>;

  constructor(private readonly root: Folder) {}

  /** What `name` means to `user`: a library of its own project, or else a public one. Dune would refuse two. */
  named(name: string, user: Component): Component[] {
    this.folders ??= foldersByLibrary(this.root, new Map());
    const all = [...(this.folders.get(name) ?? [])].flatMap(componentsOf);
    const own = all.filter(
      (library) => library.folder.project === user.folder.project && [library.name, library.publicName].includes(name),
    );
    return own.length > 0 ? own : all.filter(({ publicName }) => publicName === name);
  }

  /** The libraries whose modules `user` can name. With `optional`, also those that depend on what is installed. */
  visibleTo(user: Component, optional: boolean): Component[] {
    const isTransitive = !wordOf(user.folder.project.settings, 'implicit_transitive_deps')?.startsWith('false');
    const reached = new Set([user]);
    for (const component of reached) {
      const { libraries, optionalLibraries, reExported, implemented } = component;
      const all = optional ? [...libraries, ...optionalLibraries] : libraries;
      const passedOn = implemented ? [...reExported, implemented] : reExported;
      for (const name of component === user || isTransitive ? all : passedOn)
        for (const library of this.named(name, component)) reached.add(library);
    }
    return [...reached].slice(1);
  }
}

function foldersByLibrary(folder: Folder, found: Map<string, Set<Folder>>): Map<string, Set<Folder>> {
  for (const fields of fieldsOf(folder.stanzas, 'library')) {
    for (const name of [wordOf(fields, 'name'), wordOf(fields, 'public_name')])
      if (name) found.set(name, (found.get(name) ?? new Set()).add(folder));
  }
  for (const below of folder.subfolders) foldersByLibrary(below, found);
  return found;
}
