import type { Definition } from '../elaborate/core.js';
import { isModel } from '../elaborate/senses/models.js';
import { sortsAsOcaml } from '../elaborate/stdlib/callbacks.js';
import type { Node, Term, Type } from '../kernel/terms/node.js';
import { open } from '../kernel/terms/substitution.js';
import { variable } from '../kernel/terms/terms.js';
import { arrowParts } from '../kernel/terms/types.js';

/**
 * Some of the prelude's functions compare other pairs than OCaml's do. So the kernel accepts types of them that are false
 * of OCaml, such as "a search compares the middle key" or "a sort compares the least element once at each level". A type
 * carries over if it speaks of the collection only by sums over all its elements, and not of a comparison's answers.
 */

const SUMS: Record<string, string[]> = {
  list: ['length', 'total'],
  'Map.t': ['Map.cardinal', 'Map.total_keys', 'Map.total_values'],
  'Set.t': ['Set.cardinal', 'Set.total_elements'],
};

const nameOfSort = ({ sort }: Node): string => sort?.symbol?.name ?? '';

const isNamed = (term: Term): boolean =>
  term.kind === 'project' ? isNamed(term.terms[0]) : term.kind === 'bound' || term.kind === 'variable';

/** Whether each term in `node` that `isHidden` is only the last argument of a sum. */
function onlySums(node: Node, isHidden: (node: Node) => boolean): boolean {
  if (isHidden(node)) return false;
  const last = node.kind === 'measure' ? node.terms.at(-1) : undefined;
  const isSum = last && isNamed(last) && SUMS[nameOfSort(last)]?.includes(node.symbol?.name ?? '');
  return [...node.types, ...(isSum ? node.terms.slice(0, -1) : node.terms)].every((part) => onlySums(part, isHidden));
}

const isFunction = ({ kind }: Type): boolean => kind === 'arrow' || kind === 'forall';

/** Whether the function `type` speaks of its last result only by sums, which for an integer is not at all. */
function hidesResult(type: Type): boolean {
  if (!isFunction(type)) return true;
  if (type.kind === 'forall' || isFunction(type.types[1])) return hidesResult(type.types[1]);
  const { result: sort, ensures, left } = arrowParts(type);
  const result = variable('%result', sort);
  return [ensures, left].every((term) => onlySums(open(term, [result]), (node) => node === result));
}

function holdsOfSort(type: Type): boolean {
  return type.kind === 'forall' ? holdsOfSort(type.types[1]) : hidesResult(type.types[0]) && hidesResult(type);
}

/** Whether `type`, if it is true of the core's `definition`, is true of the code of OCaml's that this stands for. */
export function hidesModel(definition: Definition, type: Type): boolean {
  if (!isModel(definition)) return true;
  if (sortsAsOcaml(definition.displayName)) return holdsOfSort(type);
  // Only a function with a signature searches a map or a set, and the others rest on those.
  return !definition.signature || onlySums(type, (node) => ['Map.t', 'Set.t'].includes(nameOfSort(node)));
}
