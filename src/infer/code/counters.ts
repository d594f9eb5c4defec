import { subexpressions } from '../../elaborate/children.js';
import type { Core } from '../../elaborate/core.js';
import { constantOf, minus } from '../../kernel/terms/arithmetic.js';
import type { Term } from '../../kernel/terms/node.js';
import { INT } from '../../kernel/terms/types.js';
import { parametersOf, recursiveCalls } from './calls.js';
import { CodeTerms, hasUnnamed } from './terms.js';

/**
 * A counter that only goes one way never passes where it started. An upper bound can round that off, but the other senses
 * cannot: `for i = 1 to n do for j = 1 to i do … done done` has a polynomial cost from `i` on only if `i >= 1`.
 */

/** For the local function `bound` among `expressions`, if it is entered at one place: terms that stay at least 0. */
export function distancesFromStart(expressions: readonly Core[], bound: Core): Term[] {
  const loop = expressions.find((e) => e.kind === 'fix' && e.bindings.length === 1 && e.bindings[0].bound === bound);
  if (loop?.kind !== 'fix') return [];
  const entries = recursiveCalls([{ name: loop.bindings[0].name, bound: loop.body }]);
  const rounds = recursiveCalls(loop.bindings);
  const inside = new CodeTerms();
  const lets = subexpressions(bound).flatMap((e) => (e.kind === 'let' && e.bound.sort === INT ? [e] : []));
  for (const e of lets) if (!lets.some((other) => other !== e && other.name === e.name)) inside.define(e.name, e.bound);
  return parametersOf(bound).flatMap((counter, i) => {
    const first = entries.length === 1 && counter.sort === INT && entries[0].args[i];
    const start = first && new CodeTerms().of(first);
    if (!start || hasUnnamed(start)) return [];
    const steps = rounds.map(({ args }) => args[i] && constantOf(minus(inside.of(args[i]), counter))?.sign);
    return [
      ...(steps.every((sign) => sign === 0 || sign === 1) ? [minus(counter, start)] : []),
      ...(steps.every((sign) => sign === 0 || sign === -1) ? [minus(start, counter)] : []),
    ];
  });
}
