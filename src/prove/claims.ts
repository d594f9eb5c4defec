import { type Declaration, type Definition, HOLE } from '../elaborate/core.js';
import { conjuncts, hasHoles } from '../elaborate/term-parts.js';
import type { Foreign } from '../kernel/certificate.js';
import type { Sense } from '../kernel/rules/senses.js';
import { bindersOverTerm, type Node, type Term, type Type } from '../kernel/terms/node.js';
import { close, open } from '../kernel/terms/substitution.js';
import { lambda, variable } from '../kernel/terms/terms.js';
import { type Charges, chargesOf, erase, INT, REAL, TRUE, ZERO } from '../kernel/terms/types.js';
import type { Member } from '../search/derive/environment.js';

/** What a source claims of a definition. */

/** Where an arrow's need is among its terms. What it says of its result comes after. */
const [NEED, ENSURES] = [1, 2];

export type Group = Declaration & { kind: 'definitions' };

export function isInferred({ signature }: Definition): boolean {
  return !signature || hasHoles(signature.type);
}

export function unclaimed(group: Group): Group {
  return { ...group, definitions: group.definitions.map((each) => ({ ...each, signature: undefined })) };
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
  return isSame(proved.fact, fact) && meetsType(proved.type, type);
}

/** A claim `isPartial` if inference may add to what it promises. */
export function meetsType(proved: Type, claimed: Type, isPartial = hasHoles(claimed)): boolean {
  return isPartial ? fills(proved, claimed, 'promised', 0) : isSame(proved, claimed);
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

function meetsCharges(proved: Charges, claimed: Charges): boolean {
  const parts = ['cost', 'length', 'step'] as const;
  return parts.every((part) => claimed[part].label === HOLE || isSame(proved[part], claimed[part]));
}

/** Whether a type is one that the definition promises, one that it asks of its caller, or both at once. */
type Side = 'promised' | 'asked' | 'both';

const OPPOSITE = { promised: 'asked', asked: 'promised', both: 'both' } as const;

/** The ghost at the front of `type` at 0, if it may be 0. */
function atZero({ types: [sort, body], terms: [fact] }: Type): Type | undefined {
  if (sort !== REAL && sort !== INT && sort.kind !== 'mapping') return undefined;
  const zero = sort.kind === 'mapping' ? lambda(sort.types[0], ZERO) : ZERO;
  return open(fact, [zero]) === TRUE ? open(body, [zero]) : undefined;
}

/**
 * Whether `proved` is `claimed` with its holes filled. To fill them, inference may add to what the definition promises:
 * a fact of a result, a leftover, and ghosts, if with those at 0 it asks no more of its caller than the claim does.
 */
function fills(proved: Type, claimed: Type, side: Side, depth: number): boolean {
  const binders = (type: Type): Term[] => type.types.map((sort, i) => variable(`%${depth}.${i}`, sort));
  const below = (type: Type): Type => open(type.types[1], binders(type).slice(0, 1));
  const termAt = (type: Type, i: number): Term =>
    open(type.terms[i], binders(type).slice(0, bindersOverTerm(type.kind, i)));
  if (proved.kind === 'forall' && (claimed.kind !== 'forall' || claimed.label !== proved.label)) {
    const instance = side === 'promised' ? atZero(proved) : undefined;
    return instance !== undefined && fills(instance, claimed, side, depth + 1);
  }
  if (proved.kind !== 'arrow' && proved.kind !== 'forall') {
    const inner = proved.kind === 'product' || ['list', 'option'].includes(proved.symbol?.name ?? '') ? side : 'both';
    return (
      proved.kind === claimed.kind &&
      isSame(erase(proved), erase(claimed)) &&
      meetsCharges(chargesOf(proved), chargesOf(claimed)) &&
      proved.types.every((part, i) => fills(part, claimed.types[i], inner, depth))
    );
  }
  const isOpen = (term: Term, i: number): boolean =>
    term.label === HOLE || (side === 'promised' && i > NEED && (term === TRUE || term === ZERO));
  const isMet = (i: number): boolean => {
    const [found, wanted] = [termAt(proved, i), termAt(claimed, i)];
    if (side !== 'promised' || i !== ENSURES) return isSame(found, wanted);
    return conjuncts(wanted).every((fact) => conjuncts(found).some((each) => isSame(each, fact)));
  };
  return (
    proved.kind === claimed.kind &&
    claimed.terms.every((term, i) => isOpen(term, i) || isMet(i)) &&
    fills(proved.types[0], claimed.types[0], OPPOSITE[side], depth + 1) &&
    fills(below(proved), below(claimed), side, depth + 1)
  );
}

/** How a certificate declares `definition`, if that is foreign. */
export function asForeign(
  definition: Definition,
): { kind: 'external' | 'assumption'; foreign: Foreign; sense?: Sense } | undefined {
  const { name, typeParameters, type } = memberOf(definition);
  const { kind, primitive = '' } = definition.foreign ?? {};
  return kind && { kind, foreign: { name, typeParameters, type, primitive }, sense: definition.signature?.sense };
}
