import { Budget, withinLimits } from '../../arith/algebra/budget.js';
import { magnitude } from '../../arith/algebra/integers.js';
import { type Cone, cancelled, dot, dual, isSignedOn, negated, reduced, unit, type Vector } from './cone.js';

/**
 * Finds linear invariants of relations that are defined by Horn clauses, one for each path through a function.
 * Candidates are the facets of the convex hull of a few unrollings, and those that the clauses do not preserve are
 * dropped, as in Houdini. The clauses of `append` give `len result = len a + len b`. The first coordinate of every
 * vector is the constant 1.
 */

/** What a function relates: after the constant come its inputs, then its outputs. */
export interface Relation {
  inputs: number;
  dimension: number;
  /** Forms that are at least 0 whatever the function does. */
  given: Vector[];
  /** The coordinates that are of use only in constant bounds, and in upper bounds of outputs by inputs. */
  minor: number[];
  /** Whether no input is a product of others. */
  isLinear: boolean;
  /** Whether anything but its own clauses draws on it. */
  isUsed: boolean;
  /** Whether its inputs are logarithms. Only upper bounds by those are wanted then, and a base takes large coefficients. */
  isLogarithmic?: boolean;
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
  /** Whether some coordinate is a product or a power, which may depend on the others in a way that it does not show. */
  isCurved?: boolean;
}

/** The constraints on a relation's outputs that its clauses preserve. */
export interface Invariant extends Cone {
  /** The outputs that a few unrollings make as large as one likes for fixed inputs. No function of those bounds them. */
  free?: number[];
}

/** So many rounds of unrolling are enough to see the shape of most relations. */
const ROUNDS = 3;
const MOST_ROUNDS = 12;
/** A facet with more terms or larger coefficients than these is an accident of stopping after a few rounds. */
const MOST_TERMS = 5;
const MOST_MIXED_TERMS = 3;
const LARGEST_COEFFICIENT = 12n;

type Constraints = ReadonlyMap<Relation, Cone>;

function hasPoint({ rays }: Cone): boolean {
  return rays.some(([constant]) => constant > 0n);
}

/** The generators of what `clause` concludes from `known`; none if a premise is empty. */
export function image(clause: Clause, known: Constraints, budget: Budget): Cone {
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

export function halves({ lines, rays }: Cone): Vector[] {
  return [...lines, ...lines.map(negated), ...rays];
}

/** The convex hull of what the clauses conclude within a few rounds. */
class Unrolling {
  readonly generators = new Map<Relation, Cone>();
  readonly hulls = new Map<Relation, Cone>();

  /** Clauses with no premise are all taken in. After those, it stops early if the hulls grow too intricate. */
  constructor(clauses: Clause[], budget: Budget) {
    for (const clause of clauses) if (clause.premises.length === 0) this.extend(clause, this.hulls, budget);
    const share = new Budget(budget.remaining >> 2);
    withinLimits(() => {
      for (let round = 1, last = ROUNDS; round <= Math.min(last, MOST_ROUNDS); round++) {
        const before = new Map(this.hulls);
        for (const clause of clauses) if (clause.premises.length > 0) this.extend(clause, before, share);
        const grown = [...this.hulls].filter(([relation, hull]) => hull !== before.get(relation));
        if (grown.length === 0) break;
        if (grown.some(([relation, { lines }]) => lines.length !== before.get(relation)?.lines.length))
          last = Math.max(last, round + 2);
      }
    });
  }

  private extend(clause: Clause, known: Constraints, budget: Budget): void {
    const { relation } = clause.conclusion;
    const found = image(clause, known, budget);
    const hull = this.hulls.get(relation);
    if (!hasPoint(found) || (hull && halves(hull).every((form) => isSignedOn(form, found)))) return;
    const { lines = [], rays = [] } = this.generators.get(relation) ?? {};
    const larger = dual(
      { lines: [...lines, ...found.lines], rays: [...rays, ...found.rays] },
      relation.dimension,
      budget,
    );
    this.generators.set(relation, dual(larger, relation.dimension, budget));
    this.hulls.set(relation, larger);
  }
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
function comparisons({ inputs, dimension, minor }: Relation, points: Cone): Vector[] {
  const columns = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, i) => from + i);
  const [before, after] = [columns(1, inputs + 1), columns(inputs + 1, dimension)];
  const major = (all: number[]): number[] => all.filter((column) => !minor.includes(column));
  const pairs = after.flatMap((output): [number[], number[]][] => [
    [[output], []],
    ...[
      major(before),
      before.filter((column) => minor.includes(column)),
      before,
      ...before.map((input) => [input]),
    ].map((above): [number[], number[]] => [above, [output]]),
  ]);
  return [...pairs, [major(before), major(after)]].flatMap(([above, below]) => {
    const form = (factor: bigint, constant: bigint): Vector =>
      columns(0, dimension).map((i) =>
        i === 0 ? constant : above.includes(i) ? factor : below.includes(i) ? -1n : 0n,
      );
    const factors =
      below.length === 1 && above.length === 1 && !minor.includes(below[0]) && !minor.includes(above[0])
        ? [1n, 2n, 3n]
        : [1n];
    const forms = factors.flatMap((factor) => [-2n, -1n, 0n, 1n].map((constant) => form(factor, constant)));
    const tightest = forms.find((each) => isSignedOn(each, points));
    return tightest ? [tightest] : [];
  });
}

function termsOf(form: Vector): number {
  return form.filter((n, i) => i > 0 && n !== 0n).length;
}

function isUpperBound({ inputs }: Relation, form: Vector): boolean {
  return form.every((n, i) => i === 0 || (i > inputs ? n <= 0n : n >= 0n));
}

function isBoundByLogarithm(relation: Relation, form: Vector): boolean {
  const [inputs, outputs] = [form.slice(1, relation.inputs + 1), form.slice(relation.inputs + 1)];
  const isLogarithm = (n: bigint, i: number): boolean => n > 0n && !relation.minor.includes(i + 1);
  return isUpperBound(relation, form) && inputs.some(isLogarithm) && outputs.filter((n) => n !== 0n).length === 1;
}

function candidatesFor(relation: Relation, hull: Cone, points: Cone): Vector[] {
  const { lines, rays } = solved(hull);
  const isPlain = (form: Vector): boolean =>
    termsOf(form) <= MOST_TERMS && form.every((n, i) => i <= relation.inputs || magnitude(n) <= LARGEST_COEFFICIENT);
  const isMinor = (form: Vector): boolean => relation.minor.some((i) => form[i] !== 0n);
  // Others are mostly tangents to a curve.
  const isSimple = (form: Vector): boolean =>
    !isMinor(form) &&
    termsOf(form) <= MOST_MIXED_TERMS &&
    form.slice(1, relation.inputs + 1).every((n) => magnitude(n) <= 1n);
  const isOfUse = (form: Vector): boolean => termsOf(form) === 1 || isUpperBound(relation, form) || isSimple(form);
  const equalities = halves({ lines, rays: [] }).filter((form) => isOfUse(form) || !isMinor(form));
  // Given `a + b = n`, a lower bound of `a` is an upper bound of `b`.
  const turned = rays.flatMap((form) =>
    lines.flatMap((line) =>
      line.flatMap((n, i) =>
        i > relation.inputs && n !== 0n && form[i] > 0n ? [cancelled(form, line, (v) => v[i])] : [],
      ),
    ),
  );
  if (relation.isLogarithmic)
    return [...comparisons(relation, points), ...halves(hull)].filter((form) => isBoundByLogarithm(relation, form));
  const all = [
    ...equalities,
    ...turned.filter((form) => isPlain(form) && !isMinor(form) && isUpperBound(relation, form)),
    ...[...(relation.isLinear ? comparisons(relation, points) : []), ...rays.filter(isPlain)].filter(isOfUse),
  ];
  const aboutOutputs = all.filter((form) => form.some((n, i) => i > relation.inputs && n !== 0n));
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
export function invariantsOf(relations: Relation[], clauses: Clause[], budget: Budget): Map<Relation, Invariant> {
  const { generators, hulls } = new Unrolling(clauses, budget);
  const known = new Map<Relation, Cone>();
  for (const relation of relations) {
    const [hull, points] = [hulls.get(relation), generators.get(relation)];
    known.set(relation, { lines: [], rays: hull && points ? candidatesFor(relation, hull, points) : [] });
  }
  dropUnpreserved(known, clauses, budget);
  const result = new Map([...known].map(([relation, { rays }]) => [relation, tidied(relation, rays, budget)]));
  const brief = new Map(
    [...result].map(([relation, cone]) => [relation, { lines: [], rays: halves(abridged(relation, cone)) }]),
  );
  const isShorter = [...result].some(
    ([relation, cone]) => halves(cone).length > (brief.get(relation) as Cone).rays.length,
  );
  const isAbridged = isShorter && !dropUnpreserved(brief, clauses, budget);
  const isCurved = clauses.some((clause) => clause.isCurved);
  return new Map(
    [...result].map(([relation, cone]) => [
      relation,
      {
        ...(isAbridged ? abridged(relation, cone) : cone),
        free: isCurved ? [] : freeOutputs(relation, generators.get(relation)),
      },
    ]),
  );
}

function freeOutputs({ inputs }: Relation, points: Cone = { lines: [], rays: [] }): number[] {
  const rays = halves(points);
  // The hull of `y` and `2 * y` is everything, if `y` has either sign.
  if (rays.some((ray) => ray[0] === 0n && ray.some((n, i) => i <= inputs && n < 0n))) return [];
  const upward = rays.filter((ray) => ray.every((n, i) => i > inputs || n === 0n));
  return upward.flatMap((ray) => ray.flatMap((n, i) => (n > 0n ? [i] : [])));
}

/** Without inequalities that, given the equalities, only speak of the inputs; and if it is not used, with upper bounds alone. */
function abridged(relation: Relation, cone: Cone): Cone {
  const { rays } = solved(cone);
  const isKept = (form: Vector, i: number): boolean =>
    rays[i].some((n, column) => column > relation.inputs && n !== 0n) &&
    (relation.isUsed || isUpperBound(relation, form));
  return { ...cone, rays: cone.rays.filter(isKept) };
}

/** Drops inequalities from `known` until the clauses preserve the rest, and says whether it dropped any. */
function dropUnpreserved(known: Map<Relation, Cone>, clauses: Clause[], budget: Budget): boolean {
  let rounds = 0;
  for (let hasShrunk = true; hasShrunk; rounds++) {
    hasShrunk = false;
    for (const clause of clauses) {
      const candidates = known.get(clause.conclusion.relation) as Cone;
      const found = candidates.rays.length > 0 && clause.premises.length > 0 && image(clause, known, budget);
      const kept = found ? candidates.rays.filter((form) => isSignedOn(form, found)) : candidates.rays;
      hasShrunk ||= kept.length < candidates.rays.length;
      candidates.rays = kept;
    }
  }
  return rounds > 1;
}
