import { mentions } from '../arith/algebra/subterms.js';
import type { Definition } from '../elaborate/core.js';
import { isModel } from '../elaborate/senses/models.js';
import { sortsAsOcaml } from '../elaborate/stdlib/callbacks.js';
import { minus } from '../kernel/terms/arithmetic.js';
import type { Node, Term, Type } from '../kernel/terms/node.js';
import { open } from '../kernel/terms/substitution.js';
import { variable } from '../kernel/terms/terms.js';
import { arrowParts, erase, ZERO } from '../kernel/terms/types.js';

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

/**
 * Whether nothing is said of the answers of `comparison`. If it gives something back, its net cost must also be the same
 * for all pairs. Otherwise OCaml's sort of three elements may be dearer than any run of the prelude's.
 */
function isBlind(comparison: Type): boolean {
  const given: Term[] = [];
  const netCosts: Term[] = [];
  let givesBack = false;
  for (let type = comparison; type.kind === 'arrow' || type.kind === 'forall'; ) {
    const x = variable(`%${given.length}`, type.types[0]);
    const rest = open(type.types[1], [x]);
    given.push(x);
    if (type.kind === 'arrow') {
      const { need, ensures, left } = arrowParts(type);
      const answer = variable('%answer', rest);
      const [fact, leftover] = [ensures, left].map((term) => open(term, [x, answer]));
      if ([fact, leftover].some((term) => mentions(term, (each) => each === answer))) return false;
      netCosts.push(minus(open(need, [x]), leftover));
      givesBack ||= left !== ZERO;
    }
    type = rest;
  }
  return !givesBack || !netCosts.some((net) => mentions(net, (each) => given.includes(each)));
}

const firstArgument = (type: Type): Type => (type.kind === 'forall' ? firstArgument(type.types[1]) : type.types[0]);

function holdsOfSort(type: Type): boolean {
  const [list] = erase(type).types[1].types;
  return isBlind(firstArgument(type)) && onlySums(type, ({ sort }) => sort === list);
}

/** Whether `type`, if it is true of the core's `definition`, is true of the code of OCaml's that this stands for. */
export function hidesModel(definition: Definition, type: Type): boolean {
  if (!isModel(definition)) return true;
  if (sortsAsOcaml(definition.displayName)) return holdsOfSort(type);
  // Only a function with a signature searches a map or a set, and the others rest on those.
  return !definition.signature || onlySums(type, (node) => ['Map.t', 'Set.t'].includes(nameOfSort(node)));
}
