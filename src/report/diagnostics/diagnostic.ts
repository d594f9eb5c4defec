import type { Diagnostic, Span } from '../../syntax/diagnostic.js';
import { displayWidth, paint, printable, printableLine } from './terminal-text.js';

export interface RenderOptions {
  colour?: boolean;
}

/** Of a longer line, this many characters around the fault are shown. */
const WINDOW = 120;
const SHOWN_BEFORE_FAULT = 40;
const TAB = '    ';

/** `file:line:column`, the message, the line of `source` with the fault underlined, and the explanation. */
export function renderDiagnostic(diagnostic: Diagnostic, source?: string, { colour }: RenderOptions = {}): string {
  const { at, severity, message, expected, found, notes = [], hint } = diagnostic;
  const accent = severity === 'error' ? 'red' : 'yellow';
  const place = paint(`${printableLine(at.file)}:${at.line}:${at.column}:`, 'bold', colour);
  const lines = [`${place} ${paint(`${severity}:`, accent, colour)} ${hanging(message, 2)}`];
  const line = source === undefined ? undefined : lineOf(source, at.line);
  if (line !== undefined) {
    const { text, offset, width } = excerpt(line, at);
    const gutter = (label: string): string => paint(`  ${label.padStart(`${at.line}`.length)} |`, 'faint', colour);
    lines.push(`${gutter(`${at.line}`)} ${text}`.trimEnd());
    lines.push(`${gutter('')} ${' '.repeat(offset)}${paint('^'.repeat(width), accent, colour)}`);
  }
  const labelled = (label: string, text: string): string =>
    `  ${paint(label, 'cyan', colour)} ${hanging(text, label.length + 3)}`;
  if (expected !== undefined) lines.push(labelled('expected:', expected));
  if (found !== undefined) lines.push(labelled(expected === undefined ? 'found:' : '   found:', found));
  for (const note of notes) lines.push(`  ${hanging(note, 2)}`);
  if (hint !== undefined) lines.push(labelled('hint:', hint));
  return `${lines.join('\n')}\n`;
}

/** The lines below the message, for a reader that shows the place in its own way. */
export function detailsOf({ expected, found, notes = [], hint }: Diagnostic): string[] {
  const labelled = (label: string, text: string | undefined): string[] => (text ? [`${label}: ${text}`] : []);
  return [...labelled('expected', expected), ...labelled('found', found), ...notes, ...labelled('hint', hint)];
}

/** Indents all lines but the first, so that none can pass for a message of its own. */
function hanging(text: string, indent: number): string {
  return printable(text).replaceAll('\n', `\n${' '.repeat(indent)}`);
}

/** A file's diagnostics come together, so it is split once for all of them. */
let latest: { source: string; lines: string[] } | undefined;

function lineOf(source: string, line: number): string | undefined {
  if (latest?.source !== source) latest = { source, lines: source.replace(/^\ufeff+/, '').split(/\r\r?\n|\r|\n/) };
  return latest.lines[line - 1];
}

/** The part of a line to show, and the cells under it that the fault takes. */
function excerpt(line: string, at: Span): { text: string; offset: number; width: number } {
  const characters = [...line.trimEnd()];
  const start = Math.min(at.column - 1, characters.length);
  const from = Math.max(0, Math.min(start - SHOWN_BEFORE_FAULT, characters.length - WINDOW));
  const to = Math.min(from + WINDOW, characters.length);
  const end = at.endLine > at.line ? to : Math.max(start, Math.min(at.endColumn - 1, to));
  const shown = (first: number, last: number): string =>
    printable(characters.slice(first, last).join('').replaceAll('\t', TAB));
  const before = (from > 0 ? '...' : '') + shown(from, start);
  const fault = shown(start, end);
  const after = shown(end, to) + (to < characters.length ? '...' : '');
  return { text: before + fault + after, offset: displayWidth(before), width: Math.max(1, displayWidth(fault)) };
}
