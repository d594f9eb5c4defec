import { annotate } from '../../library/annotate.js';
import type { Claim, ProofResult } from '../../prove/result.js';
import { printable } from '../../report/diagnostics/terminal-text.js';
import { displayName, STDOUT } from '../files/descriptors.js';
import { implementationOf } from '../files/paths.js';
import { print } from '../files/print.js';
import { holds, nameOf, printJson, statementOf } from '../output/claims.js';
import { isTerminal } from '../output/terminal.js';
import { describeLeftOut } from '../output/verdicts.js';
import { proveSource } from './prove.js';
import { inRounds } from './round.js';

export const inferCommand = inRounds(async (round) => {
  let report: { claims: Claim[]; measures?: string[]; annotated?: string; leftOut?: object[] } = { claims: [] };
  const code = await round.forEach(round.given.operands.map(implementationOf), async (path, call) => {
    const result = await proveSource(round, call, path);
    return () => {
      round.showProblems(result);
      if (result.outcome !== 'malformed') {
        const annotated =
          round.has('annotate') || round.has('attributes')
            ? annotate(round.workspace.read(path), result.annotations)
            : undefined;
        report = { claims: result.claims, measures: result.derivedMeasures, annotated };
        if (result.leftOut.length > 0)
          report.leftOut = result.leftOut.map((name) => ({ file: displayName(path), name }));
        if (!round.has('json')) print(annotated === undefined ? printable(signatures(result)) : asSource(annotated));
      }
      return round.exitCodeOf(result);
    };
  });
  if (round.has('json')) printJson({ ...report, diagnostics: round.diagnostics });
  return code;
});

/** A file or a pipe gets the user's text as it is. */
const asSource = (text: string): string => (isTerminal(STDOUT) ? printable(text) : text);

function signatures({ derivedMeasures, claims, leftOut }: ProofResult): string {
  const line = (claim: Claim): string => {
    if (!holds(claim)) return `(* ${nameOf(claim)} is ${claim.status}: ${claim.message} *)\n`;
    const remark =
      claim.status === 'conditional' && (claim.diagnostic || !claim.assumptions)
        ? "  (* conditional on Z3's answer *)"
        : '';
    return `${claim.kind === 'lemma' ? 'lemma' : 'val'} ${statementOf(claim)}${remark}\n`;
  };
  return (
    derivedMeasures.map((measure) => `${measure.trimEnd()}\n\n`).join('') +
    claims.map(line).join('') +
    (leftOut.length > 0 ? `(* ${describeLeftOut(leftOut)} *)\n` : '')
  );
}
