import type { Hover, MarkupKind, Position, Range } from 'vscode-languageserver';
import { RELATIONS, showVal } from '../kernel/print/statement.js';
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
    // A definition has a claim for each of its senses.
    const all = named.filter((other) => other.name === claim.name && other.line === claim.line);
    const remarksOn = (each: Claim): string[] => [
      ...(each.order ? [quoted(orderText(each))] : []),
      ...(each.cost ? [`costs ${RELATIONS[each.sense ?? 'upper']} ${quoted(each.cost)}`] : []),
      (each.sense ? `${each.sense}: ` : '') + verdictOf(each),
      ...(each.plain && each.plain !== each.type ? [`in full: ${quoted(each.type)}`] : []),
    ];
    return hover(word.range, all.map(signatureOf).join('\n'), ...all.flatMap(remarksOn));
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

export function signatureOf({ kind, name, sense, plain, type: whole }: Claim): string {
  const type = plain ?? whole;
  return kind === 'lemma' ? `lemma ${name} ${type}` : `${showVal(sense)} ${showName(name)}${type && ` : ${type}`}`;
}
