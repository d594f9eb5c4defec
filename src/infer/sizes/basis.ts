import { contains } from '../../arith/algebra/subterms.js';
import { isCurve } from '../../arith/coefficients/curves.js';
import {
  abs,
  clog2,
  constantOf,
  integer,
  log2,
  max,
  min,
  minus,
  ONE,
  plus,
  power,
  sqrt,
  times,
} from '../../kernel/terms/arithmetic.js';
import type { Term } from '../../kernel/terms/node.js';
import { INT, ZERO } from '../../kernel/terms/types.js';
import { isByStride } from '../code/rounds.js';
import { COUNT, flag, INTEGER, LOGARITHM, productOf, type Size, type Traits } from './size.js';

/** The terms that a template combines. Each is at least 0, so any combination with no negative coefficient is too. */

/** How fast a template may grow. */
export interface Growth {
  degree: number;
  /** Products up to this degree also appear times a logarithm; with -1, none does. */
  logDegree: number;
  /** The largest base of an exponential; with 1, there is none. */
  base: number;
  /** Whether the logarithm of two sizes together appears too, as for a loop that moves one into the other. */
  hasLogsOfSums?: boolean;
  /** Whether squares of logarithms do, as for a recursion that halves and has a logarithm to pay at each level. */
  hasSquaredLogs?: boolean;
  /** Whether even the logarithms that count a loop's rounds are left out. */
  isConstant?: boolean;
}

/** No degree is added whose products would make a template longer than this. */
const MOST_PRODUCTS = 160;
const MOST_IN_MINIMA = 3;
const EXPONENTIAL_RANK = 20;
const ROOT: Traits = { ...LOGARITHM, rank: 0.625 };
/** Such as `3 ^ clog2 n`, which is about `n ^ 1.58`. */
const BETWEEN_DEGREES: Traits = { ...COUNT, rank: 1.875, isLinearOnly: true };

export const CONSTANT: Size = { term: ONE, kind: 'flag', degree: 0, rank: 0, weight: 1, least: 1 };

/**
 * `sizes`, and the products of those that `multiplies` allows, up to `degree`. A size that is repeated counts down, as
 * in n (n - 1) (n - 2): such products are never negative, and walks over pairs or triples cost exactly that.
 */
export function productsOf(sizes: readonly Size[], degree: number, multiplies = isMajor): Size[] {
  const factors = sizes.filter(
    (size) => size.degree > 0 && size.kind !== 'ghost' && multiplies(size) && !size.isLinearOnly,
  );
  const all = [...sizes];
  let layer = factors.map((size, last) => ({ size, last, repeats: 1 }));
  while (layer.length > 0) {
    layer = layer.flatMap(({ size, last, repeats }) =>
      factors.flatMap((factor, i) => {
        if (i < last || size.degree + factor.degree > degree) return [];
        const earlier = i === last ? repeats : 0;
        const next = factor.term.sort === INT ? minus(factor.term, integer(earlier)) : factor.term;
        return [{ size: productOf(size, factor, times(size.term, next)), last: i, repeats: earlier + 1 }];
      }),
    );
    if (all.length + layer.length > MOST_PRODUCTS) break;
    all.push(...layer.map(({ size }) => size));
  }
  return all;
}

export function isMajor({ kind }: Size): boolean {
  return kind === 'count' || kind === 'integer';
}

/** The smaller of each two of a few sizes, for a walk that stops at the end of either. */
export function minimaOf(sizes: readonly Size[]): Size[] {
  const linear = sizes.filter((size) => isMajor(size) && size.rank < 2);
  if (linear.length > MOST_IN_MINIMA) return [];
  return linear.flatMap((a, i) =>
    linear.slice(i + 1).map((b) => ({ ...COUNT, term: min(a.term, b.term), weight: 0.6, isLinearOnly: true })),
  );
}

/** One less than a count, for a walk that stops at the last element or looks at neighbours. */
export function allButOne(size: Size): Size {
  return { ...size, term: max(ZERO, minus(size.term, ONE)), least: -0.9, isLinearOnly: true };
}

/** Whether a count is above 0, for a walk that takes one step if it can. */
export function atMostOne(size: Size, weight: number): Size {
  return { ...CONSTANT, term: min(ONE, size.term), weight, isLinearOnly: true };
}

/** An integer without its `max 0`, for functions that are constant below 0 anyway. */
function bare({ term }: Size): Term {
  return term.kind === 'max' ? term.terms[1] : term;
}

/** The size that a distance of `code/distances.ts` stands for. `isSigned` says that a precondition keeps it at least 0. */
export function sizeOfDistance(distance: Term, isSigned: boolean): Size {
  const has = (...kinds: string[]): boolean => contains(distance, ({ kind }) => kinds.includes(kind));
  if (distance.kind === 'if') return { ...(has('max') ? { ...INTEGER, isLinearOnly: true } : flag(1)), term: distance };
  const term = isSigned || isCurve(distance) || distance.kind === 'abs' ? distance : max(ZERO, distance);
  // `3 ^ clog2 n` is at least 1, and at least n.
  if (has('power')) return { ...BETWEEN_DEGREES, term: distance };
  if (isByStride(distance)) return { ...INTEGER, term, weight: 0.5, isLinearOnly: true };
  const traits = has('sqrt') ? ROOT : has('log2', 'clog2') ? LOGARITHM : INTEGER;
  // Where the sign is known anyway, the bound reads better without `abs`.
  return { ...traits, term, weight: traits.weight * (has('abs') ? (has('log2') ? 1.05 : 1.15) : 1) };
}

export type Curve = 'clog2' | 'log2' | 'sqrt';

/** The curves that callees have in their bounds, and whether some is taken of an `abs`. */
export interface Curves {
  curves: readonly Curve[];
  ignoresSign: boolean;
}

/** What a callee may cost at the integer `value`. */
export function curvesAt(value: Term, { curves, ignoresSign }: Curves): Size[] {
  const n = ignoresSign ? abs(value) : value;
  const terms = { clog2: clog2(plus(n, ONE)), log2: log2(n), sqrt: sqrt(n) };
  return curves.map((curve) => ({ ...(curve === 'sqrt' ? ROOT : LOGARITHM), term: terms[curve], isLinearOnly: true }));
}

/** The same for each of `sizes`. Their plain `clog2` is in the basis anyway. */
export function curvesOf(sizes: readonly Size[], { curves, ignoresSign }: Curves): Size[] {
  const whole = sizes.filter((size) => isMajor(size) && size.degree === 1 && size.term.sort === INT);
  const real = curves.filter((curve) => curve !== 'clog2' || ignoresSign);
  return whole.flatMap((size) =>
    curvesAt(bare(size), { curves: real, ignoresSign: ignoresSign && size.kind === 'integer' }),
  );
}

/** Whether it counts the rounds of a recursion, and grows more slowly than a size does. */
function isSlow({ rank, degree, kind, term }: Size): boolean {
  return degree === 0 && kind !== 'ghost' && (rank > 0 || term.kind === 'if');
}

export function logarithmsOf(size: Size): Size[] {
  const above = { ...LOGARITHM, term: clog2(plus(bare(size), ONE)), weight: 1.1 };
  return size.kind === 'integer' ? [above] : [{ ...LOGARITHM, term: clog2(size.term) }, above];
}

function logarithmsOfSums(sizes: readonly Size[]): Size[] {
  const linear = sizes.filter(({ rank }) => rank < 2);
  return (linear.length > MOST_IN_MINIMA ? [] : linear).flatMap((a, i) =>
    linear.slice(i + 1).map((b) => ({ ...LOGARITHM, weight: 3, term: clog2(plus(a.term, b.term, ONE)) })),
  );
}

function squaredLogarithms(whole: readonly Size[], slow: readonly Size[]): Size[] {
  const logarithms = whole.slice(0, MOST_IN_MINIMA).flatMap((size) => logarithmsOf(size).slice(-1));
  const rounds = slow.filter(({ rank }) => rank === LOGARITHM.rank).slice(0, 2);
  return logarithms.flatMap((a) => (rounds.length > 0 ? rounds : [a]).map((b) => productOf(a, b)));
}

/** Two calls on halves have a logarithm to spare if they are charged this much, as in building a heap. */
function lessItsLogarithm(size: Size): Size {
  return { ...size, term: minus(size.term, clog2(plus(bare(size), ONE))), weight: size.weight * 1.01 };
}

export function exponentialsOf(size: Size, largest: number): Size[] {
  return Array.from({ length: size.term.sort === INT ? largest - 1 : 0 }, (_, i) => {
    const term = minus(power(integer(i + 2), bare(size)), ONE);
    return { ...COUNT, term, rank: EXPONENTIAL_RANK * (i + 2), weight: size.weight };
  });
}

/** For a recursion that branches on which of its arguments to shorten. */
function sumOf(sizes: readonly Size[]): Size[] {
  // Tests on one integer give sizes that differ by constants, and adding those would square the bound.
  const apart = sizes.filter((a) => !sizes.some((b) => constantOf(minus(bare(b), bare(a)))?.sign === 1));
  return apart.length < 2 ? [] : [{ ...COUNT, term: plus(...apart.map(({ term }) => term)), weight: 100 }];
}

/** All that a template over `sizes` combines. No product has more than one ghost, so callers' problems stay linear. */
export function basisOf(
  sizes: readonly Size[],
  { degree, logDegree, base, hasLogsOfSums, hasSquaredLogs, isConstant }: Growth,
  multiplies = isMajor,
): Size[] {
  const ghosts = sizes.filter(({ kind }) => kind === 'ghost');
  const plain = sizes.filter(
    (size) => size.kind !== 'ghost' && size.degree <= degree && (!isConstant || size.rank === 0),
  );
  const products = [CONSTANT, ...productsOf(plain, degree, multiplies)];
  const factors = products.filter((size) => size === CONSTANT || size.degree > 0);
  const whole = plain.filter(
    (size) => size.degree === 1 && size.term.sort === INT && multiplies(size) && !size.isLinearOnly,
  );
  const scaled = (by: Size[], most: (size: Size) => number): Size[] =>
    by.flatMap((size) =>
      factors.filter((factor) => factor.degree <= most(size)).map((factor) => productOf(factor, size)),
    );
  const slow = plain.filter(isSlow);
  const others = [
    ...scaled(logDegree < 0 ? [] : whole.flatMap(logarithmsOf), () => logDegree),
    ...scaled(logDegree < 1 ? [] : slow.filter(({ rank }) => rank > 0), () => logDegree).filter(
      (size) => size.degree > 0,
    ),
    ...scaled(hasSquaredLogs ? squaredLogarithms(whole, slow) : [], () => logDegree),
    ...(hasSquaredLogs && whole.length < MOST_IN_MINIMA ? whole.map(lessItsLogarithm) : []),
    ...scaled(hasLogsOfSums ? logarithmsOfSums(whole) : [], () => logDegree),
    ...scaled(
      [...whole, ...sumOf(whole)].flatMap((size) => exponentialsOf(size, base)),
      () => degree,
    ),
  ];
  const withGhosts = ghosts.flatMap((ghost) =>
    (ghost.degree === 0 ? [...others, ...slow] : ghost.degree <= logDegree ? whole.flatMap(logarithmsOf) : []).map(
      (other) => productOf(other, ghost),
    ),
  );
  return [...products, ...others, ...scaled(ghosts, (ghost) => degree - ghost.degree), ...withGhosts];
}
