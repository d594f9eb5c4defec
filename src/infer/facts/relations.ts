import type { Budget } from '../../arith/algebra/budget.js';
import { subexpressions } from '../../elaborate/children.js';
import { withComponents } from '../../kernel/logic/induction.js';
import { integer, ONE, plus, scaled, times } from '../../kernel/terms/arithmetic.js';
import { and, atLeast, conditional, equal, implies, not, or } from '../../kernel/terms/facts.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { substitute } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { BOOL, FALSE, INT, REAL, TRUE, ZERO } from '../../kernel/terms/types.js';
import { dominates } from '../../search/terms/arrow-types.js';
import { conjuncts } from '../../search/terms/parts.js';
import { isStraight } from '../code/calls.js';
import { countsRounds } from '../code/rounds.js';
import type { Tests } from '../code/tests.js';
import type { ArrowSite } from '../group/arrow-sites.js';
import type { Group } from '../group/group.js';
import { distinct, isOver, mattersTo, readsIntegers, sizesAt } from '../group/in-scope.js';
import {
  allButOne,
  exponentialsOf,
  isMajor,
  logarithmsOf,
  minimaOf,
  productsOf,
  sizeOfDistance,
} from '../sizes/basis.js';
import { GHOST, INTEGER, productOf, type Size } from '../sizes/size.js';
import { dual, isSignedOn, negated, unit, type Vector } from './cone.js';
import type { Invariant, Relation } from './invariants.js';

/** Chooses the sizes that a site's size facts relate, and turns the relation that is found back into a fact. */

/** A site's sizes, and the predicate that stands for the unknown relation between them. */
export interface SizeRelation extends Relation {
  sizes: Size[];
  marker: Measure;
}

export interface SizeFacts {
  fact: Term;
  /** The sizes of the result that the arguments settle, and those that they do not. */
  settled: Set<Term>;
  unsettled: Size[];
  /** The sizes of the result that the arguments put no upper bound on. */
  unbounded: Size[];
  hasUnboundedInteger?: boolean;
  /** The sizes of the result that no richer vocabulary would bound either. */
  free?: Set<Term>;
  /** The sizes of the result that are at least 1. */
  positive: Set<Term>;
}

/** What a size fact may say. */
export interface Vocabulary {
  /** If given, how many elements of a list pass its tests takes part. */
  tests?: Tests;
  /** Whether depths, counts of constructors and integer results take part. */
  isDetailed: boolean;
  /** Of the products of the arguments' sizes. */
  degree: number;
  /** Other functions of them. */
  extra?: 'minima' | 'tails' | 'powers' | 'logarithms';
}

const MOST_SIZES = 24;

export function markerOver(count: number): Measure {
  const parameters = Array.from({ length: count }, (_, i) => variable(`size${i}`, REAL));
  const body = { scrutinee: parameters[0], branches: [] };
  return { name: '%returns', typeParameters: [], parameters, result: BOOL, decreasing: 0, body };
}

/** Whether `term` has an integer of the program outside any measure or `max 0`. */
function hasBareInteger(term: Term): boolean {
  if (term.kind === 'sum' || term.kind === 'times' || term.kind === 'min') return term.terms.some(hasBareInteger);
  return term.sort === INT && !['measure', 'max', 'power', 'if'].includes(term.kind);
}

function integersIn(values: readonly Term[]): Size[] {
  const integers = values.flatMap(withComponents).filter(({ sort }) => sort === INT);
  return integers.map((term) => ({ ...INTEGER, kind: 'value', term }));
}

function isMinor(size: Size): boolean {
  return size.kind !== 'value' && !isMajor(size);
}

/** Minor sizes go last, so that an equality is solved for those. */
function majorFirst(sizes: Size[]): Size[] {
  return distinct(sizes).sort((a, b) => Number(isMinor(a)) - Number(isMinor(b)));
}

export function markedSizes(
  group: Group,
  site: ArrowSite,
  { isDetailed, degree, extra, tests }: Vocabulary,
  known?: SizeFacts,
): SizeRelation | undefined {
  const { values, result, fn } = site;
  const matters = mattersTo(group);
  const isWanted = (size: Size): boolean =>
    isMajor(size) ||
    size.kind === 'ghost' ||
    (isDetailed && !size.isImplied && (group.isUsed || group.isJoint || matters(size)));
  const wanted = (sizes: Size[]): Size[] => sizes.filter(isWanted);
  const growing = site.ghosts.filter((ghost) => group.sizeGhosts.all.has(ghost));
  const ghosts = growing.filter(({ sort }) => sort !== REAL);
  const isUsed = group.isUsed || group.bindings.every(({ bound }) => bound !== fn.bound);
  const hasNumbers = (isDetailed || group.isJoint) && group.usage.integers.includes(group.definitions) && isUsed;
  const numbers = hasNumbers ? integersIn([result]) : [];
  // A callee's copy says what it would say by itself, were it known to be used so.
  const isStraightCopy = group.isJoint && isStraight(subexpressions(fn.bound));
  const isTest = result.sort === BOOL && ((group.isUsed && group.isStraight) || isStraightCopy);
  const truth: Size[] = isTest ? [{ ...INTEGER, kind: 'value', term: conditional(result, ONE, ZERO) }] : [];
  const isLogarithmic = extra === 'logarithms';
  const mayBeSmall = ({ kind, term }: Size): boolean =>
    (kind === 'count' || kind === 'depth' || (kind === 'value' && term.kind !== 'if')) && !known?.settled.has(term);
  const outputs = majorFirst([
    ...truth,
    ...numbers,
    ...wanted(sizesAt(group, [result], [], { ghosts }, () => false)),
  ]).filter((size) => !isLogarithmic || (isUsed && mayBeSmall(size)));
  if (outputs.length === 0) return undefined;

  const distances = group.guards.of(fn.bound).filter(({ term }) => !countsRounds(term));
  const integers = readsIntegers(distances, values);
  const measured = [...ghosts, ...site.ghosts.filter((ghost) => group.streamLengths.has(ghost))];
  const plain = wanted(
    sizesAt(group, values, distances, { integers, ghosts: measured }, (each) => each.isPrecondition),
  );
  const major = plain.filter(isMajor);
  const counts = (tests?.countsOf(fn.bound) ?? [])
    .flatMap(({ list, weight }) => group.pool.weighted(list, [weight]))
    .filter(isOver(values));
  const steps = growing.flatMap((term) => (term.sort === REAL ? [{ ...GHOST, term }] : []));
  const rounds = group.guards.of(fn.bound).filter((each) => countsRounds(each.term) && isOver(values)(each));
  const logarithms = (): Size[] => [
    ...major.filter(({ rank, term }) => rank < 2 && term.sort === INT).flatMap((size) => logarithmsOf(size).slice(-1)),
    ...rounds
      .map(({ term }) => sizeOfDistance(group.pool.derived.withoutFields(term), false))
      .filter(({ degree }) => degree === 0),
  ];
  const inputs = majorFirst(
    isLogarithmic
      ? logarithms()
      : [
          ...productsOf(plain, degree),
          ...counts,
          ...(extra === 'minima' ? minimaOf(major) : []),
          ...(extra === 'tails' || (isStraightCopy && values.at(-1)?.sort === result.sort)
            ? plain
                .filter(({ kind, rank }) => (kind === 'count' || (kind === 'depth' && isStraightCopy)) && rank === 1)
                .map(allButOne)
            : []),
          ...(extra === 'powers' ? major.flatMap((size) => exponentialsOf(size, 2)) : []),
          ...steps.flatMap((step) => [step, ...major.map((size) => productOf(size, step))]),
          ...(numbers.length > 0 && isDetailed ? integersIn(values) : []),
        ],
  );
  const sizes = [...inputs, ...outputs];
  if (isLogarithmic && (inputs.length === 0 || sizes.length > MOST_SIZES)) return undefined;
  if (sizes.length > MOST_SIZES)
    return isDetailed ? markedSizes(group, site, { isDetailed: false, degree, extra, tests }) : undefined;
  const dimension = sizes.length + 1;
  const columns = (test: (size: Size) => boolean): number[] => sizes.flatMap((size, i) => (test(size) ? [i + 1] : []));
  const given = [
    ...columns(({ term }) => !hasBareInteger(term)).map((i) => unit(dimension, i)),
    ...columns(({ kind, term }) => kind === 'flag' || term.kind === 'if').map((i) => unit(dimension, 0).with(i, -1n)),
  ];
  return {
    sizes,
    marker: markerOver(sizes.length),
    inputs: inputs.length,
    dimension,
    given,
    minor: columns(isMinor),
    isLinear: degree === 1,
    isUsed,
    isLogarithmic,
  };
}

/** A fact that counts a boolean result as 1 or 0, as what holds in each case, if that is not plainly so anyway. */
function byTruth(fact: Term, sizes: Size[]): Term[] {
  const test = sizes.find(({ term }) => term.kind === 'if' && !countsRounds(term))?.term.terms[0];
  if (!test) return [fact];
  const isPlain = ({ kind, terms: [sum] }: Term): boolean => kind === 'nonnegative' && dominates(sum, ZERO);
  return [TRUE, FALSE].flatMap((value) => {
    const then = substitute(fact, [test], [value]);
    return isPlain(then) ? [] : [implies(value === TRUE ? test : not(test), then)];
  });
}

/** `fact` without the premises that a function's preconditions meet. Those keep each of `signed` at least 0. */
export function underPreconditions(fact: Term, signed: readonly Term[]): Term {
  const unmet = signed.map((term) => not(atLeast(term, ZERO)));
  const isOpen = (part: Term): boolean => !unmet.includes(part);
  return and(conjuncts(fact).map((each) => (each.kind === 'or' ? or(each.terms.filter(isOpen)) : each)));
}

export function factsFromCone(
  { sizes, inputs, dimension, given, isLogarithmic }: SizeRelation,
  cone: Invariant,
  budget: Budget,
): SizeFacts {
  const termOf = (form: Vector): Term =>
    plus(...form.map((n, i) => times(integer(n), i === 0 ? ONE : sizes[i - 1].term)));
  // A bound by a logarithm reads best with the base in its coefficient: `length r <= 0.302 * log2 n + 1`.
  const boundOf = (form: Vector): Term =>
    isLogarithmic ? scaled(termOf(form), Rational.of(-1n, form.findLast((n) => n < 0n) ?? -1n)) : termOf(form);
  const equalities = cone.lines.map((form) => equal(termOf(form), ZERO));
  const fixed = Array.from({ length: inputs + 1 }, (_, i) => unit(dimension, i));
  const rays = [fixed[0], ...given, ...cone.rays];
  const points = dual({ lines: cone.lines, rays }, dimension, budget);
  const directions = dual({ lines: [...fixed, ...cone.lines], rays }, dimension, budget);
  const freedom = dual({ lines: [...fixed, ...cone.lines], rays: [] }, dimension, budget);
  const outputs = (test: (form: Vector) => boolean): Size[] =>
    sizes.filter(({ kind }, i) => i >= inputs && kind !== 'value' && kind !== 'ghost' && test(unit(dimension, i + 1)));
  const isUnbounded = (form: Vector): boolean => !isSignedOn(negated(form), directions);
  const terms = (found: Size[]): Set<Term> => new Set(found.map(({ term }) => term));
  return {
    fact: and(
      [...equalities, ...cone.rays.map((form) => atLeast(boundOf(form), ZERO))].flatMap((fact) => byTruth(fact, sizes)),
    ),
    settled: terms(outputs((form) => isSignedOn(form, freedom))),
    unsettled: outputs((form) => !isSignedOn(form, freedom)),
    unbounded: outputs(isUnbounded),
    hasUnboundedInteger: sizes.some(
      ({ kind }, i) => i >= inputs && kind === 'value' && isUnbounded(unit(dimension, i + 1)),
    ),
    free: new Set(cone.free?.map((column) => sizes[column - 1].term)),
    positive: terms(outputs((form) => isSignedOn(form.with(0, -1n), points))),
  };
}
