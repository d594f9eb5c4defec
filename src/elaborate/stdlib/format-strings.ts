import type { Span } from '../../syntax/diagnostic.js';
import { notModelled } from '../errors.js';

/**
 * Takes a format string apart:
 *
 *     "%-*s: %a%%"        is        a string that takes its width first,  the text ": ",  a printer,  the text "%"
 */

export type Piece =
  | { kind: 'text'; text: string }
  /** `written` runs from the `%` to the letter. Each `*` in it takes an integer, before the value. */
  | { kind: 'value'; written: string; type: string }
  /** `%a` has a value for its printer, and `%t` has none. */
  | { kind: 'printer'; hasValue: boolean };

/** Format reads `@@` and `@%%` as one directive each, so no conversion starts inside them. */
const TOKEN = /@@|@%%|%[-0+ #]*(?:\d+|\*)?(?:\.(?:[-+]?\d*|\*)(?!\*))?(?:[lnL][diuxXo]|.)?|[^%@]+|@/gs;

const TYPES: [letters: RegExp, type: string][] = [
  [/l[diuxXo]$/, 'int32'],
  [/L[diuxXo]$/, 'int64'],
  [/n[diuxXo]$/, 'nativeint'],
  [/[diuxXolLnN]$/, 'int'],
  [/[sS]$/, 'string'],
  [/[cC]$/, 'char'],
  [/[fFeEgGhH]$/, 'float'],
  [/[bB]$/, 'bool'],
];

const PLAIN: Record<string, string> = { '%%': '%', '%@': '@', '%!': '', '%,': '', '@%%': '@%' };

function pieceOf(written: string, at: Span): Piece {
  if (written[0] !== '%' || written in PLAIN)
    return { kind: 'text', text: Object.hasOwn(PLAIN, written) ? PLAIN[written] : written };
  if (written === '%a' || written === '%t') return { kind: 'printer', hasValue: written === '%a' };
  const type = TYPES.find(([letters]) => letters.test(written))?.[1];
  // OCaml ignores a star on some conversions, and it then takes no argument.
  const hasPlainStars = !written.includes('*') || !/[cClLnN]$|\.\*[bBsS]$/.test(written);
  if (!type || !hasPlainStars) notModelled({ reason: `the conversion \`${written}\` in a format string`, at });
  return { kind: 'value', written, type };
}

export function piecesOf(format: string, at: Span): Piece[] {
  const pieces: Piece[] = [];
  for (const [written] of format.matchAll(TOKEN)) {
    const [piece, last] = [pieceOf(written, at), pieces.at(-1)];
    if (piece.kind === 'text' && last?.kind === 'text') last.text += piece.text;
    else pieces.push(piece);
  }
  return pieces;
}
