import type { Budget } from '../../arith/algebra/budget.js';
import { magnitude } from '../../arith/algebra/integers.js';
import { type Cone, dot, dual, isSignedOn, negated, reduced, unit, type Vector } from '../facts/cone.js';
import { type Clause, halves, image, type Relation } from '../facts/invariants.js';

/**
 * Finds a polyhedron around the values that reach each relation of some Horn clauses, by abstract interpretation. The
 * clauses are applied until nothing grows. At the head of a loop the polyhedron is widened, once it has stopped gaining
 * dimensions: it keeps the facets that still hold, and the comparisons of two coordinates, in a ratio that some clause
 * suggests, that still hold or that hold with a constant of some clause. A table that doubles when it is full suggests
 * 2, and so keeps `used <= room` and `room <= 2 * used + 1`.
 */

const MOST_RATIOS = 8;
const LARGEST_FACTOR = 64n;

export type Ratio = readonly [bigint, bigint];

/** The relations in an order in which, but for the `heads` of loops, each comes after those that it draws on. */
export function inOrder(relations: Relation[], clauses: Clause[]): { order: Relation[]; heads: Set<Relation> } {
  const [open, done, heads] = [new Set<Relation>(), new Set<Relation>(), new Set<Relation>()];
  const visit = (relation: Relation): void => {
    if (open.has(relation)) heads.add(relation);
    if (open.has(relation) || done.has(relation)) return;
    open.add(relation);
    for (const { premises, conclusion } of clauses)
      if (premises.some((premise) => premise.relation === relation)) visit(conclusion.relation);
    open.delete(relation);
    done.add(relation);
  };
  for (const { premises, conclusion } of clauses) if (premises.length === 0) visit(conclusion.relation);
  for (const relation of relations) visit(relation);
  return { order: [...done].reverse(), heads };
}

/** The ratios and the constants in what each of `clauses` concludes by itself. */
export function suggestionsOf(clauses: Clause[], budget: Budget): { ratios: Ratio[]; constants: bigint[] } {
  const ratios = new Map<string, Ratio>([['1,1', [1n, 1n]]]);
  const constants = new Set([0n, 1n, -1n]);
  for (const clause of clauses) {
    const points = image({ ...clause, premises: [] }, new Map(), budget);
    const { lines, rays } = dual(points, clause.conclusion.relation.dimension, budget);
    for (const [constant, ...form] of points.rays.length > 0 ? [...lines, ...rays] : []) {
      const factors = reduced(form.filter((n) => n !== 0n).map(magnitude));
      if (factors.length > 2 || factors.some((n) => n > LARGEST_FACTOR)) continue;
      constants.add(constant).add(-constant);
      const [a, b] = factors;
      if (b && ratios.size < MOST_RATIOS) ratios.set(`${a},${b}`, [a, b]).set(`${b},${a}`, [b, a]);
    }
  }
  return { ratios: [...ratios.values()], constants: [...constants].sort((a, b) => Number(a - b)) };
}

/** The least constant with which `form` is at least 0 on `points`, if there is one. */
export function leastConstant(form: Vector, { lines, rays }: Cone): bigint | undefined {
  const direction = form.with(0, 0n);
  if (!isSignedOn(direction, { lines, rays: rays.filter(([scale]) => scale === 0n) })) return undefined;
  const atVertices = rays.flatMap((vertex) => {
    const [owed, [scale]] = [-dot(direction, vertex), vertex];
    return scale === 0n ? [] : [owed / scale + (owed % scale > 0n ? 1n : 0n)];
  });
  return atVertices.sort((a, b) => Number(b - a))[0];
}

function directionsOf(dimension: number, ratios: Ratio[]): Vector[] {
  const columns = Array.from({ length: dimension - 1 }, (_, i) => i + 1);
  return columns.flatMap((i) => [
    unit(dimension, i),
    negated(unit(dimension, i)),
    ...columns.flatMap((j) => (i === j ? [] : ratios.map(([a, b]) => unit(dimension, i).with(i, a).with(j, -b)))),
  ]);
}

/** The constraints of each relation that anything reaches. */
export function reachable(
  relations: Relation[],
  clauses: Clause[],
  { ratios, constants }: ReturnType<typeof suggestionsOf>,
  budget: Budget,
): Map<Relation, Cone> {
  const { order, heads } = inOrder(relations, clauses);
  const known = new Map<Relation, Cone>();
  const widened = ({ dimension, given }: Relation, old: Cone, earlier: Cone, hull: Cone, points: Cone): Cone => {
    if (hull.lines.length < old.lines.length) return hull;
    const compared = directionsOf(dimension, ratios).flatMap((form) => {
      const least = leastConstant(form, points);
      const isStable = least === undefined || least === leastConstant(form, earlier);
      const constant = isStable ? least : constants.find((each) => each >= least);
      return constant === undefined ? [] : [form.with(0, constant)];
    });
    const kept = [...given, ...halves(old), ...compared].filter((form) => isSignedOn(form, points));
    const generators = dual({ lines: hull.lines, rays: [unit(dimension, 0), ...kept] }, dimension, budget);
    return dual(generators, dimension, budget);
  };
  for (let hasGrown = true; hasGrown; ) {
    hasGrown = false;
    for (const relation of order) {
      const { dimension } = relation;
      const old = known.get(relation);
      const images = clauses.flatMap((each) =>
        each.conclusion.relation === relation ? image(each, known, budget) : [],
      );
      const found = { lines: images.flatMap(({ lines }) => lines), rays: images.flatMap(({ rays }) => rays) };
      const holds = (form: Vector): boolean => isSignedOn(form, found);
      if (found.rays.length === 0 || (old && halves(old).every(holds))) continue;
      const isHead = old && heads.has(relation);
      const earlier = isHead ? dual(old, dimension, budget) : { lines: [], rays: [] };
      const points = { lines: [...earlier.lines, ...found.lines], rays: [...earlier.rays, ...found.rays] };
      const hull = dual(points, dimension, budget);
      known.set(relation, isHead ? widened(relation, old, earlier, hull, points) : hull);
      hasGrown = true;
    }
  }
  return known;
}
