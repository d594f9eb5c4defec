import { showSignature, showVal } from '../../kernel/print/statement.js';
import { showName } from '../../kernel/print/terms.js';
import { SENSES, type Sense } from '../../kernel/rules/senses.js';
import { linesOf, potentialsByLine } from '../derivation/listing.js';
import { expressionsOf, type Proof } from '../derivation/replay.js';
import type { Report } from '../derivation/report.js';
import { POTENTIAL_IN } from '../derivation/report.js';
import { displayWidth, paint } from '../diagnostics/terminal-text.js';
import { treeLines } from './tree.js';

/** The report for a terminal. */

/** A longer line does not push the potentials of its neighbours to the right. */
const MAX_CODE_WIDTH = 72;
/** Potentials that would run past this column go on several lines. */
const PAGE_WIDTH = 120;

const LEGEND = [
  'Beside each line is the potential in hand. → is a tick or a call; │ starts another branch or a function body.',
  'The source is shown as the certificate carries it. What the kernel verified follows it.',
];

const senseOf = ({ declaration }: Proof): Sense => declaration.sense ?? 'upper';

interface Row {
  number?: number;
  code: string;
  potential?: string[];
}

export function asText(report: Report, { tree, colour }: { tree?: boolean; colour?: boolean }): string {
  const heading = (text: string): string => paint(text, 'bold', colour);
  const { status, certificate } = report.verdict;
  const verdict = paint(status, status === 'valid' ? 'green' : 'yellow', colour);
  const sections = [[`${verdict}: ${report.summary()}`, ...LEGEND]];
  for (const [source, { module }] of certificate.sources.entries()) {
    const own = report.proofsFrom(source).filter(({ declaration }) => !declaration.derived);
    const senses = SENSES.filter((sense) => own.some((proof) => senseOf(proof) === sense));
    for (const [i, sense] of (senses.length > 0 ? senses : SENSES.slice(0, 1)).entries()) {
      const rows = rowsOf(
        report,
        source,
        own.filter((proof) => senseOf(proof) === sense),
        i === 0,
      );
      const title = (module ? `Module ${module}` : 'Program') + (sense === 'upper' ? '' : `, for its ${sense} bounds`);
      if (rows.length > 0)
        sections.push([
          heading(title),
          ...(sense === 'upper' ? [] : [POTENTIAL_IN[sense]]),
          '',
          ...layOut(rows, colour),
        ]);
    }
  }
  sections.push([heading('Verified statement'), '', report.statement.replace(/^(?=.)/gm, '  ')]);
  for (const proof of tree ? report.proofs : []) {
    sections.push([
      heading(
        `Derivation of ${proof.names.map(showName).join(', ')}${proof.declaration.sense ? ` (${proof.declaration.sense})` : ''}`,
      ),
      '',
      ...treeLines(proof, report.wording, colour),
    ]);
  }
  return `${sections.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

/** The first and the last line of a proof's steps. */
function extentOf(proof: Proof): [number, number] {
  const steps = proof.kind === 'typing' ? expressionsOf(proof).map(({ step }) => step) : [proof.lemma.proof];
  return steps.reduce<[number, number]>(
    ([first, last], { at }) => [Math.min(first, at[0]), Math.max(last, at[2])],
    [Number.POSITIVE_INFINITY, 0],
  );
}

/** The whole of the user's own file, or else only the lines that the proofs are about, each of them once. */
function rowsOf(report: Report, source: number, proofs: Proof[], isFirst: boolean): Row[] {
  const lines = linesOf(report.verdict.certificate.sources[source].text);
  const potentials = potentialsByLine(proofs, report.wording);
  const isWhole = report.isWhole && source === 0 && isFirst;
  const rows: Row[] = [];
  let next = 1;
  const showUpTo = (last: number): void => {
    for (; next <= Math.min(last, lines.length); next++) {
      rows.push({ number: next, code: lines[next - 1].replaceAll('\t', '  '), potential: potentials.get(next) });
    }
  };
  for (const proof of proofs) {
    const [first, last] = extentOf(proof);
    if (isWhole) showUpTo(first - 1);
    else if (rows.length > 0) rows.push({ code: '' });
    next = Math.max(next, first);
    for (const definition of proof.kind === 'typing' ? proof.definitions : []) {
      // A name that starts with `_` stands for a top-level pattern or expression.
      if (isWhole && (!definition.inferred || definition.name.startsWith('_'))) continue;
      const note = definition.inferred ? '  (* inferred *)' : '';
      rows.push({
        code: `${showVal(senseOf(proof))} ${showName(definition.name)} : ${showSignature(definition)}${note}`,
      });
    }
    showUpTo(last);
  }
  if (isWhole) showUpTo(lines.length);
  return rows;
}

/** Lines up the potentials of each paragraph. */
function layOut(rows: Row[], colour: boolean | undefined): string[] {
  const digits = rows.reduce((most, { number = 0 }) => Math.max(most, `${number}`.length), 0);
  const paragraphs: Row[][] = [[]];
  for (const row of rows) {
    if (row.code.trim() === '') paragraphs.push([]);
    paragraphs[paragraphs.length - 1].push(row);
  }
  return paragraphs.flatMap((paragraph) => {
    const widths = paragraph.map(({ code }) => displayWidth(code));
    const fitting = widths.filter((width, i) => paragraph[i].potential && width <= MAX_CODE_WIDTH);
    const column = fitting.reduce((a, b) => Math.max(a, b), 0);
    return paragraph.map(({ number, code, potential }, i) => {
      const line = `${paint(`${number ?? ''}`.padStart(digits + 2), 'faint', colour)}  ${code}`;
      if (!potential) return line.trimEnd();
      const start = digits + Math.max(column, widths[i]) + 7;
      const fits = start + potential.join(' ').length + 4 <= PAGE_WIDTH;
      const stages = potential.join(fits ? ' ' : `\n${' '.repeat(Math.min(start, PAGE_WIDTH))}`);
      return `${line}${' '.repeat(Math.max(column - widths[i], 0))}   ${paint(`{ ${stages} }`, 'cyan', colour)}`;
    });
  });
}
