import { Refusal } from '../../kernel/refusal.js';
import { InputError, type Span } from '../../syntax/diagnostic.js';
import type { Item, ModuleExpression } from '../../syntax/tree.js';
import { Checker, type Host, type Subject } from '../check/checker.js';
import type { Step, TypedType } from '../check/typed.js';
import type { FactOf } from '../claims/types.js';
import type { Origin } from '../core.js';
import { NotModelled } from '../errors.js';
import type { Waiting } from '../foreign/assumptions.js';
import { elaborateModule } from '../modules/modules.js';
import { LONGEST_NAME } from '../names.js';
import type { Output } from '../output.js';
import type { Entry, Generic, Place, Space, Unit } from '../scope/entries.js';
import { FOR_CLAIMS, Namespace } from '../scope/namespace.js';
import type { Scope } from '../scope/scope.js';
import type { MlType } from '../types/ml-types.js';

const TYPE_ERRORS = ['type-mismatch', 'arity', 'missing-field', 'cyclic-type', 'ill-formed'];

/** A `val` that waits for its definition. */
export interface Claim {
  written: Extract<Item, { kind: 'val' }>;
  stated: { type: TypedType; fact: FactOf } | NotModelled;
  /** The claims of other senses about the same definition, and the type variables that all of them share. */
  more?: Claim[];
  typeVariables?: Map<string, MlType>;
}

/** What a structure is part of. The structures inside it inherit this. */
export interface Surroundings extends Place {
  /** What the names that it defines start with: `Invoice.`, or nothing. */
  prefix: string;
  /** The functor whose body it is in, while that is elaborated for all arguments. */
  generic?: Generic;
  /** The expression that it is in, and the steps that evaluate it. */
  local?: { checker: Checker; steps: Step[] };
  /** Whether it is a functor's body, elaborated again for one application. */
  isInstance?: boolean;
  inAttribute?: boolean;
}

/** A file or a `struct … end`, while its items are being elaborated. */
export class Structure implements Host {
  claims = new Map<string, Claim>();
  lemmas = new Set<string>();
  readonly assumptions = new Map<string, Waiting>();
  /** Where the names that OCaml sees are bound: itself, or the structure around an attribute. */
  program: Structure = this;
  readonly scope: Scope;
  readonly unit: Unit;
  readonly prefix: string;
  readonly origin: Origin;
  readonly inAttribute: boolean;

  constructor(
    readonly output: Output,
    readonly surroundings: Surroundings,
    readonly exports = new Namespace(),
  ) {
    ({ scope: this.scope, unit: this.unit, prefix: this.prefix } = surroundings);
    this.origin = this.unit.origin;
    this.inAttribute = surroundings.inAttribute === true;
  }

  /** A structure inside this one, or inside the place that `changes` give. */
  inner(changes: Partial<Surroundings> = {}): Structure {
    const scope = (changes.scope ?? this.scope).child();
    return new Structure(this.output, { ...this.surroundings, ...changes, scope });
  }

  /** The inside of its module `name`. One that has no name is `_`. */
  submodule(name: string): Structure {
    return this.inner({ prefix: name === '_' ? this.prefix : `${this.prefix}${name}.` });
  }

  /** Where it has got to, for what is elaborated later. */
  here(): Place {
    return { scope: this.scope.snapshot(), unit: this.unit };
  }

  checker(subject: Subject): Checker {
    return new Checker(this, subject);
  }

  localModule(checker: Checker, module: ModuleExpression, steps: Step[], name: string | undefined): Entry<'module'> {
    const around = this.inner({ scope: checker.scope, unit: checker.unit, local: { checker, steps } });
    return elaborateModule(around.submodule(name ?? '_'), module, name === undefined);
  }

  define<S extends Space>(space: S, name: string, entry: Entry<S>): void {
    this.scope.bind(space, name, entry);
    this.exports.set(space, name, entry);
  }

  /** Defines a name that the program cannot see. */
  defineForClaims<S extends Space>(space: S, name: string, entry: Entry<S>): void {
    this.scope.bind(space, FOR_CLAIMS + name, entry);
    this.exports.set(space, FOR_CLAIMS + name, entry);
  }

  exclude(space: Space, name: string, why: NotModelled): void {
    this.define(space, name, { kind: 'excluded', why });
  }

  /** A name for the core program, where all modules share one namespace and nothing is shadowed. */
  uniqueName(kind: keyof Output['names'], name: string): string {
    return this.output.names[kind].fresh(this.prefix.length >= LONGEST_NAME ? name : this.prefix + name);
  }

  /** The result of `task`, or any fault that it met. OCaml checks module types, and amor only takes names from them. */
  leniently<T>(task: () => T): T | NotModelled {
    try {
      return task();
    } catch (error) {
      if (error instanceof InputError) return new NotModelled(error.diagnostic.at, error.diagnostic.message);
      if (error instanceof NotModelled) return error;
      throw error;
    }
  }

  /**
   * The result of `task`, or what it met that amor does not model. In OCaml that includes a limit of amor's, and a type
   * error once amor's types may differ from OCaml's.
   */
  attempt<T>(at: Span, task: () => T): T | NotModelled {
    try {
      return task();
    } catch (error) {
      if (error instanceof NotModelled) return error;
      if (!this.unit.isOcaml || this.inAttribute) throw error;
      if (error instanceof Refusal && error.category === 'limit')
        return new NotModelled(at, `this is ${error.message}`);
      if (!(error instanceof InputError)) throw error;
      const { code, message, at: place } = error.diagnostic;
      if (code === 'limit') return new NotModelled(place, message);
      if (!this.output.isApproximate || !TYPE_ERRORS.includes(code)) throw error;
      return new NotModelled(place, `amor cannot type this, though OCaml may: ${message}`);
    }
  }
}
