import { bytesOf, type Encoding } from '../decode.js';
import { InputError, type Span } from '../diagnostic.js';
import { checkSourceLimit } from '../limits.js';
import type { Literal } from '../tree.js';

/** What decides the meaning of a literal, besides its text. */
export interface Dialect {
  isOcaml: boolean;
  encoding: Encoding;
}

/** The width of OCaml's `int`, on a 64-bit machine. */
export const INTEGER_BITS = 63;

const INTEGER = /^(?:\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i;
const DECIMAL = /^(\d+)\.?(\d*)(?:e([+-]?\d+))?$/i;
const HEXADECIMAL = /^(0x[\da-f]+)\.?([\da-f]*)(?:p([+-]?\d+))?$/i;

/** The exact value of a number as OCaml writes it. */
export function numberLiteral(written: string, at: Span): Literal {
  const text = written.replaceAll('_', '');
  checkSourceLimit('digits in a number', text.length, at);
  if (INTEGER.test(text)) return { kind: 'integer', value: BigInt(text), at };
  const decimal = DECIMAL.exec(text);
  const [, whole, fraction, exponent = '0'] = decimal ?? HEXADECIMAL.exec(text) ?? [];
  if (whole === undefined) {
    const hint = 'put a space or an operator between a number and a name, as in `2 * n`';
    throw new InputError({ code: 'syntax', at, message: `\`${written}\` is not a number`, hint });
  }
  const shift = Number(exponent) - fraction.length * (decimal ? 1 : 4);
  checkSourceLimit('digits in a number', whole.length + fraction.length + Math.abs(shift) / (decimal ? 1 : 3), at);
  const digits = BigInt(whole + fraction);
  const scale = (decimal ? 10n : 2n) ** BigInt(Math.abs(shift));
  const [numerator, denominator] = shift < 0 ? [digits, scale] : [digits * scale, 1n];
  return { kind: 'decimal', text, numerator, denominator, at };
}

/** As in OCaml, `0x7fffffffffffffff` is -1, and the decimal literal that is one past `max_int` is `min_int`. */
export function asMachineInteger(literal: Literal, written: string): Literal {
  if (literal.kind !== 'integer') return literal;
  const largest = /^0[xob]/i.test(written) ? (1n << BigInt(INTEGER_BITS)) - 1n : 1n << BigInt(INTEGER_BITS - 1);
  // OCaml refuses a larger one, so it has no meaning there to keep.
  return literal.value > largest ? literal : { ...literal, value: BigInt.asIntN(INTEGER_BITS, literal.value) };
}

/** A number with a minus sign before it; nothing for any other node. */
export function negatedLiteral(node: { kind: string }, at: Span, { isOcaml }: Dialect): Literal | undefined {
  const literal = node as Literal;
  if (literal.kind === 'integer') {
    const isOwnNegation = isOcaml && literal.value === -(1n << BigInt(INTEGER_BITS - 1));
    return { kind: 'integer', value: isOwnNegation ? literal.value : -literal.value, at };
  }
  if (literal.kind !== 'decimal') return undefined;
  const text = literal.text.startsWith('-') ? literal.text.slice(1) : `-${literal.text}`;
  return { ...literal, text, numerator: -literal.numerator, at };
}

const ESCAPE = /\\(?:(\d{3})|(x[\da-fA-F]{2}|o[0-3][0-7]{2})|u\{([\da-fA-F]{1,6})\}|\n[ \t]*|([ntbr\\"' ]))/g;
const CONTROLS: Record<string, string> = { n: '\n', t: '\t', b: '\b', r: '\r' };

/** A string or a character, with its quotes. Its value is the bytes that the file has for it. */
export function textLiteral(kind: 'string' | 'char', written: string, encoding: Encoding, at: Span): Literal {
  // OCaml takes one byte for a character, so a file that has `'é'` is in Latin-1.
  const bytes = bytesOf(written, kind === 'char' ? 'latin-1' : encoding);
  if (!bytes.startsWith('{')) return { kind, text: resolveEscapes(bytes.slice(1, -1), at), at };
  const delimiter = bytes.indexOf('|') + 1;
  return { kind, text: bytes.slice(delimiter, -delimiter), at };
}

/** As in OCaml, a backslash that begins no escape stands for itself. */
function resolveEscapes(content: string, at: Span): string {
  return content.replace(ESCAPE, (written, decimal?: string, based?: string, unicode?: string, single?: string) => {
    if (single) return CONTROLS[single] ?? single;
    const digits = decimal ?? (based ? `0${based}` : unicode && `0x${unicode}`);
    if (!digits) return '';
    if (Number(digits) > (unicode ? 0x10ffff : 0xff)) {
      throw new InputError({ code: 'syntax', at, message: `the escape \`${written}\` stands for no character` });
    }
    const character = String.fromCodePoint(Number(digits));
    return unicode ? bytesOf(character, 'utf-8') : character;
  });
}
