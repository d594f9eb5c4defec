import { max } from '../kernel/arithmetic.js';
import type { Term } from '../kernel/node.js';
import { INT, ZERO } from '../kernel/types.js';
import { mentions } from '../search/terms.js';
import { isMajor } from './basis.js';
import { measuresIn, type Wanted } from './catalogue.js';
import type { Group } from './group.js';
import type { Distance } from './guards.js';
import { GHOST, INTEGER, productOf, type Size } from './size.js';

/** Chooses the sizes that a template or a size fact at some point of a group may speak of. */

export function distinct(sizes: readonly Size[]): Size[] {
  return [...new Map(sizes.map((size) => [size.term, size])).values()];
}

export function isOver(values: readonly Term[]): (distance: Distance) => boolean {
  return ({ term }) => !term.ground && !mentions(term, (v) => !values.includes(v));
}

/** Whether the cost depends on an integer that is stored in data or computed, so that all integers must count. */
export function readsIntegers(distances: readonly Distance[], values: readonly Term[]): boolean {
  return distances.some((distance) => distance.isPassed && !distance.term.ground && !isOver(values)(distance));
}

/** The sizes of `values`, and those of `distances` that are over them. `isSigned` says which need no `max 0`. */
export function sizesAt(
  { catalogue }: Group,
  values: readonly Term[],
  distances: readonly Distance[],
  wanted: Wanted,
  isSigned: (distance: Distance) => boolean,
): Size[] {
  const ghosts = wanted.ghosts ?? [];
  const functions = ghosts.filter(({ sort }) => sort.kind === 'mapping');
  const near = distances.filter(isOver(values));
  const signed = new Set(near.filter(isSigned).map(({ term }) => term));
  const ofData = values.flatMap((value) => {
    const integers = wanted.integers && !(value.sort === INT && signed.has(value));
    return catalogue.sizesOf(value, { ...wanted, integers, ghosts: functions });
  });
  return distinct([
    ...ofData,
    ...near.map(({ term }) => ({ ...INTEGER, term: signed.has(term) ? term : max(ZERO, term) })),
    ...ghosts.filter(({ sort }) => sort.kind !== 'mapping' && sort !== INT).map((term) => ({ ...GHOST, term })),
  ]);
}

/** Whether a size is a plain count, or else one that the type of a callee speaks of. */
export function mattersTo({ calleeMeasures }: Group): (size: Size) => boolean {
  return (size) =>
    isMajor(size) || (size.kind !== 'ghost' && [...measuresIn(size.term)].every((m) => calleeMeasures.has(m)));
}

/** A ghost that bounds growth is no cost itself: it counts only times one that is. */
export function priced({ accumulators }: Group, sizes: Size[]): Size[] {
  const growing = sizes.filter(({ term }) => mentions(term, (v) => accumulators.ghosts.has(v)));
  const others = sizes.filter((size) => !growing.includes(size));
  const prices = others.filter(({ kind, term }) => kind === 'ghost' && term.kind === 'variable');
  return [...others, ...growing.flatMap((size) => prices.map((price) => productOf(size, price)))];
}
