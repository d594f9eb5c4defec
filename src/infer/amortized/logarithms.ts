import type { Budget } from '../../arith/algebra/budget.js';
import { addTo, Monomial, replace, type Sum, scale, shifted, sumOf } from '../../arith/algebra/monomials.js';
import { isUnknown } from '../../arith/algebra/unknowns.js';
import type { LogarithmLaws } from '../../arith/coefficients/program.js';
import type { Region } from '../../arith/coefficients/region.js';
import { log2 } from '../../kernel/terms/arithmetic.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { INT } from '../../kernel/terms/types.js';
import { dot, dual, negated, unit } from '../facts/cone.js';
import { vectorsOf } from '../facts/horn-clauses.js';

/**
 * Gives a linear program the laws of the logarithms in a side condition. Each logarithm is an atom, and two laws relate
 * them: `log2 a ≤ log2 b + k` if `a ≤ 2^k * b`, and `log2 a + log2 b + 2 ≤ 2 * log2 c` if `a + b ≤ c`. The second is
 * what pays for a rotation. Their premises are decided at the vertices and rays of the region, and an instance that
 * others imply is left out. For a node with the weights l and r below it, that leaves `log2 l ≤ log2 (l + r)`, the same
 * for r, and the second law.
 */

/** The values of k in the first law, the strongest first. */
const SHIFTS = [-1, 0, 1, 2];

/** A logarithm, and its argument at each generator of the region. */
interface Point {
  logarithm: Sum;
  at: bigint[];
}

function isLogarithm({ kind }: Term): boolean {
  return kind === 'log2' || kind === 'clog2';
}

function combination(constant: number, ...parts: [factor: number, sum: Sum][]): Sum {
  const total = shifted(new Map(), Rational.of(BigInt(constant)));
  for (const [factor, sum] of parts)
    for (const [monomial, n] of sum) addTo(total, monomial, n.times(Rational.of(BigInt(factor))));
  return total;
}

/** The values of each of `sums` at the generators of `region`, all to one scale. */
function atGenerators(region: Region, sums: Sum[], budget: Budget): bigint[][] {
  const monomials = [...new Set([Monomial.one, ...[...sums, ...region.remaining].flatMap((sum) => [...sum.keys()])])];
  const signs = monomials.flatMap((monomial, i) => (region.isSigned(monomial) ? [unit(monomials.length, i)] : []));
  const facts = [...signs, ...vectorsOf(region.remaining, monomials)];
  const { lines, rays } = dual({ lines: [], rays: facts }, monomials.length, budget);
  const generators = [...rays, ...lines, ...lines.map(negated)];
  return vectorsOf(sums, monomials).map((form) => generators.map((generator) => dot(form, generator)));
}

function isBelow(a: Point, b: Point, shift = 0): boolean {
  return a.at.every((n, i) => 2n * n <= b.at[i] << BigInt(shift + 1));
}

/** The least k for which the first law holds. Below 1 a logarithm is 0, so halving may not lower it. */
function leastShift(a: Point, b: Point, one: Point): number {
  const holds = (shift: number): boolean => isBelow(a, b, shift) && (shift >= 0 || isBelow(one, a));
  return SHIFTS.find(holds) ?? Number.POSITIVE_INFINITY;
}

function pairLaws(points: Point[]): Sum[] {
  const shifts = points.map((a) => points.map((b) => leastShift(a, b, points[0])));
  return points.flatMap((a, i) =>
    points.flatMap((b, j) => {
      const shift = shifts[i][j];
      const isImplied = points.some((_, k) => k !== i && k !== j && shifts[i][k] + shifts[k][j] <= shift);
      const isPlain = i === j || (i === 0 && shift === 0) || !Number.isFinite(shift);
      return isImplied || isPlain ? [] : [combination(shift, [1, b.logarithm], [-1, a.logarithm])];
    }),
  );
}

function sumLaws(points: Point[], budget: Budget): Sum[] {
  const large = points.filter((point) => isBelow(points[0], point));
  const above = new Map(large.map((a) => [a, large.filter((b) => b !== a && isBelow(a, b))]));
  const fits = (a: Point, b: Point, c: Point): boolean => c.at.every((n, i) => n >= a.at[i] + b.at[i]);
  budget.spend((large.length ** 3) >> 3);
  return large.flatMap((a, i) =>
    large.slice(i + 1).flatMap((b) => {
      const sums = large.filter((c) => fits(a, b, c));
      const isTight = (c: Point): boolean =>
        !sums.some((other) => above.get(other)?.includes(c)) &&
        !above.get(a)?.some((other) => fits(other, b, c)) &&
        !above.get(b)?.some((other) => fits(a, other, c));
      return sums.filter(isTight).map((c) => combination(-2, [2, c.logarithm], [-1, a.logarithm], [-1, b.logarithm]));
    }),
  );
}

/** That a measure which grows with its first argument does so, for each two of `atoms` that differ only in that. */
function monotonyLaws(region: Region, atoms: Term[], budget: Budget): Sum[] {
  const firsts = atoms.map(({ terms }) => region.reduce(sumOf(terms[0])));
  const points = (atoms.length > 1 ? atGenerators(region, firsts, budget) : []).map((at, i) => ({
    at,
    logarithm: sumOf(atoms[i]),
  }));
  return points.flatMap((a, i) =>
    points.flatMap((b, j) => {
      const differ = i !== j && atoms[i].symbol === atoms[j].symbol && atoms[i].terms[1] === atoms[j].terms[1];
      return differ && isBelow(a, b) ? [combination(0, [1, b.logarithm], [-1, a.logarithm])] : [];
    }),
  );
}

/** `isMonotone` tells the measures of two arguments that grow with the first. */
export function logarithmLaws(isMonotone: (atom: Term) => boolean): LogarithmLaws {
  return (region, given, budget) => lawsFor(region, given, isMonotone, budget);
}

function lawsFor(
  region: Region,
  given: Sum,
  isMonotone: (atom: Term) => boolean,
  budget: Budget,
): ReturnType<LogarithmLaws> {
  const found = [...new Set([...given.keys()].flatMap(({ atoms }) => atoms.filter(isLogarithm)))];
  for (const atom of found) region.declareSigned(atom);
  const args = [...new Set(found.map(({ terms }) => terms[0]))];
  const sums = [shifted(new Map(), Rational.one), ...args.map((argument) => region.reduce(sumOf(argument)))];
  const [ones, ...values] = atGenerators(region, sums, budget);
  const points: Point[] = [{ logarithm: new Map(), at: ones }];
  const roundings: Sum[] = [];
  let goal = given;
  for (const [i, argument] of args.entries()) {
    const atom = log2(argument);
    const point = { logarithm: sumOf(atom), at: values[i] };
    const shiftTo = (other: Point): number => leastShift(point, other, points[0]);
    const twin = points.find((other) => shiftTo(other) + leastShift(other, point, points[0]) === 0);
    const value = twin ? combination(shiftTo(twin), [1, twin.logarithm]) : point.logarithm;
    if (twin) goal = replace(goal, atom, value);
    else points.push(point);
    region.declareSigned(atom);
    for (const ceiling of found.filter(({ kind, terms }) => kind === 'clog2' && terms[0] === argument))
      roundings.push(
        combination(0, [1, sumOf(ceiling)], [-1, value]),
        combination(1, [1, value], [-1, sumOf(ceiling)]),
      );
  }

  const withLogarithms = [...goal.keys()].filter(({ atoms }) => atoms.some(isLogarithm));
  const partsOf = (test: (atom: Term) => boolean, monomials: Monomial[]): Set<Monomial> =>
    new Set(monomials.map(({ atoms }) => Monomial.of(atoms.filter((atom) => test(atom) && !isUnknown(atom)))));
  const grows = ({ atoms }: Monomial): boolean => atoms.some((atom) => atom.sort === INT && !isLogarithm(atom));
  const monotone = [...new Set([...goal.keys()].flatMap(({ atoms }) => atoms.filter(isMonotone)))];
  const pairs = [...pairLaws(points), ...roundings];
  const others = [...sumLaws(points, budget), ...monotonyLaws(region, monotone, budget)];
  // A loop only needs to know that the logarithm which each of its rounds may cost does not grow.
  const laws = [...partsOf((atom) => !isLogarithm(atom), [Monomial.one, ...withLogarithms])]
    .filter((cofactor) => region.isSigned(cofactor))
    .flatMap((cofactor) =>
      (grows(cofactor) ? pairs : [...pairs, ...others]).map((law) => scale(law, Rational.one, cofactor)),
    );
  const factors = partsOf(
    (atom) => isLogarithm(atom) || atom.sort !== INT,
    [Monomial.one, ...[...goal.keys()].filter(grows)],
  );
  const facts = [...factors]
    .filter((factor) => region.isSigned(factor))
    .flatMap((factor) => region.remaining.map((fact) => scale(fact, Rational.one, factor)));
  return { goal, products: [...facts, ...laws] };
}
