import { contains, mentions, subterms } from '../../arith/algebra/subterms.js';
import { measuresIn } from '../../arith/conditions/measures.js';
import { withComponents } from '../../kernel/logic/induction.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { ARRAY_LENGTH, apply, STRING_LENGTH, tuple } from '../../kernel/terms/terms.js';
import { INT, ZERO } from '../../kernel/terms/types.js';
import { monomials } from '../../search/terms/parts.js';
import type { Distance } from '../code/distances.js';
import { type Curve, curvesOf, isMajor, sizeOfDistance } from '../sizes/basis.js';
import { COUNT, GHOST, productOf, type Size } from '../sizes/size.js';
import type { Wanted } from '../sizes/wanted.js';
import type { Group } from './group.js';

/** Chooses the sizes that a template or a size fact at some point of a group may speak of. */

const MOST_TUPLES = 16;

export function distinct(sizes: readonly Size[]): Size[] {
  return [...new Map(sizes.map((size) => [size.term, size])).values()];
}

export function isOver(values: readonly Term[]): (distance: Pick<Distance, 'term'>) => boolean {
  return ({ term }) => !term.ground && !mentions(term, (v) => !values.includes(v));
}

/** Whether the cost depends on an integer that is stored in data or computed, so that all integers must count. */
export function readsIntegers(distances: readonly Distance[], values: readonly Term[]): boolean {
  return distances.some((distance) => distance.isPassed && !distance.term.ground && !isOver(values)(distance));
}

/** The tuples of `sort` that can be made of the components of `values`. */
function tuplesOf(values: readonly Term[], sort: Type): Term[] {
  const components = values.flatMap(withComponents);
  const extended = (starts: Term[][], part: Type): Term[][] =>
    starts
      .flatMap((start) => components.filter((each) => each.sort === part).map((each) => [...start, each]))
      .slice(0, MOST_TUPLES);
  return sort.kind === 'product' && sort.types.length > 0 ? sort.types.reduce(extended, [[]]).map(tuple) : [];
}

/** The sizes of the strings and arrays say all that such a distance would. */
function addsUpLengths(term: Term): boolean {
  return monomials(term).every(
    ([monomial, n]) =>
      n.sign > 0 && (monomial.ground || monomial.symbol === STRING_LENGTH || monomial.symbol === ARRAY_LENGTH),
  );
}

/** Imperative code has many arrays and integers in scope, and its cost depends on the few that a loop or a callee counts by. */
function likeliest(group: Group, sizes: Size[], distances: readonly Distance[]): Size[] {
  const counted = new Set([...distances, ...group.guards.all].flatMap(({ term }) => [...subterms(term)]));
  const kept = sizes.filter(({ term }) => {
    if (term.kind === 'max' && term.terms[0] === ZERO) return counted.has(term.terms[1]);
    return (
      term.symbol !== ARRAY_LENGTH || counted.has(term) || group.calleeMeasures.has(ARRAY_LENGTH) || group.returnsArray
    );
  });
  group.hasLeftOut ||= kept.length < sizes.length;
  return kept;
}

/** The sizes of `values`, and those of `distances` that are over them. `isSigned` says which need no `max 0`. */
export function sizesAt(
  group: Group,
  values: readonly Term[],
  distances: readonly Distance[],
  wanted: Wanted,
  isSigned: (distance: Distance) => boolean,
): Size[] {
  const ghosts = wanted.ghosts ?? [];
  const functions = ghosts.filter(({ sort }) => sort.kind === 'mapping');
  const near = distances.filter((distance) => isOver(values)(distance) && !addsUpLengths(distance.term));
  const signed = new Set(near.filter(isSigned).map(({ term }) => term));
  const isPaid = (curve: Curve): boolean =>
    curve === 'clog2'
      ? group.callsFor(({ kind }) => kind === curve) || (group.isJoint && group.applies('/'))
      : distances.some((each) => each.term.kind === curve && readsIntegers([each], values));
  // Only templates ask for a degree.
  const curves = {
    curves: wanted.integers && wanted.degree ? (['clog2', 'log2', 'sqrt'] as const).filter(isPaid) : [],
    ignoresSign: distances.some(({ term, isPassed }) => isPassed && contains(term, ({ kind }) => kind === 'abs')),
  };
  const ofData = values.flatMap((value) => {
    const integers = wanted.integers && !(value.sort === INT && signed.has(value));
    return group.sizesOf(value, { ...wanted, integers, ghosts: functions, curves });
  });
  return distinct([
    ...(group.isLean && group.isImperative ? likeliest(group, ofData, distances) : ofData),
    ...functions.flatMap((ghost) =>
      tuplesOf(values, ghost.sort.types[0]).map((each) => ({ ...GHOST, term: apply(ghost, each) })),
    ),
    ...near.map(({ term }) => sizeOfDistance(group.pool.derived.withoutFields(term), signed.has(term))),
    ...curvesOf(ofData, curves),
    ...ghosts
      .filter((ghost) => ghost.sort.kind !== 'mapping' && !group.streamSteps.has(ghost))
      .map((term) => ({ ...(group.streamLengths.has(term) ? COUNT : GHOST), term })),
  ]);
}

/** Whether a size is a plain count, or else one that the type of a callee speaks of. */
export function mattersTo({ calleeMeasures }: Group): (size: Size) => boolean {
  return (size) =>
    isMajor(size) ||
    size.isFactor ||
    (size.kind !== 'ghost' && [...measuresIn(size.term)].every((m) => calleeMeasures.has(m)));
}

/** A size ghost is no cost itself. Where an accumulator grows, it counts times a ghost that is one. */
export function priced({ sizeGhosts }: Group, sizes: Size[]): Size[] {
  const growing = sizes.filter(({ term }) => mentions(term, (v) => sizeGhosts.all.has(v)));
  const others = sizes.filter((size) => !growing.includes(size));
  const grows = growing.some(({ term }) => term.kind === 'variable');
  const prices = others.filter(({ kind, term }) => grows && kind === 'ghost' && term.kind === 'variable');
  return [...others, ...growing.flatMap((size) => prices.map((price) => productOf(size, price)))];
}
