import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { DiagnosticSeverity, type Diagnostic as Published } from 'vscode-languageserver';
import { explanationOf, isFailedClaim } from '../library/findings.js';
import type { Claim } from '../prove/result.js';
import type { Diagnostic } from '../syntax/diagnostic.js';
import type { Check, Findings } from './check.js';
import { Lines } from './lines.js';

/** The faults of the input, and each claim that is not proved. */
export function diagnosticsOf(check: Check, { claims, diagnostics, sources }: Findings): Published[] {
  const placed = (diagnostic: Diagnostic): Published => {
    const { at, code } = diagnostic;
    const severity = diagnostic.severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
    const common = { source: 'amor', code, severity };
    const message = explanationOf(diagnostic);
    if (at.file === check.file) return { ...common, message, range: check.lines.range(at) };
    // The fault is in amor.yaml or in an opened module, but it is this document that it stops.
    const lines = new Lines(sources.find(({ file }) => file === at.file)?.text ?? '');
    const location = { uri: pathToFileURL(resolve(at.file)).href, range: lines.range(at) };
    return {
      ...common,
      message: `${basename(at.file)}:${at.line}:${at.column}: ${message}`,
      range: { start: check.lines.position(1, 1), end: check.lines.endOf(1) },
      relatedInformation: [{ location, message: diagnostic.message }],
    };
  };
  const ofClaim = (claim: Claim): Published => {
    const { name, file, line, column, status, message, counterexample } = claim;
    const at = { file, line, column, endLine: line, endColumn: column + name.length };
    const published = placed(claim.diagnostic ?? { severity: 'error', code: status, at, message });
    const shown = !counterexample || `${published.message}`.includes(counterexample.call);
    const call = shown ? '' : `\ncounterexample: ${counterexample.call}, with a budget of ${counterexample.budget}`;
    const severity = isFailedClaim(claim) ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
    return { ...published, severity, message: published.message + call, data: { counterexample } };
  };
  return [...diagnostics.map(placed), ...claims.filter(({ status }) => status !== 'proved').map(ofClaim)];
}
