import { hasUnknowns } from '../../arith/algebra/unknowns.js';
import { subexpressions } from '../../elaborate/children.js';
import { spineOf } from '../../infer/code/calls.js';
import { showPrecondition } from '../../infer/preconditions/show.js';
import { SearchFailure } from '../../search/derive/environment.js';
import { settle } from '../../search/settle.js';
import { synthesizeDefinition } from '../../search/sketch.js';
import { hasCosts } from '../../search/terms/arrow-types.js';
import { type Group, memberOf } from '../claims.js';
import type { ProofState } from '../proof-state.js';
import type { Found } from './found.js';

/** A function that only calls others costs what those add up to, though no template may have that degree. */
export function summed(state: ProofState, group: Group): Found | undefined {
  const [definition] = group.definitions;
  const { signature, body, sort } = definition;
  const isStraight = !group.recursive && subexpressions(body).every(({ kind }) => kind !== 'fix');
  if (!isStraight || signature || body.kind !== 'fun' || spineOf(sort).parameters.some(hasCosts)) return undefined;
  const [environment, scopes] = [state.environmentFor(group.definitions), state.signatures.scopesFor(group)];
  const member = memberOf(definition);
  try {
    const members = [{ ...member, type: synthesizeDefinition(environment, scopes, member).type }];
    if (hasUnknowns(members[0].type) || showPrecondition(members[0])) return undefined;
    const settled = settle(environment, state.knowledge, scopes, members, false);
    return settled.unmet.length === 0 ? { members, settled } : undefined;
  } catch (error) {
    if (error instanceof SearchFailure) return undefined;
    throw error;
  }
}
