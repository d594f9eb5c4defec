import { Character, Closure, Data, type Value } from './value.js';

export interface ShowOptions {
  /** Brackets the value where it needs that as a function's argument. */
  asArgument?: boolean;
  /** After about so many characters, the rest is `...`. A value with shared parts can be vast when written out. */
  limit?: number;
}

const DEFAULT_LIMIT = 20_000_000;

/** Text to write as it is, or a value still to be written. */
type Piece = string | { value: Value; asArgument: boolean };

/** The value as OCaml writes it. */
export function showValue(value: Value, { asArgument = false, limit = DEFAULT_LIMIT }: ShowOptions = {}): string {
  const pending: Piece[] = [{ value, asArgument }];
  let text = '';
  for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
    if (text.length > limit) return `${text}...`;
    if (typeof piece === 'string') text += piece;
    else for (const part of piecesOf(piece.value, piece.asArgument).reverse()) pending.push(part);
  }
  return text;
}

function piecesOf(value: Value, asArgument: boolean): Piece[] {
  if (Array.isArray(value)) return separated('(', value, ', ', ')');
  const pieces = value instanceof Data ? piecesOfData(value) : [showPlain(value)];
  const isCompound =
    value instanceof Data ? !/^[[{]/.test(`${pieces[0]}`) && pieces.length > 1 : /^(-|fun )/.test(`${pieces[0]}`);
  const isFunction = value instanceof Closure && isCompound;
  return isFunction || (asArgument && isCompound) ? ['(', ...pieces, ')'] : pieces;
}

function separated(open: string, values: Value[], separator: string, close: string, labels: string[] = []): Piece[] {
  const pieces: Piece[] = [open];
  values.forEach((value, index) => {
    if (index > 0) pieces.push(separator);
    if (labels[index]) pieces.push(`${labels[index]} = `);
    pieces.push({ value, asArgument: false });
  });
  pieces.push(close);
  return pieces;
}

function piecesOfData(data: Data): Piece[] {
  const { tag, fields } = data;
  if (tag.name === '::') {
    const elements: Value[] = [];
    for (let cell = data; cell.tag === tag; cell = cell.fields[1] as Data) elements.push(cell.fields[0]);
    return separated('[', elements, '; ', ']');
  }
  if (fields.length === 0) return [tag.name];
  if (fields.length === 1) return [`${tag.name} `, { value: fields[0], asArgument: true }];
  return separated(`${tag.name} (`, fields, ', ', ')');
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
  const escaped = text.replace(/[\p{Cc}\\"']/gu, (character) => {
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
