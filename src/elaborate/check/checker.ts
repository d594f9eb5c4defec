import type { Diagnostic, Span } from '../../syntax/diagnostic.js';
import type { Name } from '../../syntax/tree.js';
import { type Details, NotModelled, reject } from '../errors.js';
import type { Entry, Scope, Variable } from '../modules/scope.js';
import {
  type Clash,
  type Compound,
  compound,
  type Instance,
  type MlType,
  resolve,
  type TypeVariable,
  unify,
  withHead,
} from '../types/ml-types.js';
import { mlTypePrinter } from '../types/print.js';
import type { Generalisation } from './specialise.js';

/** What checking needs to know of the file that it is in. */
export interface Unit {
  /** In an OCaml file, code that the .amor language forbids is only unsupported. */
  isOcaml: boolean;
  /** The module that another file or the prelude has under `name`. `opening` says that an `open` asks for it. */
  findModule(name: Name, opening: boolean): Entry<'module'> | undefined;
  /** Only the file itself is warned about. */
  warn?: (warning: Diagnostic) => void;
}

/** What is being checked. Only a definition and its `val` can mention the program's variables. */
export type Subject = 'definition' | 'val' | 'type' | 'measure' | 'lemma';

const NO_INSTANCE: Instance = new Map();

/** The state of checking one top-level item. */
export class Checker {
  readonly scope: Scope;
  /** In the order in which their `let`s end. */
  readonly generalisations: Generalisation[] = [];
  /** For an arrow of a signature, the ghosts that come into scope in a `fun` that is checked against it. */
  readonly ghostsAt = new Map<MlType, Variable[]>();
  allowsHoles: boolean;
  level = 0;
  /** The type variables that annotations have named so far. */
  typeVariables = new Map<string, MlType>();

  constructor(
    readonly unit: Unit,
    outer: Scope,
    readonly subject: Subject,
  ) {
    this.scope = outer.child();
    this.allowsHoles = subject === 'val';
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
      if (variable.role === 'ghost') variable.hides = this.scope.findDefined('value', variable.name);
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
