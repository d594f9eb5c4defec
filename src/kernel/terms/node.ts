import { checkLimit, spend } from '../limits.js';
import type { Rational } from './rational.js';

/**
 * Types and terms are immutable nodes, built only in normal form and never twice, so `===` compares them. A binder
 * has no name: its variable is a `bound` node that counts the binders between the two.
 */
interface Shape {
  readonly id: number;
  /** A name, an index, or the names that a binder suggests for printing. */
  readonly label: string;
  readonly symbol: Datatype | Constructor | Measure | undefined;
  readonly types: readonly Type[];
  readonly terms: readonly Term[];
  /** In a `sum`: the constant, then the coefficient of each term. */
  readonly numbers: readonly Rational[];
  /** How many binders around this node its `bound` nodes need. */
  readonly loose: number;
  /** Whether no variable and no type variable occurs in it. */
  readonly ground: boolean;
  readonly height: number;
}

export interface Type extends Shape {
  readonly kind: 'base' | 'parameter' | 'product' | 'data' | 'cell' | 'arrow' | 'forall' | 'mapping' | 'predicate';
  readonly sort: undefined;
}

export interface Term extends Shape {
  readonly kind: TermKind;
  readonly sort: Type;
}

// biome-ignore format: one line for each family
export type TermKind =
  | 'variable' | 'bound' | 'tuple' | 'project' | 'construct' | 'field' | 'measure' | 'lambda' | 'apply' | 'if'
  | 'sum' | 'times' | 'min' | 'max' | 'abs' | 'quot' | 'rem' | 'log2' | 'clog2' | 'power' | 'sqrt'
  | 'and' | 'or' | 'not' | 'equal' | 'zero' | 'nonnegative' | 'positive' | 'all' | 'choice';

export type Node = Type | Term;

export interface Datatype {
  readonly name: string;
  readonly parameters: readonly Type[];
  constructors: Constructor[];
}

export interface Constructor {
  readonly name: string;
  readonly datatype: Datatype;
  readonly fields: readonly Type[];
}

export interface Measure {
  readonly name: string;
  readonly typeParameters: readonly Type[];
  readonly parameters: readonly Term[];
  readonly result: Type;
  /** The index of the parameter that shrinks in recursive calls; any index if there are none. */
  decreasing: number;
  /** An integer over the parameters. If the members of a group have one, it is what shrinks. */
  rank?: Term;
  body: Cases<Term>;
}

/** Nested one-level matches, with one branch for each constructor in the datatype's order. */
export type Cases<Leaf> =
  { leaf: Leaf } | { scrutinee: Term; branches: { variables: readonly Term[]; body: Cases<Leaf> }[] };

export type Parts = Partial<Pick<Shape, 'label' | 'symbol' | 'types' | 'terms' | 'numbers'>>;

const NONE: readonly never[] = [];

/** How many variables a node binds in its type at `index`. */
export function bindersOverType(kind: Node['kind'], index: number): number {
  return kind === 'arrow' || kind === 'forall' ? index : 0;
}

/** How many variables a node binds in its term at `index`. */
export function bindersOverTerm(kind: Node['kind'], index: number): number {
  if (kind === 'arrow') return index < 2 ? 1 : 2;
  return kind === 'forall' || kind === 'lambda' || kind === 'all' ? 1 : 0;
}

/** A hash table of all nodes. Each slot holds the newest node with its hash, which points to the one before. */
interface Slot {
  hash: number;
  node: Node | WeakRef<Node>;
  older: Slot | undefined;
}

const table = new Map<number, Slot>();
const slots: Slot[] = [];
const symbolIds = new WeakMap<object, number>();
let lastId = 0;

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return (product ^ (product >>> 15)) >> 2;
}

function mixText(start: number, text: string): number {
  let hash = start;
  for (let i = 0; i < text.length; i++) hash = mix(hash, text.charCodeAt(i));
  return hash;
}

// These run more often than anything else, mostly before they are compiled, so they have plain loops and no closures.

function mixNodes(start: number, nodes: readonly Node[]): number {
  let hash = start;
  for (let i = 0; i < nodes.length; i++) hash = mix(hash, nodes[i].id);
  return hash;
}

export function sameNodes(a: readonly Node[], b: readonly Node[]): boolean {
  let same = a.length === b.length;
  for (let i = 0; same && i < a.length; i++) same = a[i] === b[i];
  return same;
}

function sameNumbers(a: readonly Rational[], b: readonly Rational[]): boolean {
  let same = a.length === b.length;
  for (let i = 0; same && i < a.length; i++) same = a[i].equals(b[i]);
  return same;
}

/** The one node with these parts. Callers have checked its sorts and put it in normal form. */
export function intern<N extends Node>(kind: N['kind'], parts: Parts, sort: N['sort']): N {
  const { label = '', symbol, types = NONE, terms = NONE, numbers = NONE } = parts;
  if (symbol && !symbolIds.has(symbol)) symbolIds.set(symbol, ++lastId);
  const size = 4 + types.length + terms.length + 4 * numbers.length + (label.length >> 2);
  let hash = mixText(mix(kind.charCodeAt(1), kind.length), label);
  hash = mixNodes(mixNodes(mix(hash, (symbol && symbolIds.get(symbol)) ?? 0), types), terms);
  for (let i = 0; i < numbers.length; i++) hash = mix(hash, numbers[i].hash);
  spend(size);
  const newest = table.get(hash);
  for (let slot = newest; slot; slot = slot.older) {
    const node = slot.node instanceof WeakRef ? slot.node.deref() : slot.node;
    const sameHead = node?.kind === kind && node.label === label && node.symbol === symbol;
    const sameBelow = sameHead && sameNodes(node.types, types) && sameNodes(node.terms, terms);
    if (sameBelow && sameNumbers(node.numbers, numbers)) return node as N;
    spend(size);
  }

  let loose = kind === 'bound' ? Number(label) + 1 : 0;
  let ground = kind !== 'variable' && kind !== 'parameter';
  let height = 0;
  for (let i = 0; i < types.length + terms.length; i++) {
    const child = i < types.length ? types[i] : terms[i - types.length];
    const binders = i < types.length ? bindersOverType(kind, i) : bindersOverTerm(kind, i - types.length);
    loose = Math.max(loose, child.loose - binders);
    ground &&= child.ground;
    height = Math.max(height, child.height + 1);
  }
  checkLimit('levels in a term or type', height);
  spend(160 + 8 * size);
  const node = { id: ++lastId, kind, label, symbol, types, terms, numbers, loose, ground, height, sort } as N;
  const slot = { hash, node, older: newest };
  table.set(hash, slot);
  slots.push(slot);
  return node;
}

/** Recent results. Each has one place, and takes it from whatever was there, so this never grows. */
const recent: ({ operation: string; inputs: readonly Node[]; result: Node } | undefined)[] = new Array(1 << 12);

/** What `compute` gives, which must depend on `operation` and `inputs` alone. A proof asks the same again and again. */
export function recall<N extends Node>(operation: string, inputs: readonly Node[], compute: () => N): N {
  spend(2 + inputs.length);
  const place = mixNodes(operation.length, inputs) & (recent.length - 1);
  const known = recent[place];
  if (known?.operation === operation && sameNodes(known.inputs, inputs)) return known.result as N;
  const result = compute();
  recent[place] = { operation, inputs, result };
  return result;
}

/** Runs `task`, then frees the nodes that it built. None of them may be used afterwards, except to print it. */
export function withTemporaryNodes<T>(task: () => T): T {
  const { length } = slots;
  try {
    return task();
  } finally {
    recent.fill(undefined);
    for (const { hash, older } of slots.splice(length).reverse()) {
      if (older) table.set(hash, older);
      else table.delete(hash);
    }
  }
}

/**
 * Lets the garbage collector have each node so far that nothing else holds. Those that are held are still found, so it
 * is safe while a proof is under way. It must not be called inside `withTemporaryNodes`.
 */
export function releaseNodes(): void {
  recent.fill(undefined);
  slots.length = 0;
  for (const [hash, newest] of table) {
    let kept: Slot | undefined;
    for (let slot: Slot | undefined = newest; slot; slot = slot.older) {
      const node = slot.node instanceof WeakRef ? slot.node : new WeakRef(slot.node);
      if (node.deref()) kept = { hash, node, older: kept };
    }
    if (kept) table.set(hash, kept);
    else table.delete(hash);
  }
}

function compareText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

function compareLists<T>(a: readonly T[], b: readonly T[], compare: (a: T, b: T) => number): number {
  let order = a.length - b.length;
  for (let i = 0; order === 0 && i < a.length; i++) order = compare(a[i], b[i]);
  return order;
}

/** A total order that depends on structure alone, so that normal forms are the same in every process. */
export function compareNodes(a: Node, b: Node): number {
  spend(1);
  if (a === b) return 0;
  return (
    compareText(a.kind, b.kind) ||
    compareText(a.label, b.label) ||
    compareText(a.symbol?.name ?? '', b.symbol?.name ?? '') ||
    compareLists(a.terms, b.terms, compareNodes) ||
    compareLists(a.types, b.types, compareNodes) ||
    compareLists(a.numbers, b.numbers, (x, y) => x.compare(y))
  );
}

/** Sorts in place. Most lists are this short, and the built-in sort allocates much even for those. */
export function sortNodes<N extends Node>(nodes: N[]): N[] {
  if (nodes.length > 2) return nodes.sort(compareNodes);
  return nodes.length === 2 && compareNodes(nodes[0], nodes[1]) > 0 ? nodes.reverse() : nodes;
}

/** Calls `visit` once on each distinct node under `root`, and goes below those for which it returns true. */
export function traverse(root: Node, visit: (node: Node) => boolean): void {
  const seen = new Set<Node>();
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    spend(2);
    if (seen.has(node)) continue;
    seen.add(node);
    if (!visit(node)) continue;
    for (const type of node.types) pending.push(type);
    for (const term of node.terms) pending.push(term);
  }
}
