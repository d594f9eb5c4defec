import { basename, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError } from '../../syntax/diagnostic.js';
import { certificateBeside, fromHere, statOf } from '../files/paths.js';
import { hasWildcard, matchSources } from '../files/patterns.js';
import type { ProjectFile, ProjectSettings } from './project-file.js';

const DEFAULT_SOURCES = '**/*.amor';

/** A folder with an amor.yaml. The paths that it gives are relative to the working folder. */
export class Project {
  readonly settings: ProjectSettings;
  private matched?: Set<string>;

  constructor(
    readonly root: string,
    private readonly file: ProjectFile,
    private readonly onFolder?: (folder: string) => void,
  ) {
    this.settings = file.settings;
  }

  /** In the order of the patterns. One that starts with `!` takes away from those before it. */
  get sources(): ReadonlySet<string> {
    this.matched ??= this.match();
    return this.matched;
  }

  /** The sources for a command with no file. Doing nothing would pass for success, so there must be one. */
  requireSources(): string[] {
    if (this.sources.size > 0) return [...this.sources];
    const message = `no source matches ${this.patterns.join(' or ')}`;
    throw new InputError({ code: 'project', at: this.file.placeOf('sources'), message });
  }

  /** The certificate folder mirrors the project's folders, so that equal names do not collide. */
  certificateOf(source: string): string {
    const { certificates } = this.settings;
    if (certificates === undefined || !this.sources.has(fromHere(source))) return certificateBeside(source);
    const inside = relative(this.root, source).split(sep);
    const mirrored = join(resolve(this.root, certificates), ...inside.filter((part) => part !== '..'));
    return fromHere(certificateBeside(mirrored));
  }

  /** The files of assumptions, which must be there. */
  get assumptions(): string[] {
    return [this.settings.assume ?? []].flat().map((name, index) => {
      const path = fromHere(resolve(this.root, name));
      if (statOf(path)?.isFile()) return path;
      throw new InputError({
        code: 'project',
        at: this.file.placeOf('assume', index),
        message: `there is no file ${name}`,
      });
    });
  }

  /** The sources that have one of these file names. */
  sourcesNamed(names: readonly string[]): string[] {
    return names.flatMap((name) => [...this.sources].filter((source) => basename(source) === name));
  }

  /** A program with a folder in its path is found from the project's root, and any other on the PATH. */
  solverCommand(name: string): string[] | undefined {
    const [program, ...options] = [this.settings.solvers?.[name] ?? []].flat();
    if (program === undefined) return undefined;
    return [isAbsolute(program) || basename(program) === program ? program : resolve(this.root, program), ...options];
  }

  private get patterns(): string[] {
    return [this.settings.sources ?? DEFAULT_SOURCES].flat();
  }

  private match(): Set<string> {
    const sources = new Set<string>();
    for (const [index, pattern] of this.patterns.entries()) {
      const excludes = pattern.startsWith('!');
      const matches = matchSources(this.root, pattern.slice(excludes ? 1 : 0), this.onFolder).map(fromHere);
      if (matches.length === 0 && !excludes && !hasWildcard(pattern)) {
        const message = `there is no source at ${pattern}`;
        throw new InputError({ code: 'project', at: this.file.placeOf('sources', index), message });
      }
      for (const source of matches) sources[excludes ? 'delete' : 'add'](source);
    }
    for (const path of this.assumptions) sources.delete(path);
    return sources;
  }
}
