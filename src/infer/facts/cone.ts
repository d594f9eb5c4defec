import type { Budget } from '../../arith/algebra/budget.js';
import { greatestDivisor } from '../../arith/algebra/integers.js';
import { commonDivisor, product, quotient, sum, type Whole, whole } from '../../arith/algebra/whole.js';

/**
 * Exact polyhedra, as cones over the integers. The double description method converts between constraints and
 * generators, by cutting the whole space with one constraint after another: `x ≥ 0` and `y - x ≥ 0` give the rays (0,
 * 1) and (1, 1).
 */

export type Vector = readonly bigint[];

/**
 * A polyhedral cone, by its generators: any multiples of the lines plus positive multiples of the rays. Or else by its
 * constraints: the lines are forms that are 0 on it, and the rays are forms that are at least 0.
 */
export interface Cone {
  lines: Vector[];
  rays: Vector[];
}

export function dot(a: Vector, b: Vector): bigint {
  let total = 0n;
  for (let i = 0; i < a.length; i++) if (a[i] !== 0n && b[i] !== 0n) total += a[i] * b[i];
  return total;
}

export function negated(vector: Vector): Vector {
  return vector.map((n) => -n);
}

export function unit(dimension: number, index: number): Vector {
  const vector: bigint[] = [];
  for (let i = 0; i < dimension; i++) vector.push(i === index ? 1n : 0n);
  return vector;
}

export function reduced(vector: Vector): Vector {
  const divisor = vector.reduce(greatestDivisor, 0n);
  return divisor > 1n ? vector.map((n) => n / divisor) : vector;
}

/** A positive multiple of `vector`, plus that multiple of `pivot` which makes `form` 0 on it. */
export function cancelled(vector: Vector, pivot: Vector, form: (vector: Vector) => bigint): Vector {
  const [own, other] = [form(vector), form(pivot)];
  if (own === 0n) return vector;
  const sign = other < 0n ? -1n : 1n;
  return reduced(vector.map((n, i) => sign * (n * other - pivot[i] * own)));
}

/** A generator while it is being found. `tight` has a bit for each of the constraints so far that it lies on. */
interface Edge {
  vector: Whole[];
  readonly tight: number[];
  /** Of the constraint at hand. */
  value: Whole;
}

const WORD_BITS = 30;

function markTight({ tight }: Edge, constraint: number): void {
  tight[(constraint / WORD_BITS) | 0] |= 1 << (constraint % WORD_BITS);
}

/** Sets the `value` of each of `edges`. */
function evaluate(row: Vector, ...lists: Edge[][]): void {
  const columns: number[] = [];
  for (let i = 0; i < row.length; i++) if (row[i] !== 0n) columns.push(i);
  const entries = columns.map((i) => whole(row[i]));
  for (const edges of lists) {
    for (const edge of edges) {
      let value: Whole = 0;
      for (let i = 0; i < columns.length; i++) {
        const n = edge.vector[columns[i]];
        if (n !== 0) value = sum(value, product(entries[i], n));
      }
      edge.value = value;
    }
  }
}

/** As `cancelled`, for the constraint at hand. */
function crossing(edge: Edge, pivot: Edge): Whole[] {
  if (edge.value === 0) return edge.vector;
  const own = pivot.value < 0 ? -pivot.value : pivot.value;
  const other = pivot.value < 0 ? edge.value : -edge.value;
  const vector: Whole[] = [];
  let divisor: Whole = 0;
  for (let i = 0; i < edge.vector.length; i++) {
    const scaled = own === 1 ? edge.vector[i] : product(edge.vector[i], own);
    const n = pivot.vector[i] === 0 ? scaled : sum(scaled, product(pivot.vector[i], other));
    vector.push(n);
    if (divisor !== 1 && n !== 0) divisor = commonDivisor(n, divisor);
  }
  for (let i = 0; divisor > 1 && i < vector.length; i++) vector[i] = quotient(vector[i], divisor);
  return vector;
}

/** The fewest generators of the cone with these constraints; or the other way round. This is the double description method. */
export function dual({ lines: equalities, rays: inequalities }: Cone, dimension: number, budget: Budget): Cone {
  const rows = [...equalities, ...inequalities];
  const tight = new Array<number>(Math.ceil(rows.length / WORD_BITS)).fill(0);
  const lines: Edge[] = [];
  for (let i = 0; i < dimension; i++) {
    lines.push({ vector: new Array<Whole>(dimension).fill(0), tight, value: 0 });
    lines[i].vector[i] = 1;
  }
  let edges: Edge[] = [];
  for (let index = 0; index < rows.length; index++) {
    budget.spend(lines.length + edges.length);
    evaluate(rows[index], lines, edges);
    const place = lines.findIndex(({ value }) => value !== 0);
    if (place >= 0) {
      const [pivot] = lines.splice(place, 1);
      for (const line of lines) line.vector = crossing(line, pivot);
      for (const edge of edges) {
        edge.vector = crossing(edge, pivot);
        markTight(edge, index);
      }
      const vector = pivot.value > 0 ? pivot.vector : pivot.vector.map((n) => (n === 0 ? 0 : -n));
      if (index >= equalities.length) edges.push({ vector, tight: [...tight], value: 0 });
    } else {
      edges = cut(edges, index, dimension - lines.length - 2, budget);
    }
    // The lines share these bits, since each lies on every constraint.
    if (lines.length > 0) markTight(lines[0], index);
  }
  const vectorOf = ({ vector }: Edge): Vector => vector.map((n) => (n === 0 ? 0n : BigInt(n)));
  return { lines: lines.map(vectorOf), rays: edges.map(vectorOf) };
}

function sharesAtLeast(a: readonly number[], b: readonly number[], fewest: number): boolean {
  let count = 0;
  for (let w = 0; w < a.length; w++) for (let bits = a[w] & b[w]; bits !== 0; bits &= bits - 1) count++;
  return count >= fewest;
}

/** Whether none of `others` but `b` lies on all the constraints that `a` and `b` share. */
function areNeighbours({ tight: a }: Edge, b: Edge, others: readonly Edge[]): boolean {
  for (let i = 0; i < others.length; i++) {
    const { tight } = others[i];
    let w = 0;
    while (w < a.length && (a[w] & b.tight[w] & ~tight[w]) === 0) w++;
    if (w === a.length && others[i] !== b) return false;
  }
  return true;
}

/** The edges of what lies where the constraint is at least 0. A new one is where the plane passes between two neighbours.
 * Those share at least `fewest` constraints, and no third edge lies on all that they share. */
function cut(edges: Edge[], constraint: number, fewest: number, budget: Budget): Edge[] {
  const kept = edges.filter(({ value }) => value >= 0);
  const inside = kept.filter(({ value }) => value > 0).length;
  for (const outer of kept.length < edges.length ? edges : []) {
    if (outer.value >= 0) continue;
    budget.spend(1 + ((inside * edges.length) >> 2));
    const near =
      inside > 0 ? edges.filter((edge) => edge !== outer && sharesAtLeast(edge.tight, outer.tight, fewest)) : [];
    for (const inner of near) {
      if (inner.value <= 0 || !areNeighbours(outer, inner, near)) continue;
      kept.push({
        vector: crossing(outer, inner),
        tight: outer.tight.map((bits, w) => bits & inner.tight[w]),
        value: 0,
      });
    }
  }
  for (const edge of kept) if (edge.value === 0) markTight(edge, constraint);
  return kept;
}

/** Whether `form ≥ 0` on the cone with these generators. */
export function isSignedOn(form: Vector, { lines, rays }: Cone): boolean {
  return lines.every((line) => dot(form, line) === 0n) && rays.every((ray) => dot(form, ray) >= 0n);
}
