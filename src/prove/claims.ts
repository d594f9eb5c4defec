import { type Declaration, type Definition, HOLE } from '../elaborate/core.js';
import { bindersOverTerm, type Node, type Term, type Type } from '../kernel/terms/node.js';
import { close, open } from '../kernel/terms/substitution.js';
import { variable } from '../kernel/terms/terms.js';
import { erase, TRUE, ZERO } from '../kernel/terms/types.js';
import type { Member } from '../search/derive/environment.js';
import { hasHoles } from '../search/derive/tails.js';

/** What a source claims of a definition. */

/** Where an arrow's need is among its terms. What it says of its result comes after. */
const NEED = 1;

export type Group = Declaration & { kind: 'definitions' };

export function isInferred({ signature }: Definition): boolean {
  return !signature || hasHoles(signature.type);
}

/** The definition at the type that is written for it, or else at its ML type. */
export function memberOf({ name, typeParameters, sort, signature, body }: Definition): Member {
  const fact = signature?.fact ? close(signature.fact, [variable(name, sort)]) : TRUE;
  return { name, typeParameters, type: signature?.type ?? sort, body, cost: ZERO, fact };
}

/** Whether what was proved of a definition is what its signature claims, if it has one. */
export function meetsSignature(proved: Pick<Member, 'type' | 'fact'>, definition: Definition): boolean {
  if (!definition.signature) return true;
  const { type, fact } = memberOf(definition);
  return isSame(proved.fact, fact) && (hasHoles(type) ? fills(proved.type, type, 0) : isSame(proved.type, type));
}

/** Equality of nodes that may come from different readings: symbols go by name, and binders' names do not count. */
function isSame(a: Node, b: Node): boolean {
  const allSame = (xs: readonly Node[], ys: readonly Node[]): boolean =>
    xs.length === ys.length && xs.every((x, i) => isSame(x, ys[i]));
  if (a === b) return true;
  const isBinder = a.kind === 'arrow' || a.kind === 'forall';
  const sameHead = a.kind === b.kind && (isBinder || a.label === b.label) && a.symbol?.name === b.symbol?.name;
  return sameHead && a.numbers.join() === b.numbers.join() && allSame(a.types, b.types) && allSame(a.terms, b.terms);
}

/**
 * Whether `proved` is `claimed` with its holes filled. To fill them, inference may add ghosts, and a fact of a result
 * or a leftover where the source has none.
 */
function fills(proved: Type, claimed: Type, depth: number): boolean {
  const binders = (type: Type): Term[] => type.types.map((sort, i) => variable(`%${depth}.${i}`, sort));
  const below = (type: Type): Type => open(type.types[1], binders(type).slice(0, 1));
  const termAt = (type: Type, i: number): Term =>
    open(type.terms[i], binders(type).slice(0, bindersOverTerm(type.kind, i)));
  if (proved.kind === 'forall' && (claimed.kind !== 'forall' || claimed.label !== proved.label)) {
    return fills(below(proved), claimed, depth + 1);
  }
  if (proved.kind !== 'arrow' && proved.kind !== 'forall') {
    return (
      isSame(erase(proved), erase(claimed)) && proved.types.every((part, i) => fills(part, claimed.types[i], depth))
    );
  }
  const isOpen = (term: Term, i: number): boolean =>
    term.label === HOLE || (i > NEED && (term === TRUE || term === ZERO));
  return (
    proved.kind === claimed.kind &&
    claimed.terms.every((term, i) => isOpen(term, i) || isSame(termAt(proved, i), termAt(claimed, i))) &&
    fills(proved.types[0], claimed.types[0], depth + 1) &&
    fills(below(proved), below(claimed), depth + 1)
  );
}
