import { times } from '../../kernel/terms/arithmetic.js';
import type { Term } from '../../kernel/terms/node.js';

/**
 * - `count`: how many nodes a value has, or a total over them;
 * - `part`: how many of a list's elements, or of a tree's nodes, have some constructor;
 * - `depth`: the longest path in a tree;
 * - `flag`: 1 if a value has some constructor, else 0;
 * - `integer`: the positive part of an integer, or a total of such;
 * - `value`: an integer itself, which only a size fact may use, as it can be negative;
 * - `ghost`: a ghost function at a value, or a total of such;
 * - `shape`: what the shape of a tree has saved up: a sum of logarithms of its subtrees' sizes, or the length of a spine.
 */
export type SizeKind = 'count' | 'part' | 'depth' | 'flag' | 'integer' | 'value' | 'ghost' | 'shape';

/** How one size is traded against others when a bound is made as small as possible. */
export interface Traits {
  kind: SizeKind;
  /** What it counts toward the degree of a product. */
  degree: number;
  /** Sizes of a higher rank are minimised first. */
  rank: number;
  /** Within a rank: how large it typically is, beside others of the same value. */
  weight: number;
  /** What it is on the smallest values, on average. */
  least: number;
  /** Whether it is one of so few parts that each can be multiplied by other sizes. */
  isFactor?: boolean;
  /** Whether it only sharpens a linear bound, and so is not multiplied by other sizes. */
  isLinearOnly?: boolean;
  /** Whether it follows from the flags of the other constructors. */
  isImplied?: boolean;
  /** Whether it counts the one kind of node that has children, where the nodes of other kinds count too. */
  isInner?: boolean;
}

/** A term that is never negative, from which potentials are built. */
export interface Size extends Traits {
  term: Term;
}

export const COUNT: Traits = { kind: 'count', degree: 1, rank: 1, weight: 1, least: 0 };
export const DEPTH: Traits = { ...COUNT, kind: 'depth', weight: 0.3 };
/** A bound by the data is preferred to one by an integer, since it also pays for what is done to the data later. */
export const INTEGER: Traits = { ...COUNT, kind: 'integer', rank: 1.125 };
export const LOGARITHM: Traits = { ...COUNT, degree: 0, rank: 0.25 };
export const RANK: Traits = { ...COUNT, kind: 'shape', rank: 1.2 };
export const GHOST: Traits = { kind: 'ghost', degree: 0, rank: 1, weight: 1, least: 0 };

/** The traits of a flag for one of `among` constructors. All of them together weigh a little more than the constant 1. */
export function flag(among: number): Traits {
  return { kind: 'flag', degree: 0, rank: 0, weight: 1.02 / among, least: 0 };
}

/** The traits of the sum of a size over the elements of a list or a tree. */
export function summed({ kind, degree, rank, weight }: Traits): Traits {
  return { kind: kind === 'flag' ? 'part' : kind, degree: Math.max(degree, 1), rank: rank + 1, weight, least: 0 };
}

/** `term`, which is the product of `a` and `b` or grows like it. */
export function productOf(a: Size, b: Size, term = times(a.term, b.term)): Size {
  const kind = b.kind === 'ghost' || a.degree === 0 ? b.kind : a.kind;
  return { term, kind, degree: a.degree + b.degree, rank: a.rank + b.rank, weight: a.weight * b.weight, least: 0 };
}
