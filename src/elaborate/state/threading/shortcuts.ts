import type { Core } from '../../core.js';
import {
  type Block,
  continuesInside,
  isLast,
  type Of,
  operandsOf,
  partsOf,
  type Statement,
  statementsOf,
} from '../blocks/blocks.js';

/**
 * Where branches that would be joined go on by themselves instead. A join hides which branch was taken from the
 * inference of a loop's bound, and it is most wanted in the loop's own test and step.
 */

/** How many statements may be copied to do without one join. */
const MOST_COPIED = 12;

/** Whether what is left of `block` from `start` on is at most one last call, with no closure to copy. */
export function isShort(block: Block, start: number): boolean {
  const [first, ...others] = block.statements.slice(start, start + 2);
  if (first && (first.kind !== 'call' || others.length > 0 || !isLast(block, first))) return false;
  return [block.result, ...(first ? operandsOf(first) : [])].flatMap(partsOf).every(({ kind }) => kind !== 'fun');
}

/** Which branch of `fork` is taken on `test`, if its form says. `same` gives the first name of a variable's value. */
export function branchFor(
  { branches }: Of<'fork'>,
  test: Core,
  same: (e: Core) => Core = (e) => e,
): number | undefined {
  if (test.kind === 'construct') return branches.findIndex(({ tag }) => tag === test.tag);
  const truthOf = (e: Core): boolean | undefined => {
    if (e.kind === 'boolean') return e.value;
    if (e.kind !== 'operate') return undefined;
    const inner = e.operator === 'not' ? truthOf(e.parts[0]) : undefined;
    if (inner !== undefined) return !inner;
    // As the test of a container's version is, when nothing has changed the container.
    if ((e.operator !== '=' && e.operator !== '<>') || e.parts[0].sort.label !== 'int') return undefined;
    const [a, b] = e.parts
      .map(same)
      .map((part) => (part.kind === 'variable' ? part.name : part.kind === 'integer' ? part.value : part));
    return a === b ? e.operator === '=' : undefined;
  };
  const truth = truthOf(test);
  return truth === undefined ? undefined : Number(!truth);
}

/** The values that `fork` may end with. */
function endingsOf(fork: Of<'fork'>): Core[] {
  return fork.branches.flatMap(({ block }) => {
    const last = block?.statements.at(-1);
    return block && last?.kind === 'fork' && isLast(block, last) ? endingsOf(last) : (block?.result ?? []);
  });
}

/** `next`, if it only tests the value of `fork`, as in `while a && b`, and is small enough to be put in each branch. */
export function testOf(
  fork: Of<'fork'>,
  next: Statement | undefined,
  uses: number | undefined,
): Of<'fork'> | undefined {
  if (next?.kind !== 'fork' || continuesInside(next) || uses !== 1) return undefined;
  const { test, branches } = next;
  const isNegated = test.kind === 'operate' && test.operator === 'not';
  const tested = isNegated ? test.parts[0] : test;
  if (tested.kind !== 'variable' || tested.name !== fork.name || tested.hints) return undefined;
  const taken = endingsOf(fork).map((value) => branchFor(next, isNegated ? { ...test, parts: [value] } : value));
  const copies = branches.map((_, i) => taken.filter((index) => index === undefined || index === i).length);
  const size = (block: Block): number =>
    statementsOf(block).reduce(
      (n, each) =>
        n +
        ([...operandsOf(each), block.result].flatMap(partsOf).some(({ kind }) => kind === 'fun') ||
        each.kind === 'procedures'
          ? MOST_COPIED
          : 1),
      1,
    );
  const copied = branches.reduce((n, { block }, i) => n + Math.max(0, copies[i] - 1) * size(block as Block), 0);
  return copied <= MOST_COPIED ? next : undefined;
}
