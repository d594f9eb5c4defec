import type { Constructor } from '../kernel/terms/node.js';
import { asUtf8 } from '../syntax/decode.js';
import { Character, Closure, Data, type Value } from './value.js';

export interface ShowOptions {
  /** Brackets the value where it needs that as a function's argument. */
  asArgument?: boolean;
  /** After about so many characters, the rest is `...`. A value with shared parts can be vast when written out. */
  limit?: number;
  /** The fields of each record. Without them, a record is shown as the constructor that stands for it. */
  labels?: ReadonlyMap<Constructor, string[]>;
  /** Names for constructors. Without them, each is shown under its unique name. */
  names?: ReadonlyMap<Constructor, string>;
}

const DEFAULT_LIMIT = 20_000_000;

/** Text to write as it is, or a value still to be written. */
type Piece = string | { value: Value; asArgument: boolean };

/** The value as OCaml writes it. */
export function showValue(value: Value, options: ShowOptions = {}): string {
  const { asArgument = false, limit = DEFAULT_LIMIT } = options;
  const pending: Piece[] = [{ value, asArgument }];
  let text = '';
  for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
    if (text.length > limit) return `${text}...`;
    if (typeof piece === 'string') text += piece;
    else for (const part of piecesOf(piece.value, piece.asArgument, options).reverse()) pending.push(part);
  }
  return text;
}

/** A tuple or a constructor with these texts as its parts, as a pattern that needs no more brackets. */
export function showConstructed(tag: Constructor | undefined, parts: string[]): string {
  return (tag?.name === '::' ? separated('(', parts, ' :: ', ')') : laidOut(tag?.name, parts, true)).join('');
}

function piecesOf(value: Value, asArgument: boolean, { labels, names }: ShowOptions): Piece[] {
  const piece = (part: Value): Piece => ({ value: part, asArgument: false });
  if (Array.isArray(value)) return laidOut(undefined, value.map(piece), asArgument);
  if (!(value instanceof Data)) {
    const text = showPlain(value);
    return [text.startsWith('fun ') || (asArgument && text.startsWith('-')) ? `(${text})` : text];
  }
  const record = labels
    ?.get(value.tag)
    ?.flatMap((label, i) => [`${i > 0 ? ';' : '{'} ${label} = `, piece(value.fields[i])]);
  if (record) return [...record, ' }'];
  const name = names?.get(value.tag) ?? value.tag.name;
  if (name !== '::') return laidOut(name, value.fields.map(piece), asArgument);
  const elements: Piece[] = [];
  for (let cell = value; cell.tag === value.tag; cell = cell.fields[1] as Data) elements.push(piece(cell.fields[0]));
  return separated('[', elements, '; ', ']');
}

function separated(open: string, parts: Piece[], separator: string, close: string): Piece[] {
  return [open, ...parts.flatMap((part, index) => (index > 0 ? [separator, part] : [part])), close];
}

function laidOut(name: string | undefined, parts: Piece[], asArgument: boolean): Piece[] {
  if (!name) return separated('(', parts, ', ', ')');
  if (parts.length === 0) return [name];
  const [first] = parts;
  const only = typeof first === 'string' ? first : { value: first.value, asArgument: true };
  const pieces = [`${name} `, ...(parts.length === 1 ? [only] : separated('(', parts, ', ', ')'))];
  return asArgument ? ['(', ...pieces, ')'] : pieces;
}

function showPlain(value: Exclude<Value, Data | Value[]>): string {
  if (value instanceof Closure) return value.source ?? '<fun>';
  if (value instanceof Character) return quoted(String.fromCodePoint(value.code), "'");
  if (typeof value === 'string') return quoted(value, '"');
  return typeof value === 'number' ? showFloat(value) : String(value);
}

const ESCAPES: Record<string, string> = { '\n': '\\n', '\t': '\\t', '\r': '\\r', '\b': '\\b', '\\': '\\\\' };

/** Control characters are escaped, so that a program's text cannot steer a terminal. */
function quoted(text: string, quote: string): string {
  // A string is bytes. Those that are UTF-8 are shown as the text that they stand for, as OCaml's toplevel does.
  const decoded = quote === '"' ? asUtf8(Uint8Array.from(text, (byte) => byte.charCodeAt(0))) : undefined;
  const isText = decoded !== undefined && !/[\x80-\x9f\ufeff]/.test(decoded) && !text.startsWith('\xef\xbb\xbf');
  const escaped = (isText ? decoded : text).replace(isText ? /[\p{Cc}\\"']/gu : /[^ -~]|[\\"']/g, (character) => {
    if (character === '"' || character === "'") return character === quote ? `\\${quote}` : character;
    return ESCAPES[character] ?? `\\${String(character.charCodeAt(0)).padStart(3, '0')}`;
  });
  return quote + escaped + quote;
}

/** With no `digits`, the shortest text that reads back as the same float. */
export function showFloat(value: number, digits?: number): string {
  if (Number.isNaN(value)) return 'nan';
  if (!Number.isFinite(value)) return value > 0 ? 'infinity' : 'neg_infinity';
  const [mantissa, exponent] = Number(value.toPrecision(digits)).toExponential().split('e');
  if (Number(exponent) < -4 || Number(exponent) >= (digits ?? 15)) {
    return `${mantissa}e${exponent[0]}${exponent.slice(1).padStart(2, '0')}`;
  }
  const text = Object.is(value, -0) ? '-0' : String(Number(`${mantissa}e${exponent}`));
  return text.includes('.') ? text : `${text}.`;
}
