import type { Budget } from '../../arith/algebra/budget.js';
import { greatestDivisor } from '../../arith/algebra/integers.js';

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

/** A ray, with a bit for each of the constraints so far that it lies on. */
interface Edge {
  vector: Vector;
  tight: bigint;
}

/** The fewest generators of the cone with these constraints; or the other way round. This is the double description method. */
export function dual({ lines: equalities, rays: inequalities }: Cone, dimension: number, budget: Budget): Cone {
  let lines = Array.from({ length: dimension }, (_, i) => unit(dimension, i));
  let edges: Edge[] = [];
  let bit = 1n;
  for (const [index, row] of [...equalities, ...inequalities].entries()) {
    const form = (vector: Vector): bigint => dot(row, vector);
    const isOneSided = index >= equalities.length;
    const pivot = lines.find((line) => form(line) !== 0n);
    budget.spend(lines.length + edges.length);
    if (pivot) {
      lines = lines.filter((line) => line !== pivot).map((line) => cancelled(line, pivot, form));
      edges = edges.map(({ vector, tight }) => ({ vector: cancelled(vector, pivot, form), tight: tight | bit }));
      if (isOneSided) edges.push({ vector: form(pivot) > 0n ? pivot : negated(pivot), tight: bit - 1n });
    } else {
      edges = cut(edges, form, bit, dimension - lines.length - 2, budget);
    }
    bit <<= 1n;
  }
  return { lines, rays: edges.map(({ vector }) => vector) };
}

/** The bits of `mask` below `end`, in words that need no `bigint` arithmetic. */
function wordsOf(mask: bigint, end: bigint): number[] {
  const words: number[] = [];
  for (let shift = 0n; end >> shift > 0n; shift += 30n) words.push(Number((mask >> shift) & 0x3fffffffn));
  return words;
}

function areNeighbours(masks: number[][], a: number, b: number, fewest: number): boolean {
  const [first, second] = [masks[a], masks[b]];
  let count = 0;
  for (let w = 0; w < first.length; w++) for (let bits = first[w] & second[w]; bits !== 0; bits &= bits - 1) count++;
  if (count < fewest) return false;
  for (let other = 0; other < masks.length; other++) {
    let w = 0;
    while (w < first.length && (first[w] & second[w] & ~masks[other][w]) === 0) w++;
    if (w === first.length && other !== a && other !== b) return false;
  }
  return true;
}

/** The edges of what lies where `form ≥ 0`. A new one is where the plane passes between two neighbours.
 * Those share at least `fewest` constraints, and no third edge lies on all that they share. */
function cut(edges: Edge[], form: (vector: Vector) => bigint, bit: bigint, fewest: number, budget: Budget): Edge[] {
  const values = edges.map(({ vector }) => form(vector));
  const kept = edges.flatMap((edge, i) =>
    values[i] < 0n ? [] : [values[i] > 0n ? edge : { ...edge, tight: edge.tight | bit }],
  );
  const [inside, outside] = [1n, -1n].map((sign) => [...edges.keys()].filter((i) => values[i] * sign > 0n));
  const masks = inside.length > 0 && outside.length > 0 ? edges.map(({ tight }) => wordsOf(tight, bit)) : [];
  for (const outer of outside) {
    budget.spend(1 + ((inside.length * edges.length) >> 2));
    for (const inner of inside) {
      if (!areNeighbours(masks, inner, outer, fewest)) continue;
      const [a, b] = [edges[outer], edges[inner]];
      kept.push({ vector: cancelled(a.vector, b.vector, form), tight: (a.tight & b.tight) | bit });
    }
  }
  return kept;
}

/** Whether `form ≥ 0` on the cone with these generators. */
export function isSignedOn(form: Vector, { lines, rays }: Cone): boolean {
  return lines.every((line) => dot(form, line) === 0n) && rays.every((ray) => dot(form, ray) >= 0n);
}
