/**
 * The library: text in, plain data out, and no file access. Each function loads its part of amor when first called.
 * Where a result has no place for a fault in the input, the promise rejects with an `InputError`.
 */

import type { Difference } from './diff/result.js';
import type { DiffOptions, ProveOptions, RunOptions, VerifyOptions } from './library/options.js';
import type { SmtExport, Verification } from './library/results.js';
import { perform } from './library/tasks.js';
import type { ProofResult } from './prove/result.js';
import type { ExplainOptions, Explanation } from './report/explain.js';
import type { RunAverage, RunReport } from './run/source.js';

export type { Blame, Change, ChangeKind, Difference, Runs, Standing } from './diff/result.js';
export { annotate } from './library/annotate.js';
export type {
  DiffOptions,
  ProveOptions,
  RunOptions,
  SourceFile,
  SourceOptions,
  VerifyOptions,
} from './library/options.js';
export type * from './library/results.js';
export type * from './prove/result.js';
export { type RenderOptions, renderDiagnostic } from './report/diagnostics/diagnostic.js';
export { decode } from './syntax/decode.js';
export { type Diagnostic, InputError, type Span } from './syntax/diagnostic.js';
export type { ExplainOptions, Explanation, RunAverage, RunReport };

/** Proves every claim of a source, and infers the signatures that it leaves out. */
export function prove(source: string, options: ProveOptions = {}): Promise<ProofResult> {
  return perform('prove', source, options);
}

/** Replays a certificate through the kernel. */
export function verify(certificate: string, options: VerifyOptions = {}): Promise<Verification> {
  return perform('verify', certificate, options);
}

/** Compares the bounds of two versions of a file. Each is a source or a certificate. */
export function diff(before: string, after: string, options: DiffOptions = {}): Promise<Difference> {
  return perform('diff', before, after, options);
}

/** Evaluates an expression with a source's definitions, and measures its cost. */
export function run(source: string, expression: string, options: RunOptions = {}): Promise<RunReport> {
  return perform('run', source, expression, options);
}

/** Verifies a certificate, and gives each of its side conditions as an SMT-LIB script. */
export function exportSmt(certificate: string): Promise<SmtExport> {
  return perform('exportSmt', certificate, {});
}

/** Verifies a certificate, and shows its derivation as text, HTML or LaTeX. */
export function explain(certificate: string, options: ExplainOptions = {}): Promise<Explanation> {
  return perform('explain', certificate, options);
}
