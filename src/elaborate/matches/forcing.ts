import { checkSize } from '../limits.js';
import { type Decision, isSameView, type Match, type Place, type TypedPattern, type View } from './decision.js';

/**
 * Decides whether a decision tree forces the lazy values that OCaml's code for the match does, in the same order.
 *
 * The tree tries the cases in order, each from left to right. OCaml also reads each case from left to right, so it
 * forces only for a case whose tests have passed so far. But it tries cases in groups, which differs in three ways:
 *
 * - it may go on with a case that the tree knows to fail further right;
 * - it may skip a case that it knows to fail further right;
 * - it may move a later case ahead, into the group of an earlier one:
 *
 *       true, _, A -> … | _, _, B -> … | true, lazy x, C -> …        forces the value in (true, _, B)
 *
 * The last two happen only to a case that some earlier one is grouped apart from, which takes a place where one of them
 * tests and the other does not. A last case that takes everything is never moved. So we walk the tree, and wherever it
 * forces, takes a case or fails, we ask that no case which OCaml may be at could do anything else first. By induction
 * on these events, both make the same ones.
 */

type Shape = Exclude<TypedPattern, { kind: 'bind' }>;

/** What the tests on a path of the tree have found at a place: a constructor or a view, or literals that it is not. */
interface Found {
  head?: unknown;
  fields: Place[];
  excluded: View[];
}

/** How a case stands with what has been found. */
interface Progress {
  /** The first value that it has yet to force, unless a test fails before. One in a part not yet seen has no place. */
  next?: { place?: Place };
  fails: boolean;
  /** Whether it has a test that is still open and needs no forcing. */
  isOpen: boolean;
}

const shapeOf = (pattern: TypedPattern): Shape => (pattern.kind === 'bind' ? shapeOf(pattern.pattern) : pattern);

/** `pattern` and the patterns inside it, in the order in which they are read. */
function shapesIn(pattern: TypedPattern): Shape[] {
  const shape = shapeOf(pattern);
  const inside = shape.kind === 'or' ? shape.alternatives : 'parts' in shape ? shape.parts : [];
  return [shape, ...inside.flatMap(shapesIn)];
}

/** OCaml has other rules for or-patterns, ranges and exceptions, and a forcing may write what a pattern reads. */
function isOrderly(shape: Shape): boolean {
  if (shape.kind === 'view') return shape.view.kind === 'lazy' || shape.view.kind === 'literal';
  return shape.kind !== 'or' && shape.kind !== 'oneOf';
}

function isSameHead(a: Shape, b: Shape): boolean {
  if (a.kind === 'construct' && b.kind === 'construct') return a.tag === b.tag;
  return a.kind === 'view' && b.kind === 'view' ? isSameView(a.view, b.view) : a.kind === b.kind;
}

/** Whether two cases stay in one group, until one test tells them apart. */
function areGrouped(a: Shape[], b: Shape[]): boolean {
  const i = a.findIndex((shape, j) => !isSameHead(shape, b[j]));
  return i < 0 || a[i].kind === b[i].kind;
}

function takesEverything(pattern: TypedPattern): boolean {
  const shape = shapeOf(pattern);
  return (shape.kind === 'tuple' ? shape.parts : [shape]).every((part) => shapeOf(part).kind === 'any');
}

function progressOf(whole: TypedPattern, root: Place, path: ReadonlyMap<Place, Found>): Progress {
  const progress: Progress = { fails: false, isOpen: false };
  const read = (pattern: TypedPattern, place: Place | undefined): void => {
    const shape = shapeOf(pattern);
    if (!('parts' in shape)) return;
    const found = place && path.get(place);
    const head = found?.head;
    if (shape.kind === 'view' && shape.view.kind === 'lazy' && !found) {
      if (!progress.fails) progress.next ??= { place };
      return;
    }
    if (shape.kind !== 'tuple') {
      const isWanted = (other: unknown): boolean =>
        shape.kind === 'view' ? isSameView(shape.view, other as View) : shape.tag === other;
      if (head === undefined ? found?.excluded.some(isWanted) : !isWanted(head)) {
        progress.fails = true;
        return;
      }
      progress.isOpen ||= head === undefined;
    }
    const places = shape.kind === 'tuple' ? place?.parts : found?.fields;
    for (const [i, part] of shape.parts.entries()) read(part, places?.[i]);
  };
  read(whole, root);
  return progress;
}

export function forcesAsOcaml(patterns: TypedPattern[], { root, decision }: Match): boolean {
  let steps = 0;
  const step = (amount: number): void => {
    steps += amount;
    checkSize('steps to compile one match', steps);
  };
  const shapes = patterns.map(shapesIn);
  if (!shapes.flat().every(isOrderly)) return false;
  step(patterns.length ** 2);
  const isLeading = shapes.map((own, i) => shapes.slice(0, i).every((earlier) => areGrouped(earlier, own)));
  const movable = patterns.length - Number(takesEverything(patterns[patterns.length - 1]));
  const path = new Map<Place, Found>();

  /** The cases before `first` have been tried. The tree now forces `forced`, or else is done with its case. */
  const isCertain = (first: number, forced?: Place): boolean => {
    step(patterns.length);
    const cases = patterns.map((pattern) => progressOf(pattern, root, path));
    const current = cases.findIndex(({ fails }, i) => i >= first && !fails);
    const agrees = ({ next }: Progress): boolean => !next || (forced !== undefined && next.place === forced);
    if (current < 0) return cases.every(agrees);
    if (!cases.slice(0, current + 1).every(agrees)) return false;
    if (isLeading[current]) return true;
    const later = cases.slice(current + 1, movable);
    const mayBeSpared = cases[current].isOpen || later.some(({ next, fails }) => !next && !fails);
    return later.every(agrees) && !(forced && mayBeSpared);
  };

  const knowing = (place: Place, found: Found, rest: Decision, first: number): boolean => {
    const before = path.get(place);
    path.set(place, found);
    const result = walk(rest, first);
    if (before) path.set(place, before);
    else path.delete(place);
    return result;
  };

  const walk = (node: Decision, first: number): boolean => {
    switch (node.kind) {
      case 'fail':
        return isCertain(first);
      case 'try': {
        const { attempts, otherwise } = node;
        const next = attempts[attempts.length - 1].index + 1;
        return attempts.every(({ index }) => isCertain(index)) && (!otherwise || walk(otherwise, next));
      }
      case 'switch':
        return node.branches.every(({ tag, fields, body }) =>
          knowing(node.place, { head: tag, fields, excluded: [] }, body, first),
        );
      case 'view': {
        const { place, view, fields, seen, otherwise } = node;
        if (view.kind === 'lazy' && !isCertain(first, place)) return false;
        const excluded = [...(path.get(place)?.excluded ?? []), view];
        return (
          knowing(place, { head: view, fields, excluded: [] }, seen, first) &&
          (!otherwise || knowing(place, { fields: [], excluded }, otherwise, first))
        );
      }
    }
  };
  return walk(decision, 0);
}
