import type { Term, Type } from '../../kernel/terms/node.js';
import { variable as variableTerm } from '../../kernel/terms/terms.js';
import {
  base,
  cell,
  data,
  mapping,
  parameter,
  plainArrow,
  predicate,
  product,
  UNIT,
} from '../../kernel/terms/types.js';
import { MADE_UP, type Names } from '../names.js';
import type { Variable } from '../scope/entries.js';
import { type Compound, type Instance, type MlType, resolve, type TypeVariable } from '../types/ml-types.js';
import { typeVariableName } from '../types/print.js';

export function sortOf(head: Compound['head'], parts: readonly Type[], hasHandlers = false): Type {
  if (typeof head === 'object') return head.isCell ? cell(head.name, parts[0]) : data(head.datatype, parts);
  if (head === '*') return product(parts);
  if (head === '->') return plainArrow(parts[0], parts[1]);
  if (head === 'predicate') return predicate(parts[0]);
  if (head === 'mapping') return mapping(parts[0]);
  return base(head === 'exn' && !hasHandlers ? 'string' : head);
}

/** What the variables and the type variables of one top-level item become in the core program. */
export class Frame {
  /** What each ghost, binder and variable of a measure stands for. */
  readonly terms = new Map<Variable, Term>();
  /** The name of each local variable of the program. */
  readonly locals = new Map<Variable, string>();
  /** The top-level definitions that have been named. */
  readonly uses = new Set<string>();
  private typeParameters = new Map<TypeVariable, Type>();
  private sorts = new Map<MlType, Type>();
  private placeholders = 0;

  /** Unless the program `hasHandlers`, nothing can look into an exception, and it is only the string that names it. */
  constructor(
    readonly names: Names,
    readonly hasHandlers: boolean,
  ) {}

  /** A type variable that no enclosing binding generalises can be anything, so it is `unit`. */
  sort(written: MlType): Type {
    const type = resolve(written);
    if (type.kind !== 'compound') return this.typeParameters.get(type) ?? UNIT;
    let sort = this.sorts.get(type);
    if (!sort) {
      const parts = type.parts.map((part) => this.sort(part));
      sort = sortOf(type.head, parts, this.hasHandlers);
      this.sorts.set(type, sort);
    }
    return sort;
  }

  /** A recursive call has no instance for what was generalised only afterwards: that stands for itself. */
  typeArguments(parameters: readonly TypeVariable[], instance: Instance | undefined): Type[] {
    return parameters.map((each) => this.sort(instance?.get(each) ?? each));
  }

  /** Runs `task` with a type parameter for each of `variables`, named unlike all that enclose it. */
  generalising<T>(variables: readonly TypeVariable[], task: (typeParameters: Type[]) => T): T {
    if (variables.length === 0) return task([]);
    const taken = new Set([...this.typeParameters.values()].map(({ label }) => label));
    for (const variable of variables) if (variable.kind === 'rigid') taken.add(variable.name);
    const typeParameters = variables.map((variable) => {
      const name = variable.kind === 'rigid' ? variable.name : typeVariableName((text) => taken.has(text));
      taken.add(name);
      return parameter(name);
    });
    return this.instantiating(variables, typeParameters, () => task(typeParameters));
  }

  /** Runs `task` with `sorts` in the place of `variables`. */
  instantiating<T>(variables: readonly TypeVariable[], sorts: readonly Type[], task: () => T): T {
    const outer = { typeParameters: this.typeParameters, sorts: this.sorts };
    this.typeParameters = new Map([...this.typeParameters, ...variables.map((each, i) => [each, sorts[i]] as const)]);
    this.sorts = new Map();
    const result = task();
    Object.assign(this, outer);
    return result;
  }

  declare(variable: Variable): string {
    const name = this.names.fresh(variable.name);
    this.locals.set(variable, name);
    return name;
  }

  nameOf(variable: Variable): string {
    if (variable.global === undefined) return this.locals.get(variable) as string;
    this.uses.add(variable.global);
    return variable.global;
  }

  termOf(variable: Variable): Term {
    return this.terms.get(variable) ?? variableTerm(this.nameOf(variable), this.sort(variable.type));
  }

  /** A variable that a binder is about to close over. */
  placeholder(type: MlType): Term {
    return variableTerm(`${MADE_UP}${++this.placeholders}`, this.sort(type));
  }
}
