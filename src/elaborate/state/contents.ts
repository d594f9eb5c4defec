import { type Measure, type Node, type Term, type Type, traverse } from '../../kernel/terms/node.js';
import { rewrite } from '../../kernel/terms/substitution.js';
import { measure, variable } from '../../kernel/terms/terms.js';
import { cell, isCell, parameter, reaches } from '../../kernel/terms/types.js';

/**
 * How a claim speaks of what a cell holds. The kernel has no such term, so these are marks: `!r` and `q.size` are
 * `contents(cell, 'before')`, and `!(new r)` is `contents(cell, 'after')`. The contents of an array are a list.
 * signatures.ts replaces each mark by a parameter or a part of the result.
 */

export type Moment = 'before' | 'after';

const MOMENTS = new Map<string | undefined, Moment>([
  ['%before', 'before'],
  ['%after', 'after'],
]);
const marks = new Map<string, Measure>();

function markFor(name: string, holder: Type): Measure {
  const [result, value] = [parameter("'b"), variable('c', holder)];
  const known = marks.get(name + holder.label) ?? {
    name,
    typeParameters: [parameter("'a"), result],
    parameters: [value],
    result,
    decreasing: 0,
    body: { scrutinee: value, branches: [] },
  };
  marks.set(name + holder.label, known);
  return known;
}

const HOLDERS = new Map(['ref', 'array'].map((name) => [name, cell(name, parameter("'a"))]));

/** What `holder` holds at `moment`. For an array, `sort` is that of a list of its elements. */
export function contents(holder: Term, moment: Moment, sort: Type = holder.sort.types[0]): Term {
  return measure(markFor(`%${moment}`, HOLDERS.get(holder.sort.label) as Type), [holder.sort.types[0], sort], [holder]);
}

/** The moment that `node` speaks of, if it is a mark. Its one term is the cell. */
export function momentOf(node: Node): Moment | undefined {
  return node.kind === 'measure' ? MOMENTS.get(node.symbol?.name) : undefined;
}

export function marksIn(root: Node): Term[] {
  const found: Term[] = [];
  traverse(root, (node) => {
    if (momentOf(node)) found.push(node as Term);
    return true;
  });
  return found;
}

const LATER: Measure = {
  ...markFor('%new', parameter("'a")),
  typeParameters: [parameter("'a")],
  result: parameter("'a"),
};

/** `term`, with all that it reads from cells read after the call. */
export function afterwards(term: Term): Term {
  return rewrite(term, (node) =>
    momentOf(node) ? contents(node.terms[0], 'after', node.sort) : node.ground ? node : undefined,
  );
}

/** `new value`. It is the same value, but what is then read from it is read after the call. */
export function later(value: Term): Term {
  const read = afterwards(value);
  return reaches([value.sort], isCell) ? measure(LATER, [value.sort], [read]) : read;
}

/** `root` with each `later` taken into the marks around it. */
export function settled<N extends Node>(root: N): N {
  return rewrite(root, (node) => {
    if (node.symbol === LATER) return settled(node.terms[0]);
    if (!momentOf(node)) return node.ground ? node : undefined;
    let isLater = momentOf(node) === 'after';
    traverse(node, ({ symbol }) => {
      isLater ||= symbol === LATER;
      return !isLater;
    });
    return contents(settled(node.terms[0]), isLater ? 'after' : 'before', node.sort);
  });
}
