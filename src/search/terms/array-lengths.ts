import { subexpressions } from '../../elaborate/children.js';
import type { Declaration } from '../../elaborate/core.js';
import type { Type } from '../../kernel/terms/node.js';
import { reaches } from '../../kernel/terms/types.js';

export const isArray = ({ kind, label }: { kind: string; label: string }): boolean =>
  kind === 'cell' && label === 'array';

/** Whether some value of the program is or holds an array. If none does, the certificate need not speak of their lengths. */
export function hasArrays(declarations: readonly Declaration[]): boolean {
  const sorts = new Set<Type>();
  for (const each of declarations) {
    for (const { body } of each.kind === 'definitions' ? each.definitions : [])
      for (const { sort } of subexpressions(body)) sorts.add(sort);
    for (const { sort } of each.kind === 'lemma' ? each.lemma.variables : []) sorts.add(sort);
  }
  return reaches([...sorts], isArray);
}
