import type { Claim, ProofResult, Status } from '../../prove/result.js';
import { paint, printable, type Style } from '../../report/diagnostics/terminal-text.js';
import { showPath } from '../../syntax/names.js';
import { print } from '../files/print.js';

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

/** For each claim whose trouble starts elsewhere, a comment that says where. */
function pointersOf({ claims, causes }: ProofResult): Map<Claim, string> {
  const pointers = new Map<Claim, string>();
  for (const { diagnostic, claims: affected } of causes) {
    const isOwn = (claim: Claim): boolean => claim.diagnostic === diagnostic || claim.message === diagnostic.message;
    for (const claim of affected.map((i) => claims[i]).filter((each) => !isOwn(each)))
      pointers.set(claim, `  (* see ${diagnostic.at.file}:${diagnostic.at.line} *)`);
  }
  return pointers;
}

/** A line for each of `claims`, which are among those of `result`. */
export function claimLines(claims: readonly Claim[], result: ProofResult, colour: boolean): string {
  const width = claims.reduce((widest, { status }) => Math.max(widest, status.length), 0);
  const pointers = pointersOf(result);
  const line = (claim: Claim): string => {
    const status = paint(claim.status.padEnd(width), STYLES[claim.status], colour);
    return `${status}  ${printable(statementOf(claim) + (pointers.get(claim) ?? ''))}\n`;
  };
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

export function printJson(value: object): void {
  print(`${printable(JSON.stringify(value, null, 2))}\n`);
}
