import { measuresBelow, measuresIn } from '../../arith/conditions/measures.js';
import { subexpressions } from '../../elaborate/children.js';
import type { Core, Declaration, Definition } from '../../elaborate/core.js';
import { claimsOf } from '../../elaborate/selection.js';
import type { Measure, Node } from '../../kernel/terms/node.js';
import { LENGTH_OPERATORS } from '../../kernel/terms/operators.js';
import { STRING_LENGTH } from '../../kernel/terms/terms.js';
import { Concerned } from './concerned.js';

/**
 * Where the lengths of strings matter. Elsewhere the search leaves them out, which keeps its problems small and the
 * certificate in format 1.
 */

/** Whether TLength can say more of `e` than TInt or TOp. */
export function hasLengthRule(e: Core): boolean {
  return e.kind === 'opaque' ? e.base === 'string' : e.kind === 'operate' && LENGTH_OPERATORS.has(e.operator);
}

function usesLength(symbol: Measure): boolean {
  return symbol === STRING_LENGTH || measuresBelow(symbol).has(STRING_LENGTH);
}

export function mentionsLength(node: Node): boolean {
  return [...measuresIn(node)].some(usesLength);
}

export function claimsLength(definition: Definition): boolean {
  return claimsOf(definition).some(mentionsLength);
}

/** Whether what it computes can depend on a length. */
export function computesWithLength({ body }: Definition): boolean {
  return subexpressions(body).some((e) => e.kind === 'operate' && e.operator !== '^' && hasLengthRule(e));
}

export function concernedWithLengths(declarations: readonly Declaration[]): Concerned {
  const needs = (definition: Definition): boolean => computesWithLength(definition) || claimsLength(definition);
  return new Concerned(declarations, ({ definitions }) => definitions.some(needs));
}
