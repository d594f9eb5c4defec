import type { Definition } from '../../elaborate/core.js';
import { hasHoles } from '../../elaborate/term-parts.js';
import type { Type } from '../../kernel/terms/node.js';
import { arrowParts, TRUE, ZERO } from '../../kernel/terms/types.js';
import { hasCosts } from '../../search/terms/arrow-types.js';
import { componentsOf } from '../code/calls.js';

/** Tells a `val` that is all that callers may know from one that they may look behind, as most that `--annotate` writes. */

/** A written precondition, or a written cost of a function argument, binds every caller. */
function asksOfCaller(type: Type): boolean {
  if (type.kind === 'forall') return asksOfCaller(type.types[1]);
  if (type.kind !== 'arrow') return false;
  const { argument, requires, result } = arrowParts(type);
  const isOpen = hasHoles(argument) || argument.loose > 0;
  return requires !== TRUE || (hasCosts(argument) && !isOpen) || asksOfCaller(result);
}

/** Whether the last arrow of `type` gives something with a size, and says nothing of it. */
function hidesResult(type: Type): boolean {
  if (type.kind !== 'forall' && type.kind !== 'arrow') return false;
  const [, rest] = type.types;
  if (rest.kind === 'forall' || rest.kind === 'arrow') return hidesResult(rest);
  const { ensures, left, need } = arrowParts(type);
  return ensures === TRUE && left === ZERO && !hasHoles(need) && componentsOf(rest).some(({ kind }) => kind === 'data');
}

export function hidesCode(type: Type): boolean {
  return asksOfCaller(type) || hidesResult(type);
}

export function isInterface({ signature, origin, at }: Definition): boolean {
  if (!signature) return false;
  return origin !== 'file' || signature.at.file !== at.file || hidesCode(signature.type);
}
