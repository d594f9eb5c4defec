import type { Definition, Program } from '../../elaborate/core.js';
import { exclusionBy } from '../../refute/excluded-calls.js';
import { type Member, SearchFailure } from '../../search/derive/environment.js';
import { showPrecondition } from './show.js';

/**
 * Any bound holds under a precondition that nothing meets. So one that amor has made up must admit each small call on
 * natural numbers that returns, and some call at all. This says why the types found for a group do not, if they do not.
 */
export function narrowPrecondition(
  program: Program,
  definitions: readonly Definition[],
  members: readonly Member[],
): SearchFailure | undefined {
  for (const [i, definition] of definitions.entries()) {
    const precondition = definition.signature ? undefined : showPrecondition(members[i]);
    const exclusion = precondition && exclusionBy(program, definition, members[i].type);
    if (!exclusion) continue;
    const fault = exclusion.call
      ? `which leaves out \`${exclusion.call}\`, a call that returns`
      : 'which no small input meets';
    return new SearchFailure({
      code: 'narrow-precondition',
      at: definition.at,
      message: `found a bound for \`${definition.displayName}\` only under the precondition \`${precondition}\`, ${fault}`,
      hint: 'state the precondition that you mean with `val`, and -[?]-> for the bound',
    });
  }
  return undefined;
}
