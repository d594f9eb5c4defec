import type { Encoding } from '../../syntax/decode.js';
import { type Diagnostic, InputError } from '../../syntax/diagnostic.js';
import { isInterfaceFile, isOcamlFile } from '../../syntax/names.js';
import { parse, parseInterface } from '../../syntax/parse.js';
import { startOfFile } from '../../syntax/positions.js';
import type { Item, ModuleType, Name } from '../../syntax/tree.js';
import { tagGroupsOf } from '../check/data/tags.js';
import { blaming, NotModelled, reject } from '../errors.js';
import { type AssumptionFile, ProjectAssumptions } from '../foreign/project-assumptions.js';
import { elaborateItems } from '../items/items.js';
import { Structure } from '../items/structure.js';
import { judgeRemaining } from '../items/unmodelled.js';
import { checkSize } from '../limits.js';
import { spellable } from '../names.js';
import type { Output } from '../output.js';
import type { Entry, Unit } from '../scope/entries.js';
import type { Layer } from '../scope/namespace.js';
import { Scope } from '../scope/scope.js';
import type { Prelude } from '../stdlib/prelude.js';
import { type Compilation, groupOfModules, layersOpenedBy, nameFrom } from './compilation.js';
import { hasClaims } from './interface-claims.js';
import { seal } from './sealing.js';

/** A source, with the `.mli` file that goes with it. A module may also have only that, as its `file`. */
export interface ModuleFile {
  file: string;
  text: string;
  /** Decides the bytes of its strings. It is UTF-8 unless this says otherwise. */
  encoding?: Encoding;
  interface?: { file: string; text: string };
  compilation?: Compilation;
}

/** A module that holds nothing but other modules, as a wrapped library does. `Shop`'s `Util` is resolved as `Shop.Util`. */
export interface ModuleGroup {
  members: string[];
}

/** A module that is there, though amor cannot tell what is in it. `unclear` says why, as a clause. */
export interface UnclearModule {
  unclear: string;
}

/** Finds what a module's name means, for the file that names it. */
export type Resolve = (module: string, fromFile: string) => ModuleFile | ModuleGroup | UnclearModule | undefined;

/** Files with these names are stand-ins that let OCaml compile a RaML program. */
const ALWAYS_BUILT_IN = ['Raml', 'Rnat'];

/** Elaborates a file, and once each the files that it names. */
export class Files {
  private readonly modules = new Map<string, Entry<'module'>>();
  /** The files being elaborated, each named by the one before it. */
  private readonly loading: string[] = [];
  private readonly warned = new Set<string>();
  private main?: Compilation;

  constructor(
    private readonly output: Output,
    private readonly prelude: Prelude,
    private readonly resolve: Resolve | undefined,
  ) {}

  /** The inside of a file, and what other files see of it. `module` is its name, or empty for the main file. */
  elaborate(source: ModuleFile, module: string): [Structure, Entry<'module'>] {
    const { output } = this;
    const { file, text, encoding, compilation } = source;
    if (module === '') this.main = compilation;
    const isOnlyInterface = isInterfaceFile(file);
    const described = isOnlyInterface ? source : source.interface;
    if (module) output.sources.push({ file, text, module: spellable(module) });
    this.loading.push(file);
    try {
      const { items, claims } = isOnlyInterface ? { items: [], claims: [] } : parse(text, file, encoding);
      const unit = this.unitOf(source, module, items);
      const under = (opened: Layer[]): Structure =>
        new Structure(output, { unit, prefix: unit.prefix, scope: new Scope([this.prelude.stdlib, ...opened]) });
      const opened = compilation ? layersOpenedBy(compilation, under([])) : [];
      const start = (): Structure => under(opened);
      const structure = start();
      const parsed = described && parseInterface(described.text, described.file);
      const written: ModuleType | undefined = parsed && {
        kind: 'signature',
        items: parsed.items,
        at: startOfFile(described.file),
      };
      const interfaces = written && !isOnlyInterface ? [{ around: start(), written }].filter(hasClaims) : [];
      if (described && interfaces.length > 0)
        output.sources.push({ file: described.file, text: described.text, module: `${spellable(module) || '_'}'mli` });
      elaborateItems(structure, items, interfaces);
      if (module === '') judgeRemaining(output, [...claims, ...(parsed?.claims ?? [])]);
      const why = new NotModelled(startOfFile(file), `amor finds only the interface of \`${module}\``);
      const inside = isOnlyInterface ? output.unknownModule(module, why) : structure.exports;
      return [structure, written && module ? seal(start(), inside, written) : inside];
    } finally {
      this.loading.pop();
    }
  }

  /** Makes the assumptions in `files` hold for all that is elaborated from now on. */
  assume(files: readonly AssumptionFile[]): void {
    const { output } = this;
    output.project = new ProjectAssumptions(files, (source) => {
      const module = 'Assumptions';
      output.sources.push({ ...source, module });
      const unit = { ...this.unitOf(source, module, []), isOcaml: false };
      return new Structure(output, { unit, prefix: '', scope: new Scope([this.prelude.stdlib]) });
    });
  }

  private unitOf({ file, compilation }: ModuleFile, module: string, items: readonly Item[]): Unit {
    const named = new Map<string, Entry<'module'> | undefined>();
    let groups: ReturnType<Unit['tagGroups']> | undefined;
    const stem = file.replace(/^.*[/\\]|\..*$/g, '');
    return {
      path: compilation?.path ?? [module || stem.replace(/^./u, (first) => first.toUpperCase())],
      prefix: module && `${module}.`,
      origin: module === '' ? 'file' : 'opened',
      isOcaml: isOcamlFile(file),
      findModule: (name, opening) => {
        const key = `${name.text} ${opening}`;
        if (!named.has(key)) {
          named.set(key, this.findModule(name, opening, file));
          this.output.project?.aboutModule(name.text, named.get(key));
        }
        return named.get(key);
      },
      tagGroups: () => {
        groups ??= tagGroupsOf(items);
        return groups;
      },
      warn: module === '' ? (warning) => this.warn(warning) : undefined,
    };
  }

  /** A top-level pattern is checked once for each of its names, but warned of once. */
  private warn(warning: Diagnostic): void {
    const key = `${warning.code} ${warning.at.line} ${warning.at.column}`;
    if (!this.warned.has(key)) this.output.warnings.push(warning);
    this.warned.add(key);
  }

  /** A file comes before the prelude's module of its name, except inside itself. */
  private findModule(name: Name, opening: boolean, from: string): Entry<'module'> | undefined {
    const found = ALWAYS_BUILT_IN.includes(name.text) ? undefined : this.resolve?.(name.text, from);
    if (found && 'unclear' in found) {
      const why = new NotModelled(name.at, `the module \`${name.text}\` is unknown: ${found.unclear}`);
      return this.output.unknownModule(name.text, why);
    }
    if (found && 'members' in found) {
      return groupOfModules(found.members, (member) =>
        this.findModule({ ...name, text: `${name.text}.${member}` }, false, from),
      );
    }
    const isItself = found !== undefined && this.loading.includes(found.file);
    const inPrelude = !found || isItself ? this.prelude.module(name.text) : undefined;
    if (!found || inPrelude) return inPrelude;
    // In OCaml, `Queue.create` may be meant for a library, whatever file lies nearby.
    const isGuess = !opening && isOcamlFile(from);
    try {
      const module = this.modules.get(found.file) ?? this.load(found, name);
      if (isGuess && module.kind === 'module') module.incomplete = true;
      this.modules.set(found.file, module);
      return module;
    } catch (error) {
      if (!isGuess || !(error instanceof InputError)) throw error;
      return { kind: 'excluded', why: new NotModelled(error.diagnostic.at, error.diagnostic.message) };
    }
  }

  private load(source: ModuleFile, { text, at }: Name): Entry<'module'> {
    const start = this.loading.indexOf(source.file);
    if (start >= 0) {
      const cycle = [...this.loading.slice(start), source.file].join(' -> ');
      reject('cyclic-modules', at, `the module \`${text}\` depends on itself`, { notes: [cycle] });
    }
    blaming(at, () => checkSize('files opened inside one another', this.loading.length));
    return this.elaborate(source, source.compilation ? nameFrom(this.main, source.compilation.path) : text)[1];
  }
}
