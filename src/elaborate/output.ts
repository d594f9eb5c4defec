import { checkDatatypes } from '../kernel/logic/datatypes.js';
import { Theory } from '../kernel/logic/theory.js';
import type { Constructor, Datatype } from '../kernel/terms/node.js';
import { parameter } from '../kernel/terms/types.js';
import type { Diagnostic, Span } from '../syntax/diagnostic.js';
import { hashOfTag } from './check/data/tags.js';
import type { Declaration, Source } from './core.js';
import { type NotModelled, Restart } from './errors.js';
import type { ProjectAssumptions } from './foreign/project-assumptions.js';
import { Frame } from './lower/frame.js';
import type { Metric } from './lower/meter.js';
import { KEYWORDS, Names, RESERVED_VALUES } from './names.js';
import type { Entry, Exception, Variable } from './scope/entries.js';
import { UnknownModule } from './scope/unknown.js';
import { compound, type Data, dataOf, type MlType, type Rigid, rigid, type Variant } from './types/ml-types.js';
import { typeVariableName } from './types/print.js';
import { WeakVariables } from './types/weak.js';

/** Names that a source can define, but that mean something else in a certificate. */
const RESERVED_TYPES = [
  ...KEYWORDS,
  'int',
  'bool',
  'unit',
  'cost',
  'real',
  'string',
  'char',
  'float',
  'exn',
  'ref',
  'array',
];
const RESERVED_MEASURES = [...KEYWORDS, 'quot', 'rem', 'Array.length'];

function typeParameters(count: number): Rigid[] {
  const names = new Set<string>();
  while (names.size < count) names.add(typeVariableName((name) => names.has(name)));
  return [...names].map(rigid);
}

/** The core program so far, which every file and module adds to. */
export class Output {
  readonly sources: Source[] = [];
  readonly declarations: Declaration[] = [];
  readonly warnings: Diagnostic[] = [];
  /** For each top-level definition, the others that it mentions. */
  readonly uses = new Map<string, ReadonlySet<string>>();
  readonly recordLabels = new Map<Constructor, string[]>();
  readonly mutableLabels = new Set(['contents']);
  readonly mutableFields = new Map<Constructor, boolean[]>();
  readonly writtenNames = new Map<Constructor, string>();
  readonly unmeasurable = new Set<Datatype>();
  /** The written claims that will get a verdict. */
  readonly judged = new Set<object>();
  /** For each tag of a polymorphic variant, its constructor in the latest type that declares it. */
  readonly tags = new Map<string, Variant>();
  /** What is assumed of the members of modules that amor cannot read, by their full names. */
  readonly assumed = new Map<string, Entry<'value'>>();
  project?: ProjectAssumptions;
  readonly theory = new Theory();
  readonly names = {
    value: new Names(RESERVED_VALUES),
    type: new Names(RESERVED_TYPES),
    constructor: new Names(),
    measure: new Names(RESERVED_MEASURES),
    lemma: new Names(RESERVED_VALUES),
  };
  /** The prelude's `option`, whatever that name has come to mean. */
  option!: Data;
  list!: Data;
  result!: () => Datatype;
  /** An exception of the standard library. */
  exception!: (name: string) => Exception;
  /** A definition in a file of the prelude, which may be private to it. */
  helper!: (module: string, name: string) => Variable;
  /** Whether amor has met something that it types less exactly than OCaml does. */
  isApproximate = false;
  applications = 0;
  /** Whether some cost can be negative, and whether a lazy value has been met. A program cannot have both. */
  givesBack = false;
  hasLazy = false;
  /** Whether exceptions are values that a handler can tell apart. Elaboration starts again with it on meeting one. */
  hasHandlers = false;
  withoutHandlers = false;
  /** The top-level definitions that have a cell in their code, or use one that has. */
  readonly stateful = new Set<string>();
  readonly weak = new WeakVariables();
  private readonly members = new Set<string>();
  private readonly madeUp = new Map<unknown, Data>();

  /** `ticks` are the full names of the project's own `tick`s. `isOcaml` says in which order a file is evaluated. */
  constructor(
    readonly metric: Metric,
    readonly ticks: readonly string[],
    readonly isOcaml: (file: string) => boolean,
  ) {}

  /** Something looks into exceptions, or may: a handler, or code that uses one as a value. */
  needExceptions(): void {
    if (!this.hasHandlers && !this.withoutHandlers) throw new Restart('hasHandlers');
  }

  frame(): Frame {
    return new Frame(new Names([], this.names.value), this.hasHandlers);
  }

  /** Where two types share a constructor or a field, OCaml may tell them apart with knowledge that amor lacks. */
  noteMember(name: string): void {
    this.isApproximate ||= this.members.has(name);
    this.members.add(name);
  }

  hasMember(name: string): boolean {
    return this.members.has(name);
  }

  unknownModule(path: string, why: NotModelled): UnknownModule {
    return new UnknownModule(path, why, (name) =>
      this.ticks.includes(name) ? { kind: 'tick' } : this.assumed.get(name),
    );
  }

  isUnmeasurable(type: MlType): boolean {
    return this.unmeasurable.has(dataOf(type)?.datatype as Datatype);
  }

  /** A constructor for the values of `data` that no program can write. It holds a float, so that they may all differ. */
  unwritten(data: Data, wish: string): Variant {
    const fields = [compound('float')];
    const tag = {
      name: this.names.constructor.fresh(wish),
      datatype: data.datatype,
      fields: [this.frame().sort(fields[0])],
    };
    return { kind: 'variant', name: '', data, tag, fields, isUnwritten: true };
  }

  /** Stands for the type `name`, of which amor knows nothing. */
  opaqueType(name: string, arity: number, at: Span): Data {
    this.isApproximate = true;
    return this.makeUp(`${name} ${arity}`, name, arity, at, (data) => {
      this.unmeasurable.add(data.datatype);
      return [this.unwritten(data, 'Opaque')];
    });
  }

  /** The datatype for a group of tags that no type declares. */
  tagType(group: ReadonlyMap<string, boolean>, at: Span): Data {
    const tags = [...group.keys()].sort((a, b) => hashOfTag(a) - hashOfTag(b));
    const withField = tags.filter((name) => group.get(name));
    return this.makeUp(group, 'tags', withField.length, at, (data) => {
      data.isOpen = true;
      const variants = tags.map((name): Variant => {
        const fields = group.get(name) ? [data.parameters[withField.indexOf(name)]] : [];
        const tag = {
          name: this.names.constructor.fresh(name),
          datatype: data.datatype,
          fields: fields.map((each) => parameter(each.name)),
        };
        this.writtenNames.set(tag, name);
        return { kind: 'variant', name, data, tag, fields };
      });
      return [...variants, this.unwritten(data, 'Other_tag')];
    });
  }

  private makeUp(key: unknown, name: string, arity: number, at: Span, variantsOf: (data: Data) => Variant[]): Data {
    const known = this.madeUp.get(key);
    if (known) return known;
    const parameters = typeParameters(arity);
    const datatype: Datatype = {
      name: this.names.type.fresh(name),
      parameters: parameters.map((each) => parameter(each.name)),
      constructors: [],
    };
    const data: Data = { name, datatype, parameters, variants: [] };
    data.variants = variantsOf(data);
    datatype.constructors = data.variants.map(({ tag }) => tag);
    checkDatatypes(this.theory, [datatype]);
    this.declarations.push({ kind: 'datatypes', datatypes: [datatype], at, origin: 'prelude', isImplicit: true });
    this.madeUp.set(key, data);
    return data;
  }
}
