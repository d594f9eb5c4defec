import type { Definition } from '../elaborate/core.js';
import { assume, type Context, declare } from '../kernel/terms/context.js';
import type { Type } from '../kernel/terms/node.js';
import { open } from '../kernel/terms/substitution.js';
import { variable } from '../kernel/terms/terms.js';
import { FALSE, TRUE } from '../kernel/terms/types.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Ledger } from './ledger.js';

/** A warning if the facts that a signature asks of its ghosts and arguments contradict each other. */
export function vacuityWarning(
  ledger: Ledger,
  { signature, displayName, typeParameters }: Definition,
): Diagnostic | undefined {
  if (!signature || !asksAnything(signature.type)) return undefined;
  let context: Context = declare(ledger.scopes.context, typeParameters);
  for (let { type } = signature; type.kind === 'arrow' || type.kind === 'forall'; ) {
    const x = variable(`%${context.size}`, type.types[0]);
    context = assume(declare(context, [x]), open(type.terms[0], [x]));
    type = open(type.types[1], [x]);
  }
  if (!ledger.environment.holds(context, FALSE)) return undefined;
  const message = `no arguments meet the precondition of \`${displayName}\`, so any bound holds of it and nothing can call it`;
  return { severity: 'warning', code: 'vacuous-precondition', at: signature.at, message };
}

function asksAnything(type: Type): boolean {
  return (type.kind === 'arrow' || type.kind === 'forall') && (type.terms[0] !== TRUE || asksAnything(type.types[1]));
}
