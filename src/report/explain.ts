import { replayProofs } from './derivation/replay.js';
import { Report } from './derivation/report.js';
import { asHtml } from './html/html.js';
import { asLatex } from './latex/latex.js';
import { asText } from './text/text.js';

export interface ExplainOptions {
  /** `text` unless given. */
  format?: 'text' | 'html' | 'latex';
  /** The one definition or lemma to explain, with the rest of its recursive group. */
  definition?: string;
  /** Whether text shows every rule application. The other formats always do. */
  tree?: boolean;
  /** Whether text is coloured for a terminal. */
  colour?: boolean;
}

export type Explanation =
  | { status: 'valid' | 'conditional'; output: string; openConditions: number }
  | { status: 'invalid' | 'unreadable'; message: string }
  /** `names` are those that the certificate does have. */
  | { status: 'no-such-definition'; names: string[] };

/** Verifies a certificate and, only if the kernel accepts it, shows its proofs to a person. */
export function explainCertificate(text: string, options: ExplainOptions = {}): Explanation {
  const { format = 'text', definition } = options;
  const { verdict, proofs } = replayProofs(text);
  if (!('certificate' in verdict)) return { status: verdict.status, message: verdict.message };
  // A second `f` is `f'2` in a certificate, and the user knows both as `f`.
  const isWanted = (name: string): boolean => name === definition || name.replace(/'\d+$/, '') === definition;
  const chosen = definition === undefined ? proofs : proofs.filter(({ names }) => names.some(isWanted));
  if (definition !== undefined && chosen.length === 0) {
    return { status: 'no-such-definition', names: proofs.flatMap(({ names }) => names) };
  }
  const report = new Report(verdict, chosen, definition === undefined);
  const output = { text: asText, html: asHtml, latex: asLatex }[format](report, options);
  return { status: verdict.status, output, openConditions: verdict.openConditions };
}
