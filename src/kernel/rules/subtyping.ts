import { spend } from '../limits.js';
import { Refusal } from '../refusal.js';
import { minus, plus } from '../terms/arithmetic.js';
import { storesFunctions } from '../terms/charges.js';
import { assume, type Context, declare } from '../terms/context.js';
import { atLeast } from '../terms/facts.js';
import type { Datatype, Type } from '../terms/node.js';
import { open } from '../terms/substitution.js';
import { variable } from '../terms/terms.js';
import { type Arrow, arrowParts, type Charges, chargesOf, ZERO } from '../terms/types.js';
import { assumeGhost, supplyGhost } from './functions.js';
import type { Referee } from './judgment.js';
import { boundsBelow } from './senses.js';
import { affords, leaves } from './support.js';

/** A name for a variable that subtyping assumes. No program has a `%` in a name, and the count makes it fresh. */
function localName(context: Context, hint: string): string {
  return `${/^[a-z]\w*/.exec(hint)?.[0] ?? 'x'}%${context.names}`;
}

/** Γ ⊨ `found` <: `wanted`: every value of the first type has the second. */
export function checkSubtype(referee: Referee, context: Context, found: Type, wanted: Type): void {
  spend(10);
  if (found === wanted) return;
  if (wanted.kind === 'forall') {
    const [inner, body] = assumeGhost(context, wanted, localName(context, wanted.label));
    checkSubtype(referee, inner, found, body);
  } else if (found.kind === 'forall') {
    checkSubtype(referee, context, supplyGhost(referee, context, found), wanted);
  } else if (found.kind === 'arrow' && wanted.kind === 'arrow') {
    checkSubarrow(referee, context, arrowParts(found), arrowParts(wanted));
  } else {
    const sameHead = found.kind === wanted.kind && found.symbol === wanted.symbol && found.label === wanted.label;
    if (!sameHead || found.types.length !== wanted.types.length) {
      throw new Refusal('the types have different shapes', 'invalid', { expected: wanted, found });
    }
    const invariant = referee.theory.invariant.get(found.symbol as Datatype);
    for (const [i, part] of found.types.entries()) {
      checkSubtype(referee, context, part, wanted.types[i]);
      if (found.kind === 'cell' || invariant?.[i]) checkSubtype(referee, context, wanted.types[i], part);
    }
    checkCharges(referee, context, chargesOf(found), chargesOf(wanted));
    if (found.terms.length + wanted.terms.length > 0 && storesFunctions(found.symbol as Datatype))
      checkCharges(referee, context, chargesOf(wanted), chargesOf(found));
  }
}

/** With no less length and no greater step, each constructor's need is still met, and so is that of the next. */
function checkCharges(referee: Referee, context: Context, found: Charges, wanted: Charges): void {
  if (found.cost !== wanted.cost) leaves(referee, context, wanted.cost, found.cost, 'subtype-charge');
  if (wanted.length === ZERO && wanted.step === ZERO) return;
  referee.discharge({ context, goal: atLeast(wanted.length, found.length), kind: 'length' });
  referee.discharge({ context, goal: atLeast(found.step, wanted.step), kind: 'length' });
}

function checkSubarrow(referee: Referee, outer: Context, found: Arrow, wanted: Arrow): void {
  checkSubtype(referee, outer, wanted.argument, found.argument);
  const x = variable(localName(outer, wanted.label), wanted.argument);
  const before = assume(declare(outer, [x]), open(wanted.requires, [x]));
  const [need, offered] = [open(found.need, [x]), open(wanted.need, [x])];
  referee.discharge({
    context: before,
    goal: open(found.requires, [x]),
    kind: 'subtype-precondition',
  });
  affords(referee, before, offered, need, 'subtype-cost');

  const y = variable(localName(before, 'result'), found.result);
  const returned = assume(declare(before, [y]), open(found.ensures, [x, y]));
  checkSubtype(referee, returned, open(found.result, [x]), open(wanted.result, [x]));
  referee.discharge({ context: returned, goal: open(wanted.ensures, [x, y]), kind: 'subtype-fact' });
  const [left, promised] = [open(found.left, [x, y]), open(wanted.left, [x, y])];
  if (left === promised && !boundsBelow(referee.sense)) return;
  leaves(referee, returned, plus(minus(offered, need), left), promised, 'subtype-leftover');
}
