import { checkLimit } from '../../kernel/limits.js';
import type { Constructor, Datatype } from '../../kernel/terms/node.js';
import type { Label } from '../../syntax/tree.js';
import { checkSize } from '../limits.js';

/** The types of ML inference. They know no costs, and in a term `int` stands for every number. */
export type MlType = TypeVariable | Compound;
export type TypeVariable = Unknown | Rigid;

interface Unknown {
  kind: 'unknown';
  /** How many `let`s deep its oldest use is. A `let` may generalise only what is deeper than itself. */
  level: number;
  solution?: MlType;
  /** Whether an annotation makes it general, so that it should stay the name of whatever it is unified with. */
  isQuantified?: boolean;
}

/** A variable of a `val`, a datatype, a measure or a lemma, which equals no other type. */
export interface Rigid {
  kind: 'rigid';
  name: string;
  /** Whether it stands for a type of a functor's parameter. Each application replaces it. */
  isAbstract?: boolean;
}

export type Base = 'int' | 'bool' | 'string' | 'char' | 'float' | 'exn';

export interface Compound {
  kind: 'compound';
  head: Base | '*' | '->' | 'mapping' | 'predicate' | Data;
  parts: MlType[];
  /** The ghosts that a function takes before its argument. Unification ignores them. */
  ghosts: MlType[];
  /** Of an arrow's argument. */
  label?: Label | OpenLabel;
}

/** A claim may leave labels out, and then takes those of its definition. `''` is no label. */
export interface OpenLabel {
  solution?: Label | '' | OpenLabel;
}

export interface Data {
  name: string;
  datatype: Datatype;
  parameters: Rigid[];
  variants: Variant[];
  /** Whether it stands for a polymorphic variant, of which a match need not name every tag. */
  isOpen?: boolean;
  /** Whether it is one of the kernel's cells, and so no datatype there. */
  isCell?: boolean;
}

export interface Variant {
  kind: 'variant';
  name: string;
  data: Data;
  tag: Constructor;
  fields: MlType[];
  /** The names of the fields, if this is the one constructor that stands for a record. */
  labels?: string[];
  /** For each field that amor does not model, such as a polymorphic one, what it is. */
  unmodelled?: (string | undefined)[];
  /** For each field, whether it is mutable. Then the constructor holds a `ref` to it. */
  mutable?: boolean[];
  /** Whether no program can name it. It stands for the values that amor does not model, such as cyclic ones. */
  isUnwritten?: boolean;
}

export type Instance = ReadonlyMap<TypeVariable, MlType>;

export function compound(head: Compound['head'], parts: MlType[] = []): Compound {
  return { kind: 'compound', head, parts, ghosts: [] };
}

export const int = compound('int');
export const bool = compound('bool');
export const string = compound('string');
export const exn = compound('exn');
export const unit = compound('*');

const rigids = new Map<string, Rigid>();

/** There is one for each name, so that the `val`s of a recursive group agree on what `'a` is. */
export function rigid(name: string): Rigid {
  const variable = rigids.get(name) ?? { kind: 'rigid', name };
  rigids.set(name, variable);
  return variable;
}

function cellType(name: string): Data {
  return {
    name,
    datatype: { name, parameters: [], constructors: [] },
    parameters: [rigid("'a")],
    variants: [],
    isCell: true,
  };
}

export const CELLS = { ref: cellType('ref'), array: cellType('array'), exception: cellType('exception') };

// As in OCaml, `'a ref` is `{ mutable contents : 'a }`. But the record is the cell itself.
CELLS.ref.variants.push({
  kind: 'variant',
  name: 'Ref',
  data: CELLS.ref,
  tag: { name: 'Ref', datatype: CELLS.ref.datatype, fields: [] },
  fields: CELLS.ref.parameters,
  labels: ['contents'],
  mutable: [true],
});

export const cellOf = (name: keyof typeof CELLS, contents: MlType): MlType => compound(CELLS[name], [contents]);

/** The level of a type variable of a top-level cell. No `let` generalises it, and a later definition may settle it. */
const WEAK = -1;

export const weaken = (variables: readonly TypeVariable[]): void => keepAtLevel(variables, WEAK);
export const isWeak = (variable: TypeVariable): boolean => variable.kind === 'unknown' && variable.level === WEAK;

export function functionType(parameters: readonly MlType[], result: MlType): MlType {
  return parameters.reduceRight((rest, parameter) => compound('->', [parameter, rest]), result);
}

export function arrowType(label: Compound['label'] | '', parameter: MlType, result: MlType): Compound {
  return label ? { ...compound('->', [parameter, result]), label } : compound('->', [parameter, result]);
}

function resolveLabel({ label }: Compound): Label | '' | OpenLabel {
  let end: Label | '' | OpenLabel = label ?? '';
  while (typeof end === 'object' && end.solution !== undefined) end = end.solution;
  return end;
}

export function labelOf(arrow: Compound): Label | '' {
  const label = resolveLabel(arrow);
  return typeof label === 'object' ? '' : label;
}

function unifyLabels(first: Compound, second: Compound): boolean {
  const [a, b] = [resolveLabel(first), resolveLabel(second)];
  if (a === b) return true;
  if (typeof a === 'object') a.solution = b;
  else if (typeof b === 'object') b.solution = a;
  return typeof a === 'object' || typeof b === 'object';
}

export const isAbstract = (variable: TypeVariable): variable is Rigid =>
  variable.kind === 'rigid' && variable.isAbstract === true;

export function resolve(type: MlType): MlType {
  let end = type;
  while (end.kind === 'unknown' && end.solution) end = end.solution;
  for (let link = type; link.kind === 'unknown' && link.solution; ) {
    const next: MlType = link.solution;
    link.solution = end;
    link = next;
  }
  return end;
}

/** `type`, if it is known to be built with `head`. */
export function withHead(type: MlType, head: Compound['head']): Compound | undefined {
  const known = resolve(type);
  return known.kind === 'compound' && known.head === head ? known : undefined;
}

export function dataOf(type: MlType): Data | undefined {
  const known = resolve(type);
  return known.kind === 'compound' && typeof known.head === 'object' ? known.head : undefined;
}

/** In the order of their first occurrence. */
export function variablesOf(root: MlType): TypeVariable[] {
  const seen = new Set<MlType>();
  const variables: TypeVariable[] = [];
  const visit = (part: MlType, depth: number): void => {
    const type = resolve(part);
    if (seen.has(type)) return;
    seen.add(type);
    checkLimit('levels in a term or type', depth);
    checkSize('parts in an ML type', seen.size);
    if (type.kind !== 'compound') variables.push(type);
    else for (const inner of [...type.parts, ...type.ghosts]) visit(inner, depth + 1);
  };
  visit(root, 0);
  return variables;
}

export function keepAtLevel(variables: readonly TypeVariable[], level: number): void {
  for (const variable of variables) if (variable.kind === 'unknown') variable.level = Math.min(variable.level, level);
}

/** Why two types cannot be made equal: the parts that differ, or a variable and the type that holds it. */
export interface Clash {
  kind: 'different' | 'cyclic';
  types: [MlType, MlType];
}

function solve(unknown: Unknown, type: MlType): Clash | undefined {
  const variables = variablesOf(type);
  if (variables.includes(unknown)) return { kind: 'cyclic', types: [unknown, type] };
  keepAtLevel(variables, unknown.level);
  unknown.solution = type;
  return undefined;
}

/** `done` holds the pairs already met, since a type with shared parts can be exponentially larger as a tree. */
export function unify(first: MlType, second: MlType, done?: Map<MlType, MlType>): Clash | undefined {
  const [a, b] = [resolve(first), resolve(second)];
  if (a === b || done?.get(a) === b) return undefined;
  if (b.kind === 'unknown' && !(b.isQuantified && a.kind === 'unknown')) return solve(b, a);
  if (a.kind === 'unknown') return solve(a, b);
  if (a.kind !== 'compound' || b.kind !== 'compound' || a.head !== b.head || a.parts.length !== b.parts.length) {
    return { kind: 'different', types: [a, b] };
  }
  if (!unifyLabels(a, b)) return { kind: 'different', types: [a, b] };
  const met = (done ?? new Map()).set(a, b);
  for (let i = 0; i < a.parts.length; i++) {
    const clash = unify(a.parts[i], b.parts[i], met);
    if (clash) return clash;
  }
  return undefined;
}

/** Whether two types are equal as they stand. `met` is as in `unify`. */
export function isSameType(first: MlType, second: MlType, met = new Map<MlType, MlType>()): boolean {
  const [a, b] = [resolve(first), resolve(second)];
  if (a.kind !== 'compound' || b.kind !== 'compound') return a === b;
  if (met.get(a) === b) return true;
  met.set(a, b);
  return (
    a.head === b.head &&
    a.parts.length === b.parts.length &&
    a.parts.every((part, i) => isSameType(part, b.parts[i], met))
  );
}

export function substituteTypes(root: MlType, instance: Instance): MlType {
  if (instance.size === 0) return root;
  const copies = new Map<MlType, MlType>(instance);
  const visit = (part: MlType): MlType => {
    const type = resolve(part);
    const known = copies.get(type);
    if (known) return known;
    if (type.kind !== 'compound' || type.parts.length === 0) return type;
    const copy = { ...type, parts: type.parts.map(visit), ghosts: type.ghosts.map(visit) };
    copies.set(type, copy);
    return copy;
  };
  return visit(root);
}
