import type { Context } from '../../kernel/terms/context.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { isNumeric } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import { template, zeroOf } from '../terms/template.js';
import type { Strategy } from './environment.js';
import { SearchFailure } from './environment.js';

/** For a `forall` that subtyping must instantiate: a ghost that it has just assumed and not yet used, or else 0. */
export function ghostForSubtyping(
  strategy: Strategy,
  context: Context,
  type: Type,
  used: readonly Term[],
  at: Span,
): Term {
  const [sort] = type.types;
  const assumed: Term[] = [];
  for (
    let scope: Context | undefined = context;
    scope && (!scope.name || scope.name.includes('%'));
    scope = scope.parent
  ) {
    if (scope.name && scope.entry?.sort === sort && !used.includes(scope.entry)) assumed.unshift(scope.entry);
  }
  const term = assumed.find(({ label }) => label.startsWith(`${type.label}%`)) ?? assumed[0] ?? zeroOf(sort);
  if (!term) throw new SearchFailure({ code: 'no-ghost', at, message: `found no value for the ghost ${type.label}` });
  return strategy === 'guess' || !isNumeric(term) ? term : template(assumed, () => false, sort);
}
