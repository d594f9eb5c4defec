import { floor } from '../../arith/algebra/integers.js';
import { contains, mentions } from '../../arith/algebra/subterms.js';
import {
  abs,
  clog2,
  constant,
  constantOf,
  integer,
  log2,
  max,
  min,
  minus,
  ONE,
  plus,
  power,
  scaled,
  sqrt,
  times,
} from '../../kernel/terms/arithmetic.js';
import { above, atLeast, conditional, equal, not } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { INT, ZERO } from '../../kernel/terms/types.js';
import { monomials, replaced } from '../../search/terms/parts.js';
import { atArguments, hasUnnamed } from './terms.js';

/**
 * Proposes terms for how many rounds a recursion on integers has left, where that is not linear. A call that takes `x` to
 * at most `r * x + b` has a fixed point, and multiplies the distance from it by `r`. So the logarithm of that distance
 * counts the rounds: `f ((n + 2) / 3)` has the fixed point 1, and gives `log2 (n - 1)`. The linear program then finds the
 * coefficient, and so the base. These are only guesses, so they may ignore negative numbers.
 */

/** A recursive call, with the last test on the way to it. */
export interface Step {
  args: Term[];
  test: Term;
}

export interface Rounds {
  counts: Term[];
  /** What must be at least 0 for the calls to make progress. */
  needs: Term[];
}

/** How the calls change a quantity: its distance from `fixedPoint` is multiplied by `ratio`, or by something further from 1. */
interface Scaling {
  ratio: Rational;
  fixedPoint: Term;
  /** The variables that it is multiplied or divided by, which are taken to be at least 2. */
  factors: Term[];
}

const TWO = Rational.of(2n);
const HALF = Rational.of(1n, 2n);

export function isCurved(term: Term): boolean {
  return contains(term, ({ kind }) => kind === 'log2' || kind === 'clog2' || kind === 'sqrt');
}

export function isByStride({ kind, terms }: Term): boolean {
  return kind === 'quot' && !terms[1].ground;
}

/** Whether a distance is one of those below, and not a linear one or the flag of a boolean. */
export function countsRounds(term: Term): boolean {
  return isCurved(term) || isByStride(term) || (term.kind === 'if' && term.terms[0].kind !== 'variable');
}

const flagOf = (test: Term): Term => conditional(test, ONE, ZERO);
const bitsOf = (n: Term): Term => clog2(plus(n, ONE));
const coefficientOf = (term: Term, monomial: Term): Rational =>
  monomials(term).find(([each]) => each === monomial)?.[1] ?? Rational.zero;

/** A bound on `term`, from above or from below, with no rounding in it. Variable factors and divisors go into `factors`. */
function unrounded(term: Term, isUpper: boolean, scales: Term, factors: Term[]): Term {
  const parts = monomials(term).map(([monomial, n]) => {
    const isUp = isUpper === n.sign > 0;
    const [a, b] = monomial.terms;
    if (monomial.kind === 'times' && monomial.terms.length === 2 && monomial.terms.includes(scales) && !isUp) {
      factors.push(a === scales ? b : a);
      return scaled(scales, n.times(TWO));
    }
    const divisor = monomial.kind === 'quot' ? (constantOf(b) ?? (isUp ? TWO : undefined)) : undefined;
    if (!divisor || divisor.sign <= 0) return scaled(monomial, n);
    if (!constantOf(b)) factors.push(b);
    const lost = isUp ? ZERO : constant(divisor.minus(Rational.one));
    return scaled(minus(unrounded(a, isUp, scales, factors), lost), n.over(divisor));
  });
  return plus(...parts);
}

/** Of the calls that scale `quantity` down, or up, the slowest ratio and the furthest fixed point. */
function scalingOf(
  quantity: Term,
  parameters: readonly Term[],
  steps: readonly Step[],
  isDown: boolean,
): Scaling | undefined {
  const [[first, size]] = monomials(quantity);
  const direction = isDown ? 1 : -1;
  const found = steps.flatMap(({ args }) => {
    const factors: Term[] = [];
    const after = unrounded(atArguments(quantity, parameters, args), isDown, quantity, factors);
    const ratio = coefficientOf(after, first).over(size);
    const offset = constantOf(minus(after, scaled(quantity, ratio)));
    if (!offset || ratio.sign <= 0 || ratio.compare(Rational.one) !== -direction || factors.some(hasUnnamed)) return [];
    const fixedPoint = -floor(offset.over(ratio.minus(Rational.one)));
    return [{ ratio, fixedPoint, factors }];
  });
  if (found.length === 0) return undefined;
  return {
    ratio: found.map(({ ratio }) => ratio).reduce((a, b) => (a.compare(b) === direction ? a : b)),
    fixedPoint: found.map(({ fixedPoint }) => integer(fixedPoint)).reduce((a, b) => max(a, b)),
    factors: found.flatMap(({ factors }) => factors),
  };
}

const atLeastTwo = ({ factors }: Scaling): Term[] => factors.map((factor) => minus(factor, constant(TWO)));

/** Where the distance itself shrinks. `clog2` of each size is in the template anyway, and counts most halvings exactly. */
function shrinkings(distance: Term, parameters: readonly Term[], steps: readonly Step[]): Rounds | undefined {
  const varying = minus(distance, constant(coefficientOf(distance, ONE)));
  const scaling = scalingOf(varying, parameters, steps, true);
  if (!scaling) return undefined;
  const size = minus(varying, scaling.fixedPoint);
  const needs = atLeastTwo(scaling);
  if (!scaling.ratio.equals(HALF)) return { counts: [log2(size), flagOf(atLeast(distance, ONE))], needs };
  const stopsEarly = constantOf(minus(size, distance))?.sign === 1;
  const isReal = (stopsEarly && steps.length === 1) || stalls(parameters, steps).length > 0;
  // Three calls on halves make 3 ^ clog2 n leaves, less what the levels above them cost.
  const leaves = steps.length === 3 ? [power(integer(steps.length), clog2(plus(distance, ONE)))] : [];
  const above = leaves.flatMap((count) => [minus(count, ONE), minus(count, plus(distance, ONE))]);
  return { counts: [...(isReal ? [log2(size)] : []), ...above], needs };
}

/** Where only 0 ends the recursion, and each call divides. That rounds toward 0, so a negative number gets there too. */
export function towardZero(n: Term, parameters: readonly Term[], steps: readonly Step[]): Term[] {
  const divisors = steps.map(({ args }) => {
    const { kind, terms } = atArguments(n, parameters, args);
    return kind === 'quot' && terms[0] === n ? constantOf(terms[1]) : undefined;
  });
  if (n.kind === 'sum' || steps.length === 0 || !divisors.every((k) => k && k.compare(TWO) >= 0)) return [];
  return divisors.some((k) => k?.equals(TWO)) ? [bitsOf(abs(n))] : [log2(abs(n)), flagOf(not(equal(n, ZERO)))];
}

/** Where a parameter grows toward a limit. With `w < n` and the step `2 * w`, that gives `clog2 n + 1 - clog2 (w + 1)`. */
function growths(distance: Term, parameters: readonly Term[], steps: readonly Step[]): Rounds | undefined {
  for (const x of parameters.filter((each) => each.sort === INT && coefficientOf(distance, each).sign < 0)) {
    const scaling = scalingOf(x, parameters, steps, false);
    const limit = minus(replaced(distance, new Map([[x, ZERO]])), scaling?.fixedPoint ?? ZERO);
    if (!scaling || limit.sort !== INT) continue;
    const size = minus(x, scaling.fixedPoint);
    const counts = scaling.ratio.equals(TWO)
      ? [minus(plus(clog2(limit), ONE), bitsOf(size))]
      : [minus(log2(minus(limit, ONE)), log2(size)), flagOf(atLeast(distance, ONE))];
    return { counts, needs: [minus(size, ONE), ...atLeastTwo(scaling)] };
  }
  return undefined;
}

/**
 * Where a call passes on `a mod b` and `b`. That at least halves the greater of the two, though only its part up to twice
 * the other has to be paid for. If it is the smaller, the round only swaps them.
 */
export function remainders(parameters: readonly Term[], steps: readonly Step[]): Rounds | undefined {
  const isOfParameters = ({ kind, terms }: Term): boolean =>
    kind === 'rem' && terms.every((x) => isPartOf(x, parameters));
  const passed = steps.flatMap(({ args }) => args.flatMap((arg) => (arg.kind === 'tuple' ? arg.terms : [arg])));
  const [a, b] = passed.find(isOfParameters)?.terms ?? [];
  const isMoved = ({ args }: Step): boolean => atArguments(b, parameters, args) !== b;
  if (!a || !passed.includes(b) || !steps.some(isMoved)) return undefined;
  const counts = [bitsOf(min(a, plus(b, b))), bitsOf(min(b, plus(a, a))), flagOf(above(b, a))];
  return { counts, needs: [a, b] };
}

function isPartOf(term: Term, parameters: readonly Term[]): boolean {
  return term.kind === 'project' ? isPartOf(term.terms[0], parameters) : parameters.includes(term);
}

/** For a function that goes on while `distance` is positive. */
export function roundsLeft(distance: Term, parameters: readonly Term[], steps: readonly Step[]): Rounds | undefined {
  if (distance.ground || hasUnnamed(distance)) return undefined;
  const root = monomials(distance).find(([{ kind }]) => kind === 'sqrt')?.[0];
  if (root) {
    const divided = shrinkings(root.terms[0], parameters, steps);
    return divided && { ...divided, counts: [log2(root.terms[0])] };
  }
  return shrinkings(distance, parameters, steps) ?? growths(distance, parameters, steps);
}

/**
 * Some calls only prepare for the next: they swap arguments, or make a number even that another call halves. For each,
 * a term that is 1 where its test holds. That pays for the call if the test then fails.
 */
export function stalls(parameters: readonly Term[], steps: readonly Step[]): Term[] {
  const divides = ({ args }: Step): boolean => args.some((arg) => contains(arg, ({ kind }) => kind === 'quot'));
  const swaps = ({ args }: Step): boolean =>
    args.every((arg) => parameters.includes(arg)) && args.some((arg, i) => arg !== parameters[i]);
  const isByRemainder = (step: Step): boolean =>
    contains(step.test, ({ kind, terms }) => kind === 'rem' && terms[1].ground) &&
    !divides(step) &&
    steps.some(divides);
  return steps
    .filter((step) => swaps(step) || isByRemainder(step))
    .filter(({ test }) => !test.ground && !mentions(test, (v) => !parameters.includes(v)))
    .map(({ test }) => flagOf(test));
}

/** A linear stand-in for a distance that is not linear: `n - d * d + 1` and `n / d - d + 1` give `sqrt n - d + 1`. */
export function rootsLeft(distance: Term, isLinear: (term: Term) => boolean): Term | undefined {
  for (const [monomial, n] of monomials(distance)) {
    const [a, d] = monomial.terms;
    if (monomial.kind === 'quot' && n.equals(Rational.one) && isLinear(a) && isLinear(d) && !d.ground)
      return constantOf(plus(minus(distance, monomial), d)) && plus(minus(sqrt(a), d), ONE);
    if (monomial.kind !== 'times' || monomial.terms.length !== 2 || a !== d || !n.equals(Rational.minusOne)) continue;
    const side = minus(d, constant(coefficientOf(distance, d).times(HALF)));
    const limit = minus(plus(distance, times(side, side)), ONE);
    if (limit.sort === INT && isLinear(limit) && isLinear(d)) return plus(minus(sqrt(limit), side), ONE);
  }
  return undefined;
}

/** `term` with the last value of a parameter that counts up while `distance` is positive, if it mentions that. */
export function atLimit(term: Term, distance: Term, parameters: readonly Term[]): Term[] {
  const counters = parameters.filter(
    (x) => coefficientOf(distance, x).equals(Rational.minusOne) && mentions(term, (v) => v === x),
  );
  return distance.sort === INT
    ? counters.map((x) => replaced(term, new Map([[x, minus(plus(distance, x), ONE)]])))
    : [];
}
