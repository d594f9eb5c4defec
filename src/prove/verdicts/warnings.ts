import { subexpressions } from '../../elaborate/children.js';
import type { Core, Declaration, Definition, Program } from '../../elaborate/core.js';
import { membersOf, type Selection } from '../../elaborate/selection.js';
import { isComparison } from '../../elaborate/walks/compared.js';
import { assume, type Context, declare } from '../../kernel/terms/context.js';
import type { Type } from '../../kernel/terms/node.js';
import { open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { FALSE, TRUE } from '../../kernel/terms/types.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { startOfFile } from '../../syntax/positions.js';
import type { ProofState } from '../proof-state.js';

/** A warning if the facts that a signature asks of its ghosts and arguments contradict each other. */
export function vacuityWarning(
  state: ProofState,
  { signature, displayName, typeParameters }: Definition,
): Diagnostic | undefined {
  if (!signature || !asksAnything(signature.type)) return undefined;
  let context: Context = declare(state.signatures.scopes.context, typeParameters);
  for (let { type } = signature; type.kind === 'arrow' || type.kind === 'forall'; ) {
    const x = variable(`%${context.size}`, type.types[0]);
    context = assume(declare(context, [x]), open(type.terms[0], [x]));
    type = open(type.types[1], [x]);
  }
  if (!state.environment.holds(context, FALSE)) return undefined;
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

/** A warning at the first primitive of the file whose work grows with its operands, if a metric of time leaves that out. */
export function uncountedWorkWarnings({ metric, declarations }: Program): Diagnostic[] {
  if (metric !== 'steps' && metric !== 'calls') return [];
  const own = declarations.flatMap((each) => (each.kind === 'definitions' ? each.definitions : []));
  // What a format is turned into stands all in one place.
  const isWritten = ({ parts, at }: Core & { kind: 'operate' }): boolean => parts.every((part) => part.at !== at);
  const isWalk = (e: Core): e is Core & { kind: 'operate' } =>
    e.kind === 'operate' && (e.operator === '^' ? isWritten(e) : isComparison(e) && e.parts[0].sort.kind === 'data');
  const first = own.flatMap(({ origin, body }) => (origin === 'file' ? subexpressions(body) : [])).find(isWalk);
  if (!first) return [];
  const message = `the metric \`${metric}\` leaves out the work of \`${first.operator}\`, which grows with its operands`;
  return [
    { severity: 'warning', code: 'uncounted-work', at: first.at, message, hint: '`--metric operations` counts it' },
  ];
}
