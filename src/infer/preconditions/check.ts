import type { Definition, Program } from '../../elaborate/core.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { type Exclusion, exclusionBy } from '../../refute/excluded-calls.js';
import { type Member, SearchFailure } from '../../search/derive/environment.js';
import { conjuncts, monomials } from '../../search/terms/parts.js';
import { showPrecondition } from './show.js';

function faultOf({ call }: Exclusion): string {
  return call ? `which leaves out \`${call}\`, a call that returns` : 'which no small input meets';
}

/** Whether it says that some sizes add up to 0. */
function isEmptiness({ kind, terms }: Term): boolean {
  if (kind !== 'nonnegative' && kind !== 'zero') return false;
  const parts = monomials(terms[0]);
  const sign = kind === 'zero' ? parts[0][1].sign : -1;
  return parts.every(([part, n]) => part.kind === 'measure' && n.sign === sign);
}

/** Runs show nothing of code that calls an `external`, but `String.length s = 0` is too narrow for any. */
function asksForEmpty({ kind, types, terms }: Type): boolean {
  if (kind !== 'arrow' && kind !== 'forall') return false;
  return (kind === 'arrow' && conjuncts(terms[0]).some(isEmptiness)) || asksForEmpty(types[1]);
}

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
    if (!precondition || !(exclusion || asksForEmpty(members[i].type))) continue;
    const fault = exclusion ? faultOf(exclusion) : 'which only an empty argument meets';
    return new SearchFailure({
      code: 'narrow-precondition',
      at: definition.at,
      message: `found a bound for \`${definition.displayName}\` only under the precondition \`${precondition}\`, ${fault}`,
      hint: 'state the precondition that you mean with `val`, and -[?]-> for the bound',
    });
  }
  return undefined;
}
