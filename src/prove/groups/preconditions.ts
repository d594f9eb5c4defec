import type { Definition, Program } from '../../elaborate/core.js';
import { surfaceType, withMarksShown } from '../../elaborate/state/surface.js';
import { showPrecondition } from '../../infer/preconditions/show.js';
import { READABLE } from '../../infer/print.js';
import type { Member, SearchFailure } from '../../search/derive/environment.js';
import type { Group } from '../claims.js';
import type { Claim } from '../result.js';

/** The preconditions that amor makes up. A signature has only those that are written, even if it has holes. */

/** The field of a claim that points one out. Cells that must be distinct are one, whether or not the claim is written. */
export function inferredPrecondition(
  program: Program,
  { definition, member }: { definition: Definition; member?: Member },
): Pick<Claim, 'precondition'> {
  if (!member) return {};
  const shown = { ...member, type: surfaceType(definition, member.type) };
  const made = definition.signature ? undefined : showPrecondition(shown, withMarksShown(program, READABLE));
  const distinct = new Set(definition.contents?.distinct.map((pair) => pair.join(' != ')));
  const precondition = [...distinct, ...(made ? [made] : [])].join(' && ');
  return precondition ? { precondition } : {};
}

/** Why the types that the search alone has found for a group will not do, if they ask too much of the arguments. */
export async function asksTooMuch(
  program: Program,
  { definitions }: Group,
  members: readonly Member[],
): Promise<SearchFailure | undefined> {
  if (!definitions.some(({ signature }, i) => !signature && showPrecondition(members[i]))) return undefined;
  return (await import('../../infer/preconditions/check.js')).narrowPrecondition(program, definitions, members);
}
