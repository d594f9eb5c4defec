import type { Claim, ProofResult, Status } from '../../prove/result.js';
import { paint, printable, type Style } from '../../report/diagnostics/terminal-text.js';
import { showPath } from '../../syntax/names.js';
import type { Round } from '../commands/round.js';
import { EXIT, type ExitCode } from '../exit.js';
import { print } from './print.js';

// What `prove`, `check` and `infer` share.

const STYLES: Record<Status, Style> = {
  proved: 'green',
  conditional: 'yellow',
  refuted: 'red',
  unknown: 'red',
  unsupported: 'yellow',
};

export const holds = ({ status }: Claim): boolean => status === 'proved' || status === 'conditional';

/** An operator is written in brackets. */
export const nameOf = ({ name }: Claim): string => showPath(name);

/** A claim as the source would state it, without `val`. */
export function statementOf(claim: Claim): string {
  const cost = claim.cost === undefined || claim.cost === '0' ? '' : `  (* costs ${claim.cost} *)`;
  const precondition = claim.precondition ? `  (* inferred precondition: ${claim.precondition} *)` : '';
  const given = claim.given
    ? `  (* given ${claim.given.map((name) => (name === '()' ? 'an application' : name)).join(', ')} *)`
    : '';
  const assuming =
    claim.assumptions && holds(claim) ? `  (* assuming ${claim.assumptions.map(showPath).join(', ')} *)` : '';
  if (claim.type === '') return nameOf(claim);
  return `${nameOf(claim)} : ${claim.type}${given}${cost}${precondition}${assuming}`;
}

export function claimLines(claims: readonly Claim[], colour: boolean): string {
  const width = claims.reduce((widest, { status }) => Math.max(widest, status.length), 0);
  const line = (claim: Claim): string =>
    `${paint(claim.status.padEnd(width), STYLES[claim.status], colour)}  ${printable(statementOf(claim))}\n`;
  return claims.map(line).join('');
}

/** Such as `3 proved, 1 refuted`. */
export function tally(claims: readonly Claim[]): string {
  const counts = Object.keys(STYLES).flatMap((status) => {
    const count = claims.filter((claim) => claim.status === status).length;
    return count > 0 ? [`${count} ${status}`] : [];
  });
  return counts.join(', ') || 'nothing to prove';
}

/** Shows the faults in the input, and why each claim that is not proved is not, unless JSON will say so. */
export function showProblems(round: Round, { diagnostics, claims, sources }: ProofResult): void {
  round.report(diagnostics, sources);
  if (round.has('json')) return;
  for (const { status, diagnostic, file, line, column, message, assumptions } of claims) {
    // The claim's own line names its assumptions.
    if (status === 'proved' || (status === 'conditional' && assumptions && !diagnostic)) continue;
    const at = { file, line, column, endLine: line, endColumn: column };
    const severity = status === 'conditional' ? 'warning' : 'error';
    round.show(diagnostic ?? { severity, code: status, at, message }, sources);
  }
}

export function exitCodeOf(round: Round, { outcome, assumptions }: ProofResult): ExitCode {
  const conditional = round.has('trust-solver') && !assumptions ? EXIT.ok : EXIT.conditional;
  return { proved: EXIT.ok, conditional, 'not-proved': EXIT.refused, malformed: EXIT.badInput }[outcome];
}

export function printJson(value: object): void {
  print(`${printable(JSON.stringify(value, null, 2))}\n`);
}
