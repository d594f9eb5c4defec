import { basename, dirname, extname, join, resolve, sep } from 'node:path';
import type { Compilation } from '../../elaborate/modules/compilation.js';
import type { ModuleGroup } from '../../elaborate/modules/files.js';
import { type Component, componentsOf } from './component.js';
import type { Disk } from './disk.js';
import { Folder } from './folder.js';
import { Libraries } from './libraries.js';
import { capitalised, type DuneModule } from './modules.js';

/**
 * Says which file a module name means in a dune project, without running dune. A source belongs to a library or an
 * executable. It sees that component's modules, and then what the libraries that it depends on export. So in
 * `bin/main.ml` under `(libraries shop)`, `Shop.Util` is the `util.ml` of the library `shop`, and `Util` is not. Where
 * only a build could tell, or two answers are possible, the module is unclear, and amor assumes nothing of it.
 */

export type Meaning = DuneModule | ModuleGroup;

/** Where dune compiles a source: as the module at `path`, such as `['Util']`, of a component. */
interface Place {
  component: Component;
  path: string[];
}

function ancestorsOf(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [...ancestorsOf(dirname(folder)), folder];
}

/** The names of the modules directly inside the one at `path`. */
function membersAt({ modules }: Component, path: readonly string[]): string[] {
  const prefix = path.map((name) => `${name}.`).join('');
  const inside = [...modules.keys()].filter((key) => key.startsWith(prefix));
  return [...new Set(inside.map((key) => key.slice(prefix.length).split('.')[0]))];
}

/** The module at `path`, where `[]` is a library's wrapper. A group that has a module of its own name is that module. */
function moduleAt(component: Component, path: readonly string[]): Meaning | undefined {
  const { modules, wrapper } = component;
  const module = modules.get(path.join('.')) ?? modules.get([...path, path.at(-1) ?? wrapper].join('.'));
  const members = module ? [] : membersAt(component, path);
  return module ?? (members.length > 0 ? { members } : undefined);
}

function exportedBy(library: Component, path: readonly string[]): Meaning | undefined {
  if (path[0] === library.wrapper) return moduleAt(library, path.slice(1));
  return library.bareModules.includes(path[0]) && !library.implemented ? moduleAt(library, path) : undefined;
}

/** The one thing that all of `meanings` say. */
function agreed(meanings: (Meaning | undefined)[], otherwise: string): Meaning | undefined {
  const distinct = new Set(meanings.map((meaning) => JSON.stringify(meaning)));
  return distinct.size > 1 ? { unclear: otherwise } : meanings[0];
}

/** The dune workspaces around the sources of one command. */
export class Dune {
  /** Where a workspace starts if no `dune-project` says so: the first of these that holds the source. */
  readonly defaultRoots = [resolve('.')];
  private readonly workspaces = new Map<string, { root: Folder; libraries: Libraries }>();

  constructor(private readonly disk: Disk) {}

  /** Whether dune decides what the module names in `source` mean. */
  governs(source: string): boolean {
    const folder = this.folderOf(source);
    return (folder?.unclear ?? folder?.owner.unclear) !== undefined || this.placesOf(source).length > 0;
  }

  /** What dune tells the compiler about `source` besides its text. */
  compilationOf(source: string): Compilation | undefined {
    const places = this.placesOf(source);
    if (places.length === 0) return undefined;
    const [{ component, path }] = places;
    const { opens, isWrapped, wrapper, folder } = component;
    const siblings = isWrapped ? path.flatMap((_, i) => membersAt(component, path.slice(0, i))) : [];
    // A flag is read before the siblings are in scope, so one that has a sibling's name means some other module.
    const isClear =
      places.every((place) => `${place.component.opens}` === `${opens}`) &&
      !opens?.some((opened) => siblings.includes(opened.split('.')[0]));
    const isMain = (name: string, i: number): boolean => i === path.length - 1 && name === (path[i - 1] ?? wrapper);
    return {
      path: [...(wrapper ? [wrapper] : []), ...path.filter((name, i) => !isMain(name, i))],
      opens: (isClear && opens) || 'unknown',
      siblings,
      buildFile: folder.duneFile,
    };
  }

  /** What a path of modules, such as `Shop.Util`, means in a source that dune governs. Nothing: no module of the workspace. */
  meaningOf(path: readonly string[], source: string): Meaning | undefined {
    const folder = this.folderOf(source) as Folder;
    const meanings = this.placesOf(source).map((place) => this.meaningAt(path, place));
    const meaning = agreed(meanings, `${basename(source)} is in two stanzas, which do not agree on it`);
    const unclear = folder.unclear ?? folder.owner.unclear;
    if (!unclear) return meaning;
    const isNear = this.disk.list(folder.path).files.some((file) => capitalised(file.split('.')[0]) === path[0]);
    return meaning || isNear ? { unclear } : undefined;
  }

  private meaningAt(path: readonly string[], { component, path: own }: Place): Meaning | undefined {
    const { folder, implemented, wrapper } = component;
    const { libraries } = this.workspaceAt(folder.path) as { libraries: Libraries };
    const homes = [component, ...(implemented ? libraries.named(implemented, component) : [])];
    for (let depth = own.length - 1; depth >= 0; depth--) {
      const group = own.slice(0, depth);
      // No module can name itself, so its name means what it would mean without it.
      if (path[0] === own[depth] && depth === own.length - 1) continue;
      const home = homes.find((each) => membersAt(each, group).includes(path[0]));
      if (home) return moduleAt(home, [...group, ...path]);
    }
    const [surely, perhaps] = [false, true].map((optional) => {
      const visible = [
        ...(own[0] === wrapper || !wrapper ? [] : [component]),
        ...libraries.visibleTo(component, optional),
      ];
      const offers = visible.flatMap((library) => exportedBy(library, path) ?? []);
      return agreed(offers, 'two libraries have a module of that name');
    });
    return agreed([surely, perhaps], 'it depends on which libraries are installed');
  }

  private placesOf(source: string): Place[] {
    const folder = this.folderOf(source);
    if (!folder) return [];
    const { owner } = folder;
    const groups = owner.subfolderMode === 'qualified' ? folder.path.slice(owner.path.length).split(sep) : [];
    const path = [...groups.filter(Boolean), basename(source, extname(source))].map(capitalised);
    return componentsOf(owner).flatMap((component) =>
      component.modules.has(path.join('.')) ? { component, path } : [],
    );
  }

  private folderOf(source: string): Folder | undefined {
    if (!/\.mli?$/.test(source)) return undefined;
    const path = dirname(resolve(source));
    return this.workspaceAt(path)?.root.descend(path);
  }

  /** As for dune, the root is the outermost `dune-workspace`, or else the outermost `dune-project`. */
  private workspaceAt(path: string): { root: Folder; libraries: Libraries } | undefined {
    const ancestors = ancestorsOf(path);
    const having = (name: string): string[] => ancestors.filter((folder) => this.disk.isFile(join(folder, name)));
    const marked = [...having('dune-workspace'), ...having('dune-project')];
    const [outermost] = marked.length > 0 ? [] : having('dune');
    const unmarked = outermost
      ? [...this.defaultRoots.filter((root) => ancestorsOf(outermost).includes(root)), outermost]
      : [];
    // A project in a folder that the outer one passes over, such as test data, is a workspace of its own.
    return [...marked, ...unmarked]
      .map((root) => this.workspaceFrom(root))
      .find(({ root }) => !root.descend(path).isIgnored);
  }

  private workspaceFrom(path: string): { root: Folder; libraries: Libraries } {
    const known = this.workspaces.get(path);
    if (known) return known;
    const root = new Folder(this.disk, path);
    const workspace = { root, libraries: new Libraries(root) };
    this.workspaces.set(path, workspace);
    return workspace;
  }
}
