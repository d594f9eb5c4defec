import { type Measure, type Node, type Term, type Type, traverse } from '../../kernel/terms/node.js';
import { measure, variable } from '../../kernel/terms/terms.js';
import { cell, parameter } from '../../kernel/terms/types.js';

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
for (const name of MOMENTS.keys()) for (const holder of HOLDERS.values()) markFor(name as string, holder);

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
    return !node.ground;
  });
  return found;
}
