import { basename, dirname, join, relative, sep } from 'node:path';
import { InputError } from '../../syntax/diagnostic.js';
import { UsageError } from '../exit.js';
import { fromHere } from '../files/paths.js';
import { matchesWildcard } from '../files/patterns.js';
import type { Disk } from './disk.js';
import { atomsOf, fieldOf, fieldsOf, orderedSet, parseSexps, type Sexp, UnclearDuneFile, wordOf } from './sexp.js';

const MOST_INCLUDES = 100;

/** A folder at or below the root of a dune workspace, with what dune's files say of it. */
export class Folder {
  /** Those of its `dune` file, and those that a `subdir` further up gives it. */
  readonly stanzas: Sexp[] = [];
  /** Why some of its stanzas are missing, if they are. */
  unclear?: string;
  /** The nearest folder with a `dune-project`, or else the root. */
  readonly project: Folder;
  /** What its own `dune-project` says. */
  readonly settings: Sexp[] = [];
  private readonly children = new Map<string, Folder>();
  private includes = 0;

  constructor(
    readonly disk: Disk,
    readonly path: string,
    readonly parent?: Folder,
  ) {
    const projectFile = join(path, 'dune-project');
    this.project = parent && !disk.isFile(projectFile) ? parent.project : this;
    for (let above = parent; above; above = above.parent) {
      for (const [folder, ...stanzas] of fieldsOf(above.stanzas, 'subdir'))
        if (join(above.path, `${folder}`) === path) this.addStanzas(stanzas, above.path);
    }
    this.settings = this.read(projectFile) ?? [];
    this.addStanzas(this.read(this.duneFile) ?? [], path);
  }

  get duneFile(): string {
    return join(this.path, 'dune');
  }

  /** The folder at `path`, which is this one or lies below it. */
  descend(path: string): Folder {
    const names = relative(this.path, path).split(sep).filter(Boolean);
    return names.reduce((folder: Folder, name) => folder.child(name), this);
  }

  /** Those in which dune looks for stanzas and modules. */
  get subfolders(): Folder[] {
    return this.disk
      .list(this.path)
      .folders.filter((name) => this.entersFolder(name))
      .map((name) => this.child(name));
  }

  /** Those in which it looks for no stanzas, though some versions of it take modules from them. */
  get dataFolders(): Folder[] {
    return this.disk
      .list(this.path)
      .folders.filter((name) => this.seesFolder(name) && this.holdsData(name))
      .map((name) => this.child(name));
  }

  /** Whether dune passes over it, on the way down from the root. */
  get isIgnored(): boolean {
    return this.parent !== undefined && (this.parent.isIgnored || !this.parent.entersFolder(basename(this.path)));
  }

  /** What `(include_subdirs …)` says here: `no`, `unqualified` or `qualified`. */
  get subfolderMode(): string | undefined {
    return wordOf(this.stanzas, 'include_subdirs');
  }

  /** The folder whose libraries and executables may take this one's modules. */
  get owner(): Folder {
    let folder: Folder = this;
    while (!folder.subfolderMode && folder.parent && folder !== folder.project) folder = folder.parent;
    return (folder.subfolderMode ?? 'no') === 'no' ? this : folder;
  }

  /** The stanzas of a file, if it is there. */
  read(file: string): Sexp[] | undefined {
    try {
      return this.disk.isFile(file) ? parseSexps(this.disk.read(file)) : undefined;
    } catch (error) {
      if (!(error instanceof UnclearDuneFile || error instanceof UsageError || error instanceof InputError))
        throw error;
      this.unclear ??= `${fromHere(file)} is unreadable (${error.message})`;
      return undefined;
    }
  }

  private addStanzas(stanzas: readonly Sexp[], from: string): void {
    for (const stanza of stanzas) {
      const [head, name] = Array.isArray(stanza) ? stanza : [];
      if (head !== 'include' && head !== 'dynamic_include') {
        this.stanzas.push(stanza);
        continue;
      }
      const file = join(from, `${name}`);
      const included = head === 'include' && this.includes++ < MOST_INCLUDES ? this.read(file) : undefined;
      if (included) this.addStanzas(included, dirname(file));
      else this.unclear ??= `amor cannot read what ${fromHere(this.duneFile)} includes from ${name}`;
    }
  }

  private child(name: string): Folder {
    const child = this.children.get(name) ?? new Folder(this.disk, join(this.path, name), this);
    this.children.set(name, child);
    return child;
  }

  private entersFolder(name: string): boolean {
    return this.seesFolder(name) && !this.holdsData(name);
  }

  private seesFolder(name: string): boolean {
    return isAmong(name, fieldOf(this.stanzas, 'dirs') ?? [':standard'], !/^[._]/.test(name));
  }

  private holdsData(name: string): boolean {
    const isCramTest = name.endsWith('.t');
    const data = fieldsOf(this.stanzas, 'data_only_dirs', 'ignored_subdirs').flat(2);
    return isCramTest || isAmong(name, atomsOf(data), false);
  }
}

function isAmong(name: string, patterns: readonly Sexp[], isStandard: boolean): boolean {
  const matches = (pattern: string): string => `${matchesWildcard(pattern, name)}`;
  return orderedSet(patterns, [`${isStandard}`], matches)?.includes('true') ?? isStandard;
}
