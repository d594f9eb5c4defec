import {
  type CodeAction,
  CodeActionKind,
  type CodeLens,
  type InlayHint,
  InlayHintKind,
  type Range,
  type TextEdit,
} from 'vscode-languageserver';
import type { Annotation, Claim } from '../prove/result.js';
import { orderText } from '../report/signatures/legend.js';
import type { Check, Findings } from './check.js';
import { signatureOf } from './hover.js';
import type { Extent } from './lines.js';

/** The order of each function, above its first line. A lens with an empty command is only text. */
export function lensesOf({ file, lines }: Check, { claims }: Findings): CodeLens[] {
  return claims.flatMap((claim) => {
    if (claim.file !== file || claim.order === undefined || !['proved', 'conditional'].includes(claim.status))
      return [];
    const range = { start: lines.position(claim.line, claim.column), end: lines.endOf(claim.line) };
    const title =
      (claim.sense === 'expected' ? 'expected ' : '') +
      orderText(claim) +
      (claim.precondition ? `, if ${claim.precondition}` : '');
    return { range, command: { title, command: '' } };
  });
}

/** Each inferred signature in `range`, at the end of its definition's first line. */
export function hintsIn(check: Check, findings: Findings, range: Range): InlayHint[] {
  return inferredIn(check, findings, range).flatMap((claim) => {
    const textEdits = editsOf(check, annotationsFor(claim, findings));
    const cost = claim.cost && claim.cost !== '0' ? ` (* costs ${claim.cost} *)` : '';
    if (textEdits.length === 0 && !cost) return [];
    const label = signatureOf(claim) + cost;
    return { position: check.lines.endOf(claim.line), label, kind: InlayHintKind.Type, paddingLeft: true, textEdits };
  });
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

/** The definitions with an inferred bound whose first line, or whose signature with a hole, is in the range. */
function inferredIn({ file }: Check, { claims, annotations }: Findings, { start, end }: Range): Claim[] {
  const touches = (first: number, last = first): boolean => start.line < last && first <= end.line + 1;
  const holes = annotations.filter(({ at }) => touches(at.line, at.endLine) && !isEmpty(at));
  return claims.filter(({ name, line, status, ...claim }) => {
    const isBounded = claim.file === file && claim.inferred && (status === 'proved' || status === 'conditional');
    return isBounded && (touches(line) || holes.some((hole) => hole.name === name && hole.at.line <= line));
  });
}

function isEmpty({ line, column, endLine, endColumn }: Extent): boolean {
  return line === endLine && column === endColumn;
}

/** The signature of one definition, and the derived measures that it needs. */
function annotationsFor({ name, sense, file, line }: Claim, { annotations, claims }: Findings): Annotation[] {
  const isMeasure = ({ text }: Annotation): boolean => /^\s*(?:\[@@@amor \{\|\s*)?measure /.test(text);
  const shadowed = claims.findLast((other) => other.name === name && other.file === file && other.line < line);
  const isOwn = ({ at }: Annotation): boolean => (shadowed?.line ?? 0) < at.line && at.line <= line;
  const last = annotations.findLastIndex(
    (each) => each.name === name && each.sense === sense && isOwn(each) && !isMeasure(each),
  );
  if (last < 0) return [];
  const chosen = [annotations[last]];
  for (const annotation of annotations.slice(0, last).filter(isMeasure).reverse()) {
    const used = new Set(chosen.flatMap(({ text }) => text.match(/[\w']+/g) ?? []));
    const defined = [...annotation.text.matchAll(/\b(?:measure|and) ([\w']+)/g)];
    if (defined.some(([, measure]) => used.has(measure))) chosen.unshift(annotation);
  }
  return chosen;
}

function editsOf({ lines }: Check, annotations: Annotation[]): TextEdit[] {
  return annotations.map(({ at, text }) => ({ range: lines.range(at), newText: text.replaceAll('\n', lines.ending) }));
}
