import { RELATIONS, showVal } from '../kernel/print/statement.js';
import { annotate } from '../library/annotate.js';
import { isFailedClaim } from '../library/findings.js';
import type { Verification as Verdict } from '../library/results.js';
import type { Claim, ProofResult } from '../prove/result.js';
import { detailsOf } from '../report/diagnostics/diagnostic.js';
import { printable } from '../report/diagnostics/terminal-text.js';
import { bothOrders, legendOf } from '../report/signatures/legend.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import { showPath } from '../syntax/names.js';
import type { Finding, Findings, Problem, Program, Verification } from './protocol.js';

/** The library's results in the words of the page. Marks that would reorder a line are spelt out, as in a terminal. */

export function findingsOf({ file, text }: Program, result: ProofResult): Findings {
  const { outcome, annotations, certificate } = result;
  return {
    outcome,
    problems: result.diagnostics.map((diagnostic) => problemOf(diagnostic, file)),
    claims: result.claims.map((claim) => findingOf(claim, file)),
    measures: result.plainMeasures.map((measure) => measure.trimEnd()),
    annotated: annotations.length > 0 ? annotate(text, annotations) : undefined,
    certificate,
  };
}

function problemOf(diagnostic: Diagnostic, file: string): Problem {
  const { severity, at, message } = diagnostic;
  // The command's hint names an option and amor.yaml.
  const hint = diagnostic.code === 'no-ticks' ? 'choose another metric above, such as `calls`' : diagnostic.hint;
  const details = detailsOf({ ...diagnostic, hint }).map(printable);
  return { severity, at: at.file === file ? at : undefined, message: printable(message), details };
}

function findingOf(claim: Claim, file: string): Finding {
  const { name, kind, sense, status, inferred, line, column, type, plain = type, diagnostic } = claim;
  const statementOf = (text: string): string =>
    printable(`${kind === 'lemma' ? 'lemma' : showVal(sense ?? 'upper')} ${showPath(name)}${text && ` : ${text}`}`);
  const holds = status === 'proved' || status === 'conditional';
  const problem = diagnostic && problemOf(diagnostic, file);
  if (problem && !isFailedClaim(claim)) problem.severity = 'warning';
  return {
    name,
    sense,
    status,
    holds,
    inferred,
    at: claim.file === file ? { line, column, endLine: line, endColumn: column } : undefined,
    statement: statementOf(plain),
    full: plain === type ? undefined : statementOf(type),
    order:
      claim.order === undefined
        ? undefined
        : { text: withSuperscripts(bothOrders(claim)), legend: legendOf(claim).join(', ') },
    remarks: remarksOn(claim).map(printable),
    problem,
  };
}

const withSuperscripts = (order: string): string =>
  order.replace(/\^(\d+)(?![.\d])/g, (_, digits: string) => [...digits].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[+digit]).join(''));

function remarksOn({ cost, sense, precondition, given, message, diagnostic }: Claim): string[] {
  return [
    cost && cost !== '0' && `costs ${RELATIONS[sense ?? 'upper']} ${cost}`,
    precondition && `inferred precondition: ${precondition}`,
    given && `given ${given.map((name) => (name === '()' ? 'an application' : name)).join(', ')}`,
    !diagnostic && message,
  ].flatMap((remark) => remark || []);
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function verificationOf(verdict: Verdict): Verification {
  if (!('statement' in verdict)) return { status: verdict.status, message: printable(verdict.message) };
  const { status, statement, metric, steps, conditions, openConditions, assumptions } = verdict;
  const provisos = [
    ...(assumptions.length > 0 ? [counted(assumptions.length, 'assumption')] : []),
    ...(openConditions > 0 ? [`${counted(openConditions, 'side condition')} with no witness`] : []),
  ];
  const checked = `${counted(steps, 'step')} and ${counted(conditions, 'side condition')}, for the metric ${metric}.`;
  const message = provisos.length > 0 ? `${checked} It rests on ${provisos.join(' and ')}.` : checked;
  return { status, message, statement: printable(statement) };
}
