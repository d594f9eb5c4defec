import { type Definition, HOLE } from '../../elaborate/core.js';
import { hasHoles } from '../../elaborate/term-parts.js';
import type { Type } from '../../kernel/terms/node.js';
import { variable } from '../../kernel/terms/terms.js';
import { arrow, arrowParts, forall, REAL, ZERO } from '../../kernel/terms/types.js';
import { componentsOf } from '../code/calls.js';

/** `type` with a hole for the leftover of its last arrow, if that gives data and states none. */
function withOpenLeftover(type: Type): Type {
  if (type.kind === 'forall') return forall(type.label, type.types[0], type.terms[0], withOpenLeftover(type.types[1]));
  if (type.kind !== 'arrow') return type;
  const parts = arrowParts(type);
  const givesData = componentsOf(parts.result).some(({ kind }) => kind === 'data');
  if (givesData && parts.left === ZERO) return arrow({ ...parts, left: variable(HOLE, REAL) });
  return arrow({ ...parts, result: withOpenLeftover(parts.result) });
}

/**
 * A recursive function is a caller of itself, and may need more of itself than is claimed: `count` pays for a binary
 * counter only if it also leaves something for each 1 in its result. This lets inference add that.
 */
export function strengthened(definition: Definition): Definition {
  const { signature } = definition;
  if (!signature || hasHoles(signature.type)) return definition;
  return { ...definition, signature: { ...signature, type: withOpenLeftover(signature.type) } };
}
