import type { Program } from '../elaborate/core.js';
import type { Constructor } from '../kernel/terms/node.js';
import { asUtf8 } from '../syntax/decode.js';
import { type Container, containerOf, contentsOf } from './containers.js';
import { fingerprintOf } from './machine/operators/hash.js';
import { Cell, Character, Closure, Data, Exception, ExceptionTag, elementsOf, type Value } from './value.js';

export interface ShowOptions {
  /** Brackets the value where it needs that as a function's argument. */
  asArgument?: boolean;
  /** After about so many characters, the rest is `...`. A value with shared parts can be vast when written out. */
  limit?: number;
  /** The fields of each record. Without them, a record is shown as the constructor that stands for it. */
  labels?: ReadonlyMap<Constructor, string[]>;
  /** Names for constructors. Without them, each is shown under its unique name. */
  names?: ReadonlyMap<Constructor, string>;
  /** For a record, which of its fields are mutable. Those are shown without the cell that holds them. */
  mutableFields?: ReadonlyMap<Constructor, readonly boolean[]>;
  /** Values that are written as these variables. */
  variables?: ReadonlyMap<Value, string>;
}

/** How a program's values are shown to its author. */
export function styleOf({ recordLabels, writtenNames, mutableFields }: Program): ShowOptions {
  return { labels: recordLabels, names: writtenNames, mutableFields };
}

const DEFAULT_LIMIT = 20_000_000;

/** Text to write as it is, or a value still to be written. */
type Piece = string | { value: Value; asArgument: boolean };

/** Only a cell can close a cycle, so it lies on one that starts at the cell or at the record that has it as a field. */
function mayBeCyclic(value: Value): boolean {
  return value instanceof Cell || (value instanceof Data && value.fields.some((field) => field instanceof Cell));
}

/** The value as OCaml writes it. */
export function showValue(value: Value, options: ShowOptions = {}): string {
  const { asArgument = false, limit = DEFAULT_LIMIT } = options;
  const pending: (Piece | { leaving: Value })[] = [{ value, asArgument }];
  const entered = new Set<Value>();
  let text = '';
  for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
    if (text.length > limit) return `${text}...`;
    if (typeof piece === 'string') text += piece;
    else if ('leaving' in piece) entered.delete(piece.leaving);
    else if (entered.has(piece.value)) text += '<cycle>';
    else {
      if (mayBeCyclic(piece.value)) {
        entered.add(piece.value);
        pending.push({ leaving: piece.value });
      }
      for (const part of piecesOf(piece.value, piece.asArgument, options).reverse()) pending.push(part);
    }
  }
  return text;
}

/** A tuple or a constructor with these texts as its parts, as a pattern that needs no more brackets. */
export function showConstructed(tag: Constructor | undefined, parts: string[]): string {
  return (tag?.name === '::' ? separated('(', parts, ' :: ', ')') : laidOut(tag?.name, parts, true)).join('');
}

function piecesOf(value: Value, asArgument: boolean, options: ShowOptions): Piece[] {
  const { labels, names, mutableFields, limit = DEFAULT_LIMIT } = options;
  const variable = options.variables?.get(value);
  if (variable) return [variable];
  if (Array.isArray(value)) return laidOut(undefined, value.map(piece), asArgument);
  if (value instanceof Exception) return laidOut(value.tag.name, value.arguments.map(piece), asArgument);
  if (value instanceof Cell) {
    const parts = value.slots.slice(0, limit).map(piece);
    return value.kind === 'ref' ? laidOut('ref', parts, asArgument) : separated('[|', parts, '; ', '|]');
  }
  if (!(value instanceof Data)) {
    const text = showPlain(value);
    return [/^(fun|let) /.test(text) || (asArgument && text.startsWith('-')) ? `(${text})` : text];
  }
  const container = containerOf(value.tag.datatype);
  if (container) {
    const pieces = building(container, contentsOf(container, value));
    return asArgument ? ['(', ...pieces, ')'] : pieces;
  }
  const isMutable = mutableFields?.get(value.tag) ?? [];
  const field = (i: number): Piece => piece(isMutable[i] ? (value.fields[i] as Cell).slots[0] : value.fields[i]);
  const record = labels?.get(value.tag)?.flatMap((label, i) => [`${i > 0 ? ';' : '{'} ${label} = `, field(i)]);
  if (record) return [...record, ' }'];
  const name = names?.get(value.tag) ?? value.tag.name;
  if (name !== '::') return laidOut(name, value.fields.map(piece), asArgument);
  return separated('[', elementsOf(value).map(piece), '; ', ']');
}

function piece(value: Value): Piece {
  return { value, asArgument: false };
}

/** The call that makes a container with these contents. */
function building(container: Container, contents: string | Value[]): Piece[] {
  if (container === 'Bytes') return ['Bytes.of_string ', piece(contents)];
  if (typeof contents === 'string') return ['Buffer.of_seq (String.to_seq ', piece(contents), ')'];
  if (contents.length === 0) return [container === 'Hashtbl' ? 'Hashtbl.create 1' : `${container}.create ()`];
  const list = separated('[', contents.map(piece), '; ', ']');
  if (container !== 'Hashtbl' || !mayRepeatKey(contents as Value[][]))
    return [`${container}.of_seq (List.to_seq `, ...list, ')'];
  // `of_seq` would keep only the last binding of a key.
  return ['List.fold_left (fun h (k, v) -> Hashtbl.add h k v; h) (Hashtbl.create 1) ', ...list];
}

/** Keys with one hash are taken to be one key, which at worst gives the longer text. */
function mayRepeatKey(bindings: Value[][]): boolean {
  return new Set(bindings.map(([key]) => fingerprintOf(key))).size < bindings.length;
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

function showPlain(value: Exclude<Value, Data | Value[] | Cell | Exception>): string {
  if (value instanceof ExceptionTag) return value.name;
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
