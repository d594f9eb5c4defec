import type { Change, ChangeKind, Runs, Standing } from '../../diff/result.js';
import { paint, printable, type Style } from '../../report/diagnostics/terminal-text.js';
import { isConstant, orderText } from '../../report/signatures/legend.js';
import type { Span } from '../../syntax/diagnostic.js';
import { showPath } from '../../syntax/names.js';
import { counted } from './verdicts.js';

const STYLES: Record<ChangeKind, Style> = {
  rose: 'red',
  lost: 'red',
  fell: 'green',
  gained: 'green',
  changed: 'yellow',
  added: 'yellow',
  removed: 'yellow',
};

const placeOf = ({ file, line, column }: Span): string => `${file}:${line}:${column}`;

export const titleOf = ({ name, sense }: Change): string => `${showPath(name)}${sense ? ` (${sense})` : ''}`;

function standingText(standing: Standing): string {
  const { plain, status, message, order, precondition, cost } = standing;
  if (plain === undefined) return `${status}: ${message}`;
  const remarks = [
    order && !isConstant(order) && orderText(standing),
    cost !== undefined && cost !== '0' && `costs ${cost}`,
    precondition && `if ${precondition}`,
    status !== 'proved' && status,
  ].filter(Boolean);
  return remarks.length > 0 ? `${plain}  (* ${remarks.join('; ')} *)` : plain;
}

export function runsText({ verdict, sizes, before, after }: Runs): string {
  if (verdict === 'untried') return 'runs could not be tried: amor made no inputs on which both versions end in time';
  const list = (numbers: number[]): string => numbers.map((n) => Number(n.toFixed(2))).join(', ');
  const figures = `at sizes ${list(sizes)} the cost was ${list(before)}, and is ${list(after)}`;
  return verdict === 'confirmed' ? `runs confirm a rise: ${figures}` : `runs do not confirm a rise: ${figures}`;
}

/** What became of the order, such as `O(n) to O(n^2)`. */
export function headlineOf({ kind, before, after }: Change): string {
  const [was, now] = [before, after].map((side) => (side?.plain === undefined ? 'no bound' : (side.order ?? 'O(1)')));
  if (kind === 'added' || kind === 'removed') return before ? was : now;
  if (kind === 'changed') return `still ${now}`;
  // The letters of two orders need not stand for the same sizes.
  return was === now && before && after ? `${orderText(before)} to ${orderText(after)}` : `${was} to ${now}`;
}

export function changeLines(changes: readonly Change[], colour: boolean): string {
  const linesOf = (change: Change): string => {
    const { kind, before, after, blame, runs } = change;
    const { at } = (after ?? before) as Standing;
    const details = [
      ...(before && after ? [`was  ${standingText(before)}`, `now  ${standingText(after)}`] : []),
      ...(blame ? [`${placeOf(blame.at)}: ${blame.message}`] : []),
      ...(runs ? [runsText(runs)] : []),
    ];
    const rest = `${titleOf(change)}: ${headlineOf(change)}  (${at.file}:${at.line})\n${details.map((line) => `  ${line}\n`).join('')}`;
    return `${paint(kind, STYLES[kind], colour)} ${printable(rest)}`;
  };
  return changes.map(linesOf).join('');
}

/** Such as `2 files compared: 1 rose, 3 changed`. */
export function tallyOf(changes: readonly Change[], files: number): string {
  const counts = Object.keys(STYLES).flatMap((kind) => {
    const count = changes.filter((change) => change.kind === kind).length;
    return count > 0 ? [`${count} ${kind}`] : [];
  });
  return `${counted(files, 'file')} compared: ${counts.join(', ') || 'no bound changed'}`;
}
