import { spend } from '../limits.js';
import { minus, plus } from './arithmetic.js';
import { atLeast } from './facts.js';
import { type Constructor, type Datatype, type Node, type Term, type Type, traverse } from './node.js';
import {
  arrow,
  arrowParts,
  type Charges,
  cell,
  chargesOf,
  data,
  fieldsOf,
  forall,
  holdsFunctions,
  isArrow,
  isCell,
  product,
  reaches,
  TRUE,
} from './types.js';

/**
 * The functions inside data. In a value of type `d[cost, length, step]`, each function that `d` declares may cost `cost`
 * more than is declared. A constructor that declares one needs `length ≥ step`, and its fields have that much less:
 *
 *     type 'a node = Nil | Cons of 'a * (unit -> 'a node)
 *
 *     in  int node[c, n, 1],  Cons needs n ≥ 1, and its tail is  unit -[c]-> int node[c, n - 1, 1]
 *
 * So with the step 1 at most `length` elements follow, and with both at 0 a stream may go on for ever.
 */

/** Whether `tag` has a function among its own fields. */
export function suspends({ fields }: Constructor): boolean {
  let found = false;
  const visit = ({ kind }: Node): boolean => {
    found ||= kind === 'arrow';
    return !found;
  };
  for (const field of fields) traverse(field, visit);
  return found;
}

/** Whether a function that `datatype` declares may lie in a cell. A write could put a costlier one there. */
export function storesFunctions(datatype: Datatype): boolean {
  const hasCell = (node: Node): boolean =>
    isCell(node) || (node.kind === 'data' && reaches(fieldsOf(node.symbol as Datatype), isCell));
  return reaches(fieldsOf(datatype), (node) => hasCell(node) && reaches(node.types, isArrow));
}

/** What holds if `tag` built a value of `type`. */
export function lengthFact(tag: Constructor, type: Type): Term {
  const { length, step } = chargesOf(type);
  return type.terms.length > 1 && suspends(tag) ? atLeast(length, step) : TRUE;
}

/** The charges of the fields of `tag`, in a value of `type`. */
export function chargesInside(tag: Constructor, type: Type): Charges {
  const charges = chargesOf(type);
  return suspends(tag) ? { ...charges, length: minus(charges.length, charges.step) } : charges;
}

/**
 * `type`, which is an instance of `declared`, with `charges` on what that declares. They go only where a greater charge
 * makes a supertype: not into an argument, nor into a type argument of a datatype that may use it as one. They go into
 * a cell too, and then the datatype `storesFunctions`.
 */
export function charged(type: Type, charges: Charges, declared = type): Type {
  spend(10);
  const inner = (part: Type, index: number): Type => charged(part, charges, declared.types[index]);
  const { label, types, terms } = type;
  switch (declared.kind) {
    case 'product':
      return product(types.map(inner));
    case 'cell':
      return label === 'exception' ? type : cell(label, inner(types[0], 0));
    case 'forall':
      return forall(label, types[0], terms[0], inner(types[1], 1));
    case 'arrow': {
      const parts = arrowParts(type);
      const isLast = !['arrow', 'forall'].includes(declared.types[1].kind);
      const need = isLast ? plus(parts.need, charges.cost) : parts.need;
      return arrow({ ...parts, need, result: inner(parts.result, 1) });
    }
    case 'data': {
      const datatype = type.symbol as Datatype;
      if (!holdsFunctions(datatype)) return data(datatype, types.map(inner));
      return declared.terms.length > 0 ? type : data(datatype, types, charges);
    }
    default:
      return type;
  }
}
