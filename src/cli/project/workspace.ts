import { readdirSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import type { ModuleFile, Resolve } from '../../elaborate/modules/files.js';
import { listingOf } from '../../elaborate/stdlib/interfaces.js';
import type { ProveOptions } from '../../library/options.js';
import { decode, encodingOf } from '../../syntax/decode.js';
import { MAX_SOURCE_BYTES } from '../../syntax/limits.js';
import { didYouMean } from '../../syntax/spelling.js';
import { Disk } from '../dune/disk.js';
import { Dune } from '../dune/dune.js';
import { UsageError } from '../exit.js';
import { displayName, readBytes, STANDARD_STREAM } from '../files/descriptors.js';
import { fromHere, PROJECT_FILE, statOf } from '../files/paths.js';
import { matchSources } from '../files/patterns.js';
import { tuneCompilerFor } from '../start-up/tuning.js';
import { Project } from './project.js';

/** Hears of a file before it is looked for or read, or of a folder before it is listed. */
export type Listener = (folder: string, name?: string) => void;

/** The files around a command: sources, the modules that they open, and projects. It reads each once. */
export class Workspace {
  private readonly texts = new Map<string, string>();
  private readonly inLatin1 = new Set<string>();
  private readonly projects = new Map<string, Promise<Project | undefined>>();

  readonly dune: Dune;

  constructor(private readonly listener?: Listener) {
    const read = (path: string): string => this.read(fromHere(path));
    this.dune = new Dune(new Disk((path) => this.isFile(path), read, listener));
  }

  /** The text of a source. Throws a `UsageError` or an `InputError`. */
  read(path: string): string {
    const file = displayName(path);
    const text =
      this.texts.get(file) ??
      this.readWith(path, () => {
        const bytes = readBytes(path, MAX_SOURCE_BYTES);
        if (encodingOf(bytes) === 'latin-1') this.inLatin1.add(file);
        return decode(bytes, file);
      });
    this.texts.set(file, text);
    return text;
  }

  /** Takes note of a text that comes from no file. */
  remember(file: string, text: string): void {
    this.texts.set(file, text);
  }

  /** The text that was read under this name, for showing a diagnostic. */
  textOf(file: string): string | undefined {
    return this.texts.get(file);
  }

  /** Reads a file with `read`. If it is not there, the error names one beside it that may have been meant. */
  readWith(path: string, read: (path: string) => string): string {
    if (path !== STANDARD_STREAM) this.listener?.(dirname(path), basename(path));
    try {
      const text = read(path);
      tuneCompilerFor(text);
      return text;
    } catch (error) {
      if (error instanceof UsageError && !statOf(path))
        error.details.hint ??= didYouMean(basename(path), namesBeside(path));
      throw error;
    }
  }

  /** The project of the nearest amor.yaml in this folder or above it. */
  projectAt(folder: string): Promise<Project | undefined> {
    const root = resolve(folder);
    const project = this.projects.get(root) ?? this.findProject(root);
    this.projects.set(root, project);
    return project;
  }

  projectOf(source: string): Promise<Project | undefined> {
    return this.projectAt(dirname(source));
  }

  async requireProject(what: string): Promise<Project> {
    const project = await this.projectAt('.');
    if (project) return project;
    throw new UsageError(`name ${what}, or describe the project in an ${PROJECT_FILE}`, { hint: 'see `amor --help`' });
  }

  /** The sources in a folder and below it. If an amor.yaml chooses among them, those that it chooses. */
  async sourcesIn(folder: string): Promise<string[]> {
    const all = matchSources(folder, '**', this.listener).map(fromHere);
    if (all.length === 0) throw new UsageError('there is no .ml, .amor or .raml file in this folder', { file: folder });
    this.dune.defaultRoots.push(resolve(folder));
    const project = await this.projectAt(folder);
    const chosen = project?.settings.sources === undefined ? [] : all.filter((path) => project.sources.has(path));
    return chosen.length > 0 ? chosen : all;
  }

  /** What the library needs to know about a source besides its text. `overrides` win over its project's settings. */
  async optionsFor(
    path: string,
    overrides: Pick<ProveOptions, 'metric' | 'degree' | 'bound' | 'stated' | 'only'> = {},
  ): Promise<ProveOptions> {
    const project = await this.projectOf(path);
    const { metric, costs, limits, tick, stated } = project?.settings ?? {};
    return {
      ...this.circumstancesOf(path),
      ticks: [tick ?? []].flat(),
      assumptions: project?.assumptions
        .filter((file) => file !== fromHere(path))
        .map((file) => ({ file, text: this.read(file) })),
      stated: overrides.stated ?? stated,
      only: overrides.only,
      metric: overrides.metric ?? metric,
      costs: overrides.metric ? undefined : costs,
      degree: overrides.degree ?? limits?.degree,
      bound: overrides.bound,
      workLimit: limits?.work,
      resolve: (name, from) => this.findModule(name, from, project),
    };
  }

  /** What the text of a source does not say: its name, its encoding, its interface, and how dune compiles it. */
  private circumstancesOf(path: string): Omit<ModuleFile, 'text'> {
    const file = displayName(path);
    const described = `${path}i`;
    this.read(path);
    return {
      file,
      encoding: this.inLatin1.has(file) ? 'latin-1' : 'utf-8',
      interface:
        /\.ml$/i.test(path) && this.isFile(described) ? { file: described, text: this.read(described) } : undefined,
      compilation: this.dune.compilationOf(path),
    };
  }

  private async findProject(root: string): Promise<Project | undefined> {
    const path = join(root, PROJECT_FILE);
    if (!this.isFile(path)) return dirname(root) === root ? undefined : this.projectAt(dirname(root));
    const { parseProjectFile } = await import('./project-file.js');
    const file = fromHere(path);
    return new Project(root, parseProjectFile(this.read(file), file), this.listener);
  }

  /** Where dune compiles the file `from`, dune decides. It knows nothing of .amor files, which may have other names. */
  private findModule(name: string, from: string, project: Project | undefined): ReturnType<Resolve> {
    const isGoverned = this.dune.governs(from);
    const meaning = isGoverned ? this.dune.meaningOf(name.split('.'), from) : undefined;
    if (meaning && !('source' in meaning)) return meaning;
    let file = meaning && (isAbsolute(from) ? meaning.source : fromHere(meaning.source));
    if (!isGoverned) file = this.fileNear(name, ['.amor', '.ml', '.mli'], from, project);
    else if (!file && !listingOf(name) && !this.fileNear(name, ['.ml'], from, project))
      file = this.fileNear(name, ['.amor'], from, project);
    return file === undefined ? undefined : { ...this.circumstancesOf(file), text: this.read(file) };
  }

  /** Looks beside the file `from`, then among the project's sources, then in the project's root. */
  private fileNear(name: string, extensions: string[], from: string, project: Project | undefined): string | undefined {
    const stems = [name[0].toLowerCase() + name.slice(1), name];
    const names = extensions.flatMap((extension) => stems.map((stem) => stem + extension));
    const firstOf = (paths: string[]): string | undefined =>
      paths.find((path) => ![resolve(from), `${resolve(from)}i`].includes(resolve(path)) && this.isFile(path));
    return (
      firstOf(names.map((candidate) => join(dirname(from), candidate))) ??
      (project && firstOf([...project.sourcesNamed(names), ...names.map((file) => fromHere(join(project.root, file)))]))
    );
  }

  private isFile(path: string): boolean {
    this.listener?.(dirname(path), basename(path));
    return statOf(path)?.isFile() === true;
  }
}

function namesBeside(path: string): string[] {
  try {
    return readdirSync(dirname(path)).sort();
  } catch {
    return [];
  }
}
