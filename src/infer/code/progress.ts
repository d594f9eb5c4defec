import { mentions } from '../../arith/algebra/subterms.js';
import { constant, constantOf, max, minus, ONE, plus, quot } from '../../kernel/terms/arithmetic.js';
import { atLeast, conditional } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { ZERO } from '../../kernel/terms/types.js';
import { monomials } from '../../search/terms/parts.js';
import { type Distance, isLinear, plainDistance } from './distances.js';
import { atLimit, type Rounds, remainders, roundsLeft, type Step, stalls, towardZero } from './rounds.js';
import { atArguments, hasUnnamed } from './terms.js';

/**
 * Of the distances that a recursive function tests, finds those that its calls shorten. In
 * `if i < n then f (i + 2) n` the call takes 2 from `n - i`, so that counts the rounds, and `i - n + 1` does not.
 */

/** What the code of one function says of its integers. */
export interface Recursion {
  parameters: Term[];
  /** Those that its tests give, and those that it has from its callees. */
  tested: Distance[];
  distances: Distance[];
  calls: Step[];
  /** The names that it binds. */
  bound: ReadonlySet<string>;
}

interface Shrinking {
  distances: Distance[];
  /** Whether an integer argument decides how long the recursion goes on. */
  steers?: boolean;
}

interface Progress extends Shrinking {
  /** Whether it multiplies or divides an integer that it tests. */
  scales: boolean;
}

/** A tested distance, if the recursive calls may shorten it. One that shrinks by 2 at a time is rounded up. */
function shrinking(distance: Distance, owner: Recursion, fields: ReadonlySet<string>): Shrinking {
  const { term, isPrecondition } = distance;
  const { parameters, calls } = owner;
  // No term names a record's field, so a loop that tests one depends on integers inside data.
  if (calls.length > 0 && mentions(term, ({ label }) => fields.has(label)))
    return { distances: [{ ...distance, isPrecondition: false, isPassed: true }] };
  const differences = calls.map(({ args }) => minus(atArguments(term, parameters, args), term));
  const changes = differences.map(constantOf);
  const steps = changes.flatMap((change) => (change && change.sign < 0 ? [change.negated()] : []));
  const last = parameters.findLast((parameter) => mentions(term, (v) => v === parameter));
  const growsWithLast = monomials(term).some(([monomial, n]) => n.sign > 0 && mentions(monomial, (v) => v === last));
  const isUnclear = changes.includes(undefined) && (!isPrecondition || growsWithLast);
  const opposes = isPrecondition && !growsWithLast && changes.some((change) => !change || change.sign > 0);
  // A range that is walked from either end closes the gap on both sides.
  if (
    isPrecondition &&
    steps.length > 0 &&
    changes.some((change) => change?.sign === 1) &&
    !changes.includes(undefined)
  )
    return { distances: [{ ...distance, isPrecondition: false }, ...(opposes ? [] : [distance])] };
  if (opposes || (steps.length === 0 && !isUnclear)) return { distances: [] };
  const steers = steps.length > 0 || !mentions(term, (v) => !parameters.includes(v));
  const isOuter = (v: Term): boolean => parameters.includes(v) || (!hasUnnamed(v) && !owner.bound.has(v.label));
  // A step that is itself a variable must be positive for the recursion to end.
  const strides = differences
    .filter((change) => !isPrecondition && !change.ground && isLinear(change) && !mentions(change, (v) => !isOuter(v)))
    .map((change) => ({ ...distance, term: minus(minus(ZERO, change), ONE), isPrecondition: true }));
  // If it is also tested, its sign says which end the recursion heads for.
  const directed = strides
    .filter((stride) => owner.tested.some((other) => constantOf(minus(other.term, stride.term))))
    .map((stride) => ({ ...distance, term: conditional(atLeast(stride.term, ZERO), max(ZERO, term), ZERO) }));
  // One stride for all calls divides the distance.
  const [change] = differences;
  const isSteady = strides.length === calls.length && new Set(differences).size === 1 && directed.length === 0;
  const isFixed = isSteady && calls.every(({ args }) => atArguments(change, parameters, args) === change);
  const divided = isFixed ? [{ ...distance, term: quot(minus(minus(term, change), ONE), minus(ZERO, change)) }] : [];
  if (isPrecondition || isUnclear) return { distances: [distance, ...strides, ...directed, ...divided], steers };
  const least = steps.reduce((a, b) => (a.compare(b) < 0 ? a : b));
  return { distances: [{ ...distance, term: plus(term, constant(least.minus(Rational.one))) }], steers };
}

/** `steps` are the recursive calls, with each argument at its least. `fields` name the fields of records. */
export function progressOf(owner: Recursion, steps: Step[], fields: ReadonlySet<string>): Progress {
  const { tested, parameters } = owner;
  let [scales, steers] = [false, false];
  const ofRounds = ({ counts, needs }: Rounds = { counts: [], needs: [] }): Distance[] => [
    ...counts.map(plainDistance),
    ...needs.map((term) => ({ ...plainDistance(term), isPrecondition: true })),
  ];
  const found = tested.flatMap((distance): Distance[] => {
    const shortened = shrinking(distance, owner, fields);
    steers ||= shortened.steers === true;
    const goesOn = distance.isExit && (shortened.distances.length > 0 || !distance.isPrecondition);
    const rounds = goesOn ? roundsLeft(distance.term, parameters, steps) : undefined;
    scales ||= rounds !== undefined;
    const linear = shortened.distances.filter(
      (each) => !rounds?.needs.length || each.isPrecondition === distance.isPrecondition,
    );
    const signless = rounds && distance.isPrecondition ? towardZero(distance.term, parameters, steps) : [];
    return [...linear, ...ofRounds(rounds), ...signless.map(plainDistance)];
  });
  found.push(...ofRounds(remainders(parameters, steps)));
  found.push(...stalls(parameters, steps).map(plainDistance));
  // What a callee costs at a counter is at most what it costs at the counter's limit.
  for (const passed of owner.distances.filter(({ term }) => term.kind === 'log2' || term.kind === 'sqrt'))
    for (const { term } of found.filter(({ isExit }) => isExit))
      found.push(...atLimit(passed.term, term, parameters).map(plainDistance));
  return { distances: found, scales, steers };
}
