import type { Span } from '../../syntax/diagnostic.js';
import type { Label, ModuleExpression } from '../../syntax/tree.js';
import { type Details, NotModelled, reject } from '../errors.js';
import type { Output } from '../output.js';
import type { Entry, Place, Supplied, Unit, Variable } from '../scope/entries.js';
import type { Viewer } from '../scope/namespace.js';
import type { Scope } from '../scope/scope.js';
import {
  arrowType,
  type Clash,
  type Compound,
  compound,
  type Instance,
  keepAtLevel,
  type MlType,
  resolve,
  type TypeVariable,
  unify,
  variablesOf,
  withHead,
} from '../types/ml-types.js';
import { mlTypePrinter } from '../types/print.js';
import type { Generalisation } from './calls/specialise.js';
import type { Step } from './typed.js';

/** What a checker needs from the modules around it, which in turn need checkers. */
export interface Host {
  readonly output: Output;
  readonly unit: Unit;
  readonly scope: Scope;
  /** Whether this is inside `[@@@amor …]`. */
  readonly inAttribute: boolean;
  /** Elaborates a module inside an expression. What its structures evaluate is added to `steps`. */
  localModule(checker: Checker, module: ModuleExpression, steps: Step[], name: string | undefined): Entry<'module'>;
}

/** What is being checked. Only a definition and its `val` can mention the program's variables. */
export type Subject = 'definition' | 'val' | 'type' | 'measure' | 'lemma';

const NO_INSTANCE: Instance = new Map();

/** The state of checking one top-level item. */
export class Checker {
  scope: Scope;
  unit: Unit;
  readonly output: Output;
  /** In a functor's body: the parameters that stand for the supplied values that this item uses. */
  readonly supplied: { source: Supplied; variable: Variable }[] = [];
  /** In the order in which their `let`s end. */
  readonly generalisations: Generalisation[] = [];
  /** For an arrow of a signature, the ghosts that come into scope in a `fun` that is checked against it. */
  readonly ghostsAt = new Map<MlType, Variable[]>();
  allowsHoles: boolean;
  level = 0;
  /** The type variables that annotations have named so far. */
  typeVariables = new Map<string, MlType>();

  constructor(
    readonly host: Host,
    readonly subject: Subject,
  ) {
    ({ unit: this.unit, output: this.output } = host);
    this.scope = host.scope.child();
    this.allowsHoles = subject === 'val';
  }

  get viewer(): Viewer {
    return this.host.inAttribute || !['definition', 'type'].includes(this.subject) ? 'claim' : 'program';
  }

  /** Runs `task` for code that was written elsewhere, but is evaluated inside this item. */
  within<T>(place: Place, task: () => T): T {
    const outer = { scope: this.scope, unit: this.unit };
    Object.assign(this, { scope: place.scope, unit: place.unit });
    try {
      return task();
    } finally {
      Object.assign(this, outer);
    }
  }

  /** Notes that amor's types may from now on differ from OCaml's, so that a type error need not be the user's. */
  approximate(): void {
    this.output.isApproximate = true;
  }

  /** Keeps a `let` from generalising `type` later, where OCaml may well do so. */
  keepMonomorphic(type: MlType): void {
    const free = variablesOf(type);
    if (free.some((each) => each.kind === 'unknown' && each.level > this.level)) this.approximate();
    keepAtLevel(free, this.level);
  }

  unknown(): MlType {
    return { kind: 'unknown', level: this.level };
  }

  instance(parameters: readonly TypeVariable[]): Instance {
    return parameters.length === 0 ? NO_INSTANCE : new Map(parameters.map((parameter) => [parameter, this.unknown()]));
  }

  /** The instance for one use of `variable`. */
  instanceOf(variable: Variable): Instance {
    const instance = this.instance(variable.parameters);
    if (instance.size > 0 && variable.global === undefined) variable.instances.push(instance);
    return instance;
  }

  bind(variables: Iterable<Variable>): void {
    for (const variable of variables) {
      if (variable.role === 'ghost') variable.hides = this.scope.findDefined('value', variable.name, this.viewer);
      this.scope.bind('value', variable.name, variable);
    }
  }

  /** Makes the type of the `what` at `at` equal to the one that its place wants. */
  expect(found: MlType, expected: MlType, at: Span, what = 'expression'): void {
    const clash = unify(found, expected);
    if (!clash) return;
    const print = mlTypePrinter([found, expected]);
    const types = { found: print(found), expected: print(expected) };
    const message = `this ${what} has type \`${types.found}\`, but \`${types.expected}\` is expected here`;
    reject('type-mismatch', at, message, { ...types, ...explain(clash, [found, expected], print) });
  }

  /** The parts of `expected`, which must be built with `head`. */
  expectHead(head: Compound['head'], width: number, expected: MlType, at: Span, what = 'expression'): MlType[] {
    const known = withHead(expected, head);
    if (known?.parts.length === width) return known.parts;
    const parts = Array.from({ length: width }, () => this.unknown());
    this.expect(compound(head, parts), expected, at, what);
    return parts;
  }

  /** The argument and the result of `expected`, which must be an arrow with this label. */
  expectArrow(label: Label | '', expected: MlType, at: Span): MlType[] {
    const known = withHead(expected, '->');
    const parts = known?.parts ?? [this.unknown(), this.unknown()];
    if (!known || label || known.label) this.expect(arrowType(label, parts[0], parts[1]), expected, at);
    return parts;
  }

  /** For what OCaml allows and the .amor language does not. */
  forbid(code: string, at: Span, message: string, details: Details = {}): never {
    if (this.unit.isOcaml) throw new NotModelled(at, message, details);
    reject(code, at, message, details);
  }

  warn(code: string, at: Span, message: string, details: Details = {}): void {
    this.unit.warn?.({ severity: 'warning', code, at, message, ...details });
  }
}

function explain({ kind, types }: Clash, [found, expected]: MlType[], print: (type: MlType) => string): Details {
  const [first, second] = types.map(print);
  if (kind === 'cyclic') return { notes: [`\`${first}\` would have to contain itself, as \`${second}\``] };
  const rigid = types.find((type) => type.kind === 'rigid');
  if (rigid) return { notes: [`\`${print(rigid)}\` stands for every type, so it cannot be narrowed`] };
  if (first === second) return { notes: [`two different types are named \`${first}\``] };
  const isFunction = (type: MlType): boolean => withHead(type, '->') !== undefined;
  if (isFunction(found) && !isFunction(expected)) return { hint: 'an argument may be missing' };
  return types[0] === resolve(found) ? {} : { notes: [`\`${first}\` is not \`${second}\``] };
}
