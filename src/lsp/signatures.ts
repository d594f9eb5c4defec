import {
  type CodeAction,
  CodeActionKind,
  type InlayHint,
  InlayHintKind,
  type Range,
  type TextEdit,
} from 'vscode-languageserver';
import type { Annotation, Claim } from '../prove/result.js';
import type { Check, Findings } from './check.js';
import { signatureOf } from './hover.js';

/** Each inferred signature in `range`, at the end of its definition's first line. */
export function hintsIn(check: Check, findings: Findings, range: Range): InlayHint[] {
  return inferredIn(check, findings, range).map((claim) => ({
    position: check.lines.endOf(claim.line),
    label: signatureOf(claim) + (claim.cost && claim.cost !== '0' ? ` (* costs ${claim.cost} *)` : ''),
    kind: InlayHintKind.Type,
    paddingLeft: true,
    textEdits: editsOf(check, annotationsFor(claim, findings)),
  }));
}

/** Actions that write into the source the inferred signatures in `range`, one by one, or all of the file's. */
export function actionsIn(check: Check, findings: Findings, range: Range): CodeAction[] {
  const action = (title: string, annotations: Annotation[]): CodeAction[] => {
    const edit = { changes: { [check.uri]: editsOf(check, annotations) } };
    return annotations.length > 0 ? [{ title, kind: CodeActionKind.QuickFix, edit }] : [];
  };
  const single = inferredIn(check, findings, range).flatMap((claim) =>
    action(`Insert the inferred signature of ${claim.name}`, annotationsFor(claim, findings)),
  );
  const several = single.length > 0 && new Set(findings.annotations.map(({ name }) => name)).size > 1;
  return several ? [...single, ...action('Insert all inferred signatures', findings.annotations)] : single;
}

function inferredIn({ file }: Check, { claims }: Findings, { start, end }: Range): Claim[] {
  const isBounded = ({ status }: Claim): boolean => status === 'proved' || status === 'conditional';
  const isInRange = ({ line }: Claim): boolean => start.line < line && line <= end.line + 1;
  return claims.filter((claim) => claim.file === file && claim.inferred && isBounded(claim) && isInRange(claim));
}

/** The signature of one definition, and the derived measures that it needs. */
function annotationsFor(claim: Claim, { annotations }: Findings): Annotation[] {
  const isMeasure = ({ text }: Annotation): boolean => /^\s*measure /.test(text);
  const last = annotations.findLastIndex(
    (annotation) => annotation.name === claim.name && annotation.at.line <= claim.line && !isMeasure(annotation),
  );
  if (last < 0) return [];
  const chosen = [annotations[last]];
  for (const annotation of annotations.slice(0, last).filter(isMeasure).reverse()) {
    const used = new Set(chosen.flatMap(({ text }) => text.match(/[\w']+/g) ?? []));
    const defined = [...annotation.text.matchAll(/\b(?:measure|and) ([\w']+)/g)];
    if (defined.some(([, name]) => used.has(name))) chosen.unshift(annotation);
  }
  return chosen;
}

function editsOf({ lines }: Check, annotations: Annotation[]): TextEdit[] {
  return annotations.map(({ at, text }) => ({ range: lines.range(at), newText: text.replaceAll('\n', lines.ending) }));
}
