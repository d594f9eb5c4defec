import type { Budget } from '../arith/budget.js';
import { magnitude } from '../arith/integers.js';
import { type Cone, cancelled, dot, dual, isSignedOn, negated, reduced, unit, type Vector } from './cone.js';

/** Finds linear invariants of relations that are defined by clauses. The first coordinate of every vector is the constant 1. */

/** What a function relates: after the constant come its inputs, then its outputs. */
export interface Relation {
  inputs: number;
  dimension: number;
  /** Forms that are at least 0 whatever the function does. */
  given: Vector[];
  /** The outputs of which only upper bounds and constant lower bounds are of use. */
  minor: number[];
}

/** A relation at some values, each a form over the coordinates of a clause. */
export interface Instance {
  relation: Relation;
  values: Vector[];
}

/** Wherever each of `facts` is at least 0 and each of `premises` holds, `conclusion` does. */
export interface Clause {
  dimension: number;
  facts: Vector[];
  premises: Instance[];
  conclusion: Instance;
}

/** So many rounds of unrolling are enough to see the shape of most relations. */
const ROUNDS = 3;
const MOST_ROUNDS = 12;
/** A facet with more terms or larger coefficients than these is an accident of stopping after a few rounds. */
const MOST_TERMS = 5;
const LARGEST_COEFFICIENT = 12n;

type Constraints = ReadonlyMap<Relation, Cone>;

function hasPoint({ rays }: Cone): boolean {
  return rays.some(([constant]) => constant > 0n);
}

/** The generators of what `clause` concludes from `known`; none if a premise is empty. */
function image(clause: Clause, known: Constraints, budget: Budget): Cone {
  const { dimension, facts, premises, conclusion } = clause;
  const constraints: Cone = { lines: [], rays: [unit(dimension, 0), ...facts] };
  for (const { relation, values } of premises) {
    const cone = known.get(relation);
    if (!cone) return { lines: [], rays: [] };
    const pulled = (form: Vector): Vector =>
      values[0].map((_, column) =>
        form.reduce((total, n, i) => (n === 0n ? total : total + n * values[i][column]), 0n),
      );
    constraints.lines.push(...cone.lines.map(pulled));
    constraints.rays.push(...cone.rays.map(pulled));
  }
  const points = dual(constraints, dimension, budget);
  const pushed = (vector: Vector): Vector => reduced(conclusion.values.map((value) => dot(value, vector)));
  return hasPoint(points)
    ? { lines: points.lines.map(pushed), rays: points.rays.map(pushed) }
    : { lines: [], rays: [] };
}

function halves({ lines, rays }: Cone): Vector[] {
  return [...lines, ...lines.map(negated), ...rays];
}

/** The convex hull of what the clauses conclude within a few rounds, as generators. */
function unrolled(clauses: Clause[], budget: Budget): { generators: Map<Relation, Cone>; hulls: Map<Relation, Cone> } {
  const generators = new Map<Relation, Cone>();
  const hulls = new Map<Relation, Cone>();
  for (let round = 0, last = ROUNDS; round <= Math.min(last, MOST_ROUNDS); round++) {
    let hasGrown = false;
    for (const clause of clauses.filter(({ premises }) => round === 0 || premises.length > 0)) {
      const { relation } = clause.conclusion;
      const found = image(clause, hulls, budget);
      const hull = hulls.get(relation);
      if (!hasPoint(found) || (hull && halves(hull).every((form) => isSignedOn(form, found)))) continue;
      const { lines = [], rays = [] } = generators.get(relation) ?? {};
      const larger = dual(
        { lines: [...lines, ...found.lines], rays: [...rays, ...found.rays] },
        relation.dimension,
        budget,
      );
      if (larger.lines.length !== hull?.lines.length) last = Math.max(last, round + 1);
      generators.set(relation, dual(larger, relation.dimension, budget));
      hulls.set(relation, larger);
      hasGrown = true;
    }
    if (!hasGrown) break;
  }
  return { generators, hulls };
}

/** The same constraints, with each equality solved for its last coordinate, which then occurs in no other. */
function solved(cone: Cone): Cone {
  let { lines, rays } = cone;
  for (let i = 0; i < lines.length; i++) {
    const pivot = lines[i];
    const column = pivot.findLastIndex((n) => n !== 0n);
    const without = (form: Vector): Vector =>
      form === pivot ? form : cancelled(form, pivot, (vector) => vector[column]);
    [lines, rays] = [lines.map(without), rays.map(without)];
  }
  return { lines, rays };
}

/** Plain comparisons of outputs with inputs, which a hull may imply without having them as facets. */
function comparisons({ inputs, dimension }: Relation, points: Cone): Vector[] {
  const columns = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, i) => from + i);
  const [before, after] = [columns(1, inputs + 1), columns(inputs + 1, dimension)];
  const pairs = after.flatMap((output): [number[], number[]][] => [
    [[output], []],
    ...[before, ...before.map((input) => [input])].map((above): [number[], number[]] => [above, [output]]),
  ]);
  return [...pairs, [before, after]].flatMap(([above, below]) => {
    const form = (constant: bigint): Vector =>
      columns(0, dimension).map((i) =>
        i === 0 ? constant : BigInt(Number(above.includes(i)) - Number(below.includes(i))),
      );
    const constant = [-1n, 0n, 1n].find((candidate) => isSignedOn(form(candidate), points));
    return constant === undefined ? [] : [form(constant)];
  });
}

function termsOf(form: Vector): number {
  return form.filter((n, i) => i > 0 && n !== 0n).length;
}

function candidatesFor(relation: Relation, hull: Cone, points: Cone): Vector[] {
  const { lines, rays } = solved(hull);
  const isPlain = (form: Vector): boolean =>
    termsOf(form) <= MOST_TERMS && form.every((n, i) => i <= relation.inputs || magnitude(n) <= LARGEST_COEFFICIENT);
  const all = halves({ lines, rays: [...comparisons(relation, points), ...rays.filter(isPlain)] });
  const isOfUse = (form: Vector): boolean => termsOf(form) === 1 || relation.minor.every((i) => form[i] <= 0n);
  const aboutOutputs = all.filter((form) => form.some((n, i) => i > relation.inputs && n !== 0n) && isOfUse(form));
  return [...new Map(aboutOutputs.map((form) => [form.join(), form])).values()];
}

/** Pairs up opposite forms as equalities, and leaves out the inequalities that the rest imply, the longest first. */
function tidied({ dimension, given }: Relation, forms: Vector[], budget: Budget): Cone {
  const keys = forms.map((form) => form.join());
  const opposite = (form: Vector): number => keys.indexOf(negated(form).join());
  const lines: Vector[] = [];
  const implies = (rays: Vector[], form: Vector): boolean =>
    isSignedOn(form, dual({ lines, rays: [unit(dimension, 0), ...given, ...rays] }, dimension, budget));
  for (const form of forms.filter((each, i) => opposite(each) > i)) {
    if (!implies([], form) || !implies([], negated(form))) lines.push(form);
  }
  let rays = forms.filter((form) => opposite(form) < 0);
  for (const form of rays.toReversed().sort((a, b) => termsOf(b) - termsOf(a))) {
    const others = rays.filter((other) => other !== form);
    if (implies(others, form)) rays = others;
  }
  return { lines, rays };
}

/**
 * For each relation, constraints on its outputs that the clauses preserve. They are guessed from a few unrollings, and
 * then dropped until those that remain imply themselves.
 */
export function invariantsOf(relations: Relation[], clauses: Clause[], budget: Budget): Map<Relation, Cone> {
  const { generators, hulls } = unrolled(clauses, budget);
  const known = new Map<Relation, Cone>();
  for (const relation of relations) {
    const [hull, points] = [hulls.get(relation), generators.get(relation)];
    known.set(relation, { lines: [], rays: hull && points ? candidatesFor(relation, hull, points) : [] });
  }
  for (let hasShrunk = true; hasShrunk; ) {
    hasShrunk = false;
    for (const clause of clauses) {
      const candidates = known.get(clause.conclusion.relation) as Cone;
      const found = candidates.rays.length > 0 && clause.premises.length > 0 && image(clause, known, budget);
      const kept = found ? candidates.rays.filter((form) => isSignedOn(form, found)) : candidates.rays;
      hasShrunk ||= kept.length < candidates.rays.length;
      candidates.rays = kept;
    }
  }
  return new Map([...known].map(([relation, { rays }]) => [relation, tidied(relation, rays, budget)]));
}
