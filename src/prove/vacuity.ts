import { subexpressions } from '../elaborate/children.js';
import type { Declaration, Definition, Program } from '../elaborate/core.js';
import { membersOf, type Selection } from '../elaborate/selection.js';
import { assume, type Context, declare } from '../kernel/terms/context.js';
import type { Type } from '../kernel/terms/node.js';
import { open } from '../kernel/terms/substitution.js';
import { variable } from '../kernel/terms/terms.js';
import { FALSE, TRUE } from '../kernel/terms/types.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { startOfFile } from '../syntax/positions.js';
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

/** Warnings for a program of which a proof would say less than its user may think. */
export function emptinessWarnings(
  { metric, declarations, sources, leftOut }: Program,
  { stated, only }: Selection,
): Diagnostic[] {
  const [{ file, text }] = sources;
  const warning = (code: string, message: string, hint: string): Diagnostic[] => [
    { severity: 'warning', code, at: startOfFile(file), message, hint },
  ];
  const own = declarations
    .flatMap((each) => (each.kind === 'lemma' && !stated ? [] : membersOf(each)))
    .filter(({ origin }) => origin === 'file');
  if (own.length === 0) {
    const isEmptied = stated && only === undefined && leftOut.length > 0;
    return isEmptied
      ? warning(
          'nothing-stated',
          'this file states no claim, so nothing of it is proved',
          'write one with `val`, or in `[@@@amor {| … |}]`',
        )
      : [];
  }
  const ticks = (each: Declaration): boolean =>
    each.kind === 'definitions' &&
    each.definitions.some(
      ({ body, foreign }) => foreign?.kind === 'assumption' || subexpressions(body).some(({ kind }) => kind === 'tick'),
    );
  // Of a definition that is left out or unsupported, only the text is known.
  const hasUnread = leftOut.length > 0 || declarations.some(({ kind }) => kind === 'unsupported');
  if (metric !== 'ticks' || declarations.some(ticks) || (hasUnread && /(?<!let +)\btick\b/.test(text))) return [];
  const hint =
    "count something else, as with `--metric calls`, or name the project's own tick under `tick` in amor.yaml";
  return warning('no-ticks', 'nothing in this file can tick, so every bound is 0', hint);
}
