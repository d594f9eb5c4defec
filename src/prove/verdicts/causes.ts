import { type Diagnostic, faultKey } from '../../syntax/diagnostic.js';
import type { Cause, Claim } from '../result.js';

function ownDiagnostic({ status, diagnostic, file, line, column, message }: Claim): Diagnostic {
  const at = { file, line, column, endLine: line, endColumn: column };
  return diagnostic ?? { severity: status === 'conditional' ? 'warning' : 'error', code: status, at, message };
}

/** Groups the claims that are not proved by where their trouble starts. `inherited` has that, where it is elsewhere. */
export function causesOf(claims: readonly Claim[], inherited: ReadonlyMap<Claim, Diagnostic>): Cause[] {
  const causes = new Map<string, Cause>();
  for (const [i, claim] of claims.entries()) {
    // A claim's own line names its assumptions.
    if (claim.status === 'proved' || (claim.status === 'conditional' && claim.assumptions && !claim.diagnostic))
      continue;
    // A counterexample stands by itself, whatever else is wrong.
    const diagnostic = (claim.status !== 'refuted' && inherited.get(claim)) || ownDiagnostic(claim);
    const cause = causes.get(faultKey(diagnostic)) ?? { diagnostic, claims: [] };
    cause.claims.push(i);
    causes.set(faultKey(diagnostic), cause);
  }
  return [...causes.values()];
}

/** Rewords the claims that say that `callee` has no bound, once a later caller has found it one. */
export function noteLateBound(callee: Claim, inherited: ReadonlyMap<Claim, Diagnostic>): void {
  const [cause, start] = [inherited.get(callee) ?? callee.diagnostic, `relies on \`${callee.name}\`, `];
  for (const [claim, its] of inherited) {
    if (its !== cause || !claim.diagnostic) continue;
    claim.message = claim.message.replace(`${start}which has no`, `${start}for which only a later caller finds any`);
    claim.diagnostic.message = claim.message;
  }
}
