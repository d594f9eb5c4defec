import { Theory } from '../../kernel/logic/theory.js';
import type { Constructor } from '../../kernel/terms/node.js';
import type { Diagnostic, Span } from '../../syntax/diagnostic.js';
import { Checker, type Subject, type Unit } from '../check/checker.js';
import type { TypedType } from '../check/typed.js';
import type { FactOf } from '../claims/types.js';
import type { Declaration, Origin, Source } from '../core.js';
import type { NotModelled } from '../errors.js';
import { Frame } from '../lower/frame.js';
import type { Metric } from '../lower/meter.js';
import { type Entry, Namespace, type Scope, type Space } from '../modules/scope.js';
import { LONGEST_NAME, Names, RESERVED_VALUES } from '../names.js';

/** Names that a source can define, but that mean something else in a certificate. */
const RESERVED_TYPES = ['int', 'bool', 'unit', 'cost', 'real', 'string', 'char', 'float', 'tick'];
const RESERVED_MEASURES = ['quot', 'rem', 'tick'];

/** The core program so far, which every file and module adds to. */
export class Output {
  readonly sources: Source[] = [];
  readonly declarations: Declaration[] = [];
  readonly warnings: Diagnostic[] = [];
  /** For each top-level definition, the others that it mentions. */
  readonly uses = new Map<string, ReadonlySet<string>>();
  readonly recordLabels = new Map<Constructor, string[]>();
  readonly writtenNames = new Map<Constructor, string>();
  readonly theory = new Theory();
  readonly names = {
    value: new Names(RESERVED_VALUES),
    type: new Names(RESERVED_TYPES),
    constructor: new Names(),
    measure: new Names(RESERVED_MEASURES),
    lemma: new Names(RESERVED_VALUES),
  };

  constructor(readonly metric: Metric) {}

  frame(): Frame {
    return new Frame(new Names([], this.names.value));
  }
}

export function isOcaml({ file }: Source): boolean {
  return /\.(ml|raml)$/i.test(file);
}

export function unitOf(source: Source, findModule: Unit['findModule'], warn?: Unit['warn']): Unit {
  return { isOcaml: isOcaml(source), findModule, warn };
}

/** A `val` that waits for its definition. */
export interface Claim {
  at: Span;
  nameAt: Span;
  stated: { type: TypedType; fact: FactOf } | NotModelled;
}

/** A file or a `struct … end`, while its items are being elaborated. */
export class Structure {
  readonly claims = new Map<string, Claim>();
  readonly lemmas = new Set<string>();

  /** `prefix` is what the names that it defines start with: `Invoice.`, or nothing. */
  constructor(
    readonly output: Output,
    readonly unit: Unit,
    readonly origin: Origin,
    readonly prefix: string,
    readonly scope: Scope,
    readonly exports = new Namespace(),
  ) {}

  /** One that has no name is `_`. */
  submodule(name: string): Structure {
    const prefix = name === '_' ? this.prefix : `${this.prefix}${name}.`;
    return new Structure(this.output, this.unit, this.origin, prefix, this.scope.child());
  }

  checker(subject: Subject): Checker {
    return new Checker(this.unit, this.scope, subject);
  }

  define<S extends Space>(space: S, name: string, entry: Entry<S>): void {
    this.scope.bind(space, name, entry);
    this.exports.set(space, name, entry);
  }

  exclude(space: Space, name: string, why: NotModelled): void {
    this.define(space, name, { kind: 'excluded', why });
  }

  /** A name for the core program, where all modules share one namespace and nothing is shadowed. */
  uniqueName(kind: keyof Output['names'], name: string): string {
    return this.output.names[kind].fresh(this.prefix.length >= LONGEST_NAME ? name : this.prefix + name);
  }
}
