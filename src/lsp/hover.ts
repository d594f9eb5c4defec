import type { Hover, MarkupKind, Position, Range } from 'vscode-languageserver';
import { showName } from '../kernel/print/terms.js';
import type { Claim } from '../prove/result.js';
import { innermost } from '../report/derivation/positions.js';
import { orderText } from '../report/signatures/legend.js';
import type { Check } from './check.js';

/** On a definition's name, its signature and verdict. In its body, an expression's type and the potential in hand. */
export async function hoverAt(check: Check, position: Position, kind: MarkupKind): Promise<Hover | null> {
  const findings = await check.findings;
  if (!findings) return null;
  const hover = (range: Range, code: string, ...remarks: string[]): Hover => {
    const value =
      kind === 'markdown' ? [`\`\`\`amor\n${code}\n\`\`\``, ...remarks].join('\n\n') : [code, ...remarks].join('\n');
    return { range, contents: { kind, value } };
  };
  const quoted = (text: string): string => (kind === 'markdown' ? `\`${text}\`` : text);

  const [line, column] = check.lines.place(position);
  const word = check.lines.wordAt(position);
  const claims = findings.claims.filter(({ file }) => file === check.file);
  const point = innermost(await check.pointsOf(findings), line, column);
  const named = claims.filter(({ name }) => name.split('.').at(-1) === word.text);
  const claim = named.find((candidate) => candidate.line === line) ?? (point ? undefined : nearest(named, line));
  if (claim) {
    const cost = claim.cost ? [`costs at most ${quoted(claim.cost)}`] : [];
    const order = claim.order ? [quoted(orderText(claim))] : [];
    const full = claim.plain && claim.plain !== claim.type ? [`in full: ${quoted(claim.type)}`] : [];
    return hover(word.range, signatureOf(claim), ...order, ...cost, verdictOf(claim), ...full);
  }
  if (!point) return null;
  const { at, type, before, after, round, reserve } = point;
  const range = check.lines.range({ line: at[0], column: at[1], endLine: at[2], endColumn: at[3] });
  const amounts = {
    'potential in hand': before,
    'before each round': round,
    afterwards: after === before ? undefined : after,
    'kept for the handler': reserve,
  };
  const remarks = Object.entries(amounts).flatMap(([label, amount]) => (amount ? [`${label}: ${quoted(amount)}`] : []));
  return hover(range, check.lines.excerpt(range) + (type ? ` : ${type}` : ''), ...remarks);
}

function verdictOf({ status, inferred, message }: Claim): string {
  return status === 'proved' && inferred ? 'inferred and proved' : `${status}${message && `: ${message}`}`;
}

function nearest(claims: Claim[], line: number): Claim | undefined {
  return claims.toSorted((a, b) => Math.abs(a.line - line) - Math.abs(b.line - line))[0];
}

export function signatureOf({ kind, name, plain, type: whole }: Claim): string {
  const type = plain ?? whole;
  return kind === 'lemma' ? `lemma ${name} ${type}` : `val ${showName(name)}${type && ` : ${type}`}`;
}
