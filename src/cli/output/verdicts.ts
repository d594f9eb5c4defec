import { LIMITS } from '../../kernel/limits.js';
import type { Accepted, Refused } from '../../library/results.js';
import { printable, printableLine } from '../../report/diagnostics/terminal-text.js';
import { decodeText } from '../../syntax/decode.js';
import { EXIT, type ExitCode, UsageError } from '../exit.js';
import { displayName, readBytes } from '../files/descriptors.js';
import { print, printError } from '../files/print.js';

// What `amor verify` and `amor-verify` share.

/** UTF-16 takes two bytes for a character, and two for its mark. */
const MAX_BYTES = 2 * LIMITS['characters in a certificate'] + 2;

export function readCertificateFile(path: string): string {
  const bytes = readBytes(path, MAX_BYTES);
  if (bytes.length <= MAX_BYTES) return decodeText(bytes);
  throw new UsageError(`past the limit of ${MAX_BYTES} bytes in a certificate`, { file: displayName(path) });
}

export const VERDICT_EXIT = {
  valid: EXIT.ok,
  invalid: EXIT.refused,
  unreadable: EXIT.badInput,
  conditional: EXIT.conditional,
};

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

const MOST_NAMED = 12;

export function describeLeftOut(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return `left out: ${names.slice(0, MOST_NAMED).join(', ')}${more}`;
}

export function assumptionLines(assumptions: readonly string[] = []): string {
  return assumptions.map((each) => `  ${printableLine(each)}\n`).join('');
}

export function reportRefusal(path: string, { status, message }: Refused): ExitCode {
  printError(`${printableLine(displayName(path))}: ${status}: ${printable(message)}\n`);
  return VERDICT_EXIT[status];
}

/**
 * Prints what was proved, unless `quiet`, and then the verdict. `remarks` say what else was checked.
 * The open side conditions `areDecided` if a solver has found each to hold.
 */
export function reportVerdict(
  path: string,
  verdict: Accepted | Refused,
  quiet: boolean,
  remarks: string[] = [],
  areDecided = false,
): ExitCode {
  if (!('statement' in verdict)) return reportRefusal(path, verdict);
  const { status, statement, metric, steps, conditions, openConditions, leftOut = [], note } = verdict;
  const { assumptions } = verdict;
  const provisos = [
    ...(assumptions.length > 0 ? [counted(assumptions.length, 'assumption')] : []),
    ...(openConditions > 0 && !areDecided ? [`${counted(openConditions, 'side condition')} with no witness`] : []),
  ];
  const meaning = status === 'valid' ? 'valid' : `conditional on ${provisos.join(' and ')}`;
  const details = [counted(steps, 'step'), counted(conditions, 'side condition'), ...remarks].join(', ');
  const additions = [...(leftOut.length > 0 ? [describeLeftOut(leftOut)] : []), ...(note ? [note] : [])].map(
    (text) => `; ${text}`,
  );
  const line = `${printableLine(`${displayName(path)}: ${meaning} (${details}) for the metric ${metric}${additions.join('')}`)}\n`;
  print(quiet ? line : `${printable(statement)}\n${line}`);
  print(assumptionLines(assumptions));
  return VERDICT_EXIT[status];
}
