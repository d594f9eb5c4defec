import { contains } from '../../arith/algebra/subterms.js';
import { suspends } from '../../kernel/terms/charges.js';
import { type Datatype, type Node, type Type, traverse } from '../../kernel/terms/node.js';
import { arrowParts, type Charges, data, fieldsOf, UNIT, ZERO } from '../../kernel/terms/types.js';

/** Which datatypes are worth charges: those that declare functions with no cost of their own, and among those, streams. */

interface Traits {
  isChargeable: boolean;
  /** Whether its functions give more of it, and a constructor can end that. Only then does a length say anything. */
  canEnd: boolean;
}

const known = new WeakMap<Datatype, Traits>();

function datatypesIn(types: readonly Type[]): Set<Datatype> {
  const reached = new Set<Datatype>();
  const note = ({ kind, symbol }: Node): boolean => {
    if (kind === 'data') reached.add(symbol as Datatype);
    return true;
  };
  for (const type of types) traverse(type, note);
  for (const datatype of reached) for (const field of fieldsOf(datatype)) traverse(field, note);
  return reached;
}

function isFreeCall(node: Node): boolean {
  return node.kind === 'arrow' && node.types[1].kind !== 'arrow' && arrowParts(node).need === ZERO;
}

function isStream(datatype: Datatype): boolean {
  const goesOn = (node: Node): boolean =>
    node.kind === 'arrow' && node.types[0] === UNIT && datatypesIn([node.types[1]]).has(datatype);
  const below = [...datatypesIn(fieldsOf(datatype))];
  return (
    datatype.constructors.length > 1 &&
    !datatype.constructors.every(suspends) &&
    below.flatMap(fieldsOf).some((field) => contains(field, goesOn))
  );
}

function traitsOf({ kind, symbol }: Type): Traits | undefined {
  if (kind !== 'data') return undefined;
  const datatype = symbol as Datatype;
  if (!known.has(datatype)) {
    const reached = [datatype, ...datatypesIn(fieldsOf(datatype))];
    const isChargeable = reached.flatMap(fieldsOf).some((field) => contains(field, isFreeCall));
    known.set(datatype, { isChargeable, canEnd: isChargeable && reached.some(isStream) });
  }
  return known.get(datatype);
}

export const isChargeable = (type: Type): boolean => traitsOf(type)?.isChargeable === true;

export const canEnd = (type: Type): boolean => traitsOf(type)?.canEnd === true;

/** Whether `type` is that of a stream's tail, as `'a Seq.t` is. */
export function isSuspension({ kind, types }: Type): boolean {
  return kind === 'arrow' && types[0] === UNIT && isChargeable(types[1]);
}

export function withCharges({ symbol, types }: Type, charges: Charges): Type {
  return data(symbol as Datatype, types, charges);
}
