import { annotate } from '../../library/annotate.js';
import type { Claim, ProofResult } from '../../prove/result.js';
import { printable } from '../../report/diagnostics/terminal-text.js';
import { type ExitCode, UsageError } from '../exit.js';
import { displayName, STDOUT } from '../files/descriptors.js';
import { implementationOf } from '../files/paths.js';
import { print } from '../files/print.js';
import { holds, nameOf, printJson, statementOf } from '../output/claims.js';
import { orderTable } from '../output/orders.js';
import { isTerminal } from '../output/terminal.js';
import { describeLeftOut } from '../output/verdicts.js';
import { isFolder, proveSource, sourcesOf } from './prove.js';
import { inRounds, type Round } from './round.js';

export const inferCommand = inRounds((round) => (round.has('summary') ? summarise(round) : inferOne(round)));

async function summarise(round: Round): Promise<ExitCode> {
  if (round.has('annotate') || round.has('attributes'))
    throw new UsageError('--summary prints a table, so it cannot annotate');
  const files: { file: string; claims: Claim[] }[] = [];
  const code = await round.forEach(await sourcesOf(round), async ({ path }, call) => {
    const result = await proveSource(round, call, path);
    return () => {
      round.report(result.diagnostics, result.sources);
      const file = displayName(path);
      files.push({ file, claims: result.claims.filter((claim) => implementationOf(claim.file) === file) });
      return round.exitCodeOf(result);
    };
  });
  const claims = files.flatMap((each) => each.claims);
  if (round.has('json')) printJson({ claims, diagnostics: round.diagnostics });
  else print(printable(orderTable(claims, files.length > 1)));
  return code;
}

async function inferOne(round: Round): Promise<ExitCode> {
  const { operands } = round.given;
  const hint = 'for several files, a folder or a project, use `amor infer --summary`';
  if (operands.length === 0) throw new UsageError('`amor infer` needs FILE', { hint });
  if (operands.length > 1)
    throw new UsageError(`\`amor infer\` takes FILE, so \`${operands[1]}\` is one too many`, { hint });
  if (isFolder(operands[0])) throw new UsageError('cannot read it: it is a folder', { file: operands[0], hint });
  let report: { claims: Claim[]; measures?: string[]; annotated?: string; leftOut?: object[] } = { claims: [] };
  const code = await round.forEach(operands.map(implementationOf), async (path, call) => {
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
        if (!round.has('json'))
          print(annotated === undefined ? printable(signatures(result, round.has('full'))) : asSource(annotated));
      }
      return round.exitCodeOf(result);
    };
  });
  if (round.has('json')) printJson({ ...report, diagnostics: round.diagnostics });
  return code;
}

/** A file or a pipe gets the user's text as it is. */
const asSource = (text: string): string => (isTerminal(STDOUT) ? printable(text) : text);

function signatures({ derivedMeasures, plainMeasures, claims, leftOut }: ProofResult, isFull: boolean): string {
  const line = (claim: Claim): string => {
    if (!holds(claim)) return `(* ${nameOf(claim)} is ${claim.status}: ${claim.message} *)\n`;
    const restsOnSolver = claim.status === 'conditional' && (claim.diagnostic || !claim.assumptions);
    const keyword = claim.kind === 'lemma' ? 'lemma' : 'val';
    const layout = { isFull, start: keyword.length + 1, indent: 2 };
    return `${keyword} ${statementOf(claim, layout, restsOnSolver ? ["conditional on Z3's answer"] : [])}\n`;
  };
  return (
    (isFull ? derivedMeasures : plainMeasures).map((measure) => `${measure.trimEnd()}\n\n`).join('') +
    claims.map(line).join('') +
    (leftOut.length > 0 ? `(* ${describeLeftOut(leftOut)} *)\n` : '')
  );
}
