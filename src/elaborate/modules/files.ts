import { type Diagnostic, InputError } from '../../syntax/diagnostic.js';
import { parse } from '../../syntax/parse.js';
import type { Name } from '../../syntax/tree.js';
import type { Source } from '../core.js';
import { blaming, NotModelled, reject } from '../errors.js';
import { elaborateItems } from '../items/items.js';
import { isOcaml, type Output, Structure, unitOf } from '../items/structure.js';
import { checkSize } from '../limits.js';
import type { Prelude } from '../stdlib/prelude.js';
import { type Entry, Scope } from './scope.js';

/** Finds the file that holds a module, for the file that names it. */
export type Resolve = (module: string, fromFile: string) => { file: string; text: string } | undefined;

/** Files with these names are stand-ins that let OCaml compile a RaML program. */
const ALWAYS_BUILT_IN = ['Raml', 'Rnat'];

/** Elaborates a file, and once each the files that it names. */
export class Files {
  private readonly modules = new Map<string, Entry<'module'>>();
  /** The files being elaborated, each named by the one before it. */
  private readonly loading: Source[] = [];
  private readonly warned = new Set<string>();

  constructor(
    private readonly output: Output,
    private readonly prelude: Prelude,
    private readonly resolve: Resolve | undefined,
  ) {}

  elaborate(source: Source, origin: 'file' | 'opened'): Structure {
    const named = new Map<string, Entry<'module'> | undefined>();
    const findModule = (name: Name, opening: boolean): Entry<'module'> | undefined => {
      const key = `${name.text} ${opening}`;
      if (!named.has(key)) named.set(key, this.findModule(name, opening, source));
      return named.get(key);
    };
    const unit = unitOf(source, findModule, origin === 'file' ? (warning) => this.warn(warning) : undefined);
    const prefix = source.module && `${source.module}.`;
    const structure = new Structure(this.output, unit, origin, prefix, new Scope([this.prelude.stdlib]));
    this.loading.push(source);
    try {
      elaborateItems(structure, parse(source.text, source.file).items);
    } finally {
      this.loading.pop();
    }
    return structure;
  }

  /** A top-level pattern is checked once for each of its names, but warned of once. */
  private warn(warning: Diagnostic): void {
    const key = `${warning.code} ${warning.at.line} ${warning.at.column}`;
    if (!this.warned.has(key)) this.output.warnings.push(warning);
    this.warned.add(key);
  }

  /** A file comes before the prelude's module of its name, except inside itself. */
  private findModule(name: Name, opening: boolean, from: Source): Entry<'module'> | undefined {
    const found = ALWAYS_BUILT_IN.includes(name.text) ? undefined : this.resolve?.(name.text, from.file);
    const isItself = this.loading.some(({ file }) => file === found?.file);
    const inPrelude = !found || isItself ? this.prelude.module(name.text) : undefined;
    if (!found || inPrelude) return inPrelude;
    // In OCaml, `Queue.create` may be meant for a library, whatever file lies nearby.
    const isGuess = !opening && isOcaml(from);
    try {
      const module = this.modules.get(found.file) ?? this.load({ ...found, module: name.text }, name);
      if (isGuess && module.kind === 'module') module.incomplete = true;
      this.modules.set(found.file, module);
      return module;
    } catch (error) {
      if (!isGuess || !(error instanceof InputError)) throw error;
      return { kind: 'excluded', why: new NotModelled(error.diagnostic.at, error.diagnostic.message) };
    }
  }

  private load(source: Source, { text, at }: Name): Entry<'module'> {
    const start = this.loading.findIndex(({ file }) => file === source.file);
    if (start >= 0) {
      const cycle = [...this.loading.slice(start), source].map(({ file }) => file).join(' -> ');
      reject('cyclic-modules', at, `the module \`${text}\` depends on itself`, { notes: [cycle] });
    }
    blaming(at, () => checkSize('files opened inside one another', this.loading.length));
    this.output.sources.push(source);
    return this.elaborate(source, 'opened').exports;
  }
}
