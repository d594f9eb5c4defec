import { children, subexpressions } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import { ONE } from '../../kernel/terms/arithmetic.js';
import { conditional } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { variable } from '../../kernel/terms/terms.js';
import { BOOL, ZERO } from '../../kernel/terms/types.js';
import { replaced } from '../../search/terms/parts.js';
import { asCall, endingsOf } from './calls.js';

/** What decides how long a loop goes on. A loop tests much else, and each test that is taken for a size slows the search. */

/** Whether `bound` was a loop, or carries the contents of cells as one does. */
export const isImperative = (bound: Core): boolean => bound.loop !== undefined || bound.updates !== undefined;

/** The comparisons and other conditions in the function `bound` on which it may stop calling `group`. */
export function exitTestsOf(bound: Core, group: readonly string[]): Set<Core> {
  const goesOn = (e: Core): boolean => endingsOf(e).every((end) => group.includes(asCall(end)?.name ?? ''));
  const tests = new Set<Core>();
  const pending = [bound];
  for (const e of pending) {
    if (e.kind === 'if' && !(goesOn(e.whenTrue) && goesOn(e.whenFalse)))
      for (const part of subexpressions(e.condition)) tests.add(part);
    if (e.kind === 'let' && e.bound.sort === BOOL) for (const part of subexpressions(e.bound)) tests.add(part);
    if (e.kind === 'if' && bound.loop === 'for') break;
    if ('body' in e) pending.push(e.body);
    else if (e.kind === 'if' || e.kind === 'match' || e.kind === 'try') pending.push(...children(e).slice(1));
  }
  return tests;
}

/** For a boolean parameter that a test reads and a call sets: 1 until it has been set, which pays for that last round. */
export function flagsOf(parameters: readonly Term[], calls: readonly Term[][], tests: ReadonlySet<Core>): Term[] {
  const tested = new Set(
    [...tests].flatMap((e) => (e.kind === 'variable' && e.sort === BOOL ? [variable(e.name, BOOL)] : [])),
  );
  return parameters.flatMap((flag, i) => {
    if (!tested.has(flag)) return [];
    const values = new Set(calls.map((args) => args[i]).filter((value) => value !== flag));
    const [whenTrue, whenFalse] = [conditional(flag, ONE, ZERO), conditional(flag, ZERO, ONE)];
    const [only] = values;
    if (values.size === 1 && only?.sort === BOOL && only.ground)
      return [replaced(whenTrue, new Map([[flag, only]])) === ZERO ? whenTrue : whenFalse];
    return values.size > 0 ? [whenTrue, whenFalse] : [];
  });
}

/** The limits on steps suffice for so many loops or local functions. */
const LOOPS_IN_A_SHARE = 12;

/** How many times the usual steps a definition with `loops` of them may take. */
export function sharesFor(loops: number): number {
  return Math.max(1, Math.floor(loops / LOOPS_IN_A_SHARE));
}
