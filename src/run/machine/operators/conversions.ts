import { haltAtLimit } from '../meter.js';
import { isNegative, partsOfFloat } from './floats.js';

/** Between text and values: what `int_of_string` reads, and what a conversion such as `%-8.2f` writes. */

const WIDEST = 1_000_000;
const NAMED: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\t': '\\t', '\r': '\\r', '\b': '\\b' };

/** Only a decimal number must fit with its sign. Any other may use all 63 bits. */
export function integerOf(text: string): bigint | undefined {
  const [, sign, digits] =
    /^([-+]?)((?:0u)?\d[\d_]*|0x[\da-f][\da-f_]*|0o[0-7][0-7_]*|0b[01][01_]*)$/i.exec(text) ?? [];
  if (digits === undefined) return undefined;
  const size = BigInt(digits.replace(/^0u|_/gi, ''));
  const value = sign === '-' ? -size : size;
  const fits = /^0[a-z]/i.test(digits) ? size === BigInt.asUintN(63, size) : value === BigInt.asIntN(63, value);
  return fits ? BigInt.asIntN(63, value) : undefined;
}

/** As between the `quote`s of an OCaml literal. */
export function escaped(text: string, quote: string): string {
  return text.replace(/[^ -~]|["'\\]/g, (character) => {
    if (character === '"' || character === "'") return character === quote ? `\\${quote}` : character;
    return NAMED[character] ?? `\\${String(character.charCodeAt(0)).padStart(3, '0')}`;
  });
}

/** The size of `x` times 10 ^ `power`, rounded exactly, with a tie going to the even side as in C. */
function rounded(x: number, power: number): bigint {
  const [digits, shift] = partsOfFloat(x);
  const above = (digits << BigInt(Math.max(shift, 0))) * 10n ** BigInt(Math.max(power, 0));
  const below = (1n << BigInt(Math.max(-shift, 0))) * 10n ** BigInt(Math.max(-power, 0));
  const [quotient, twice] = [above / below, 2n * (above % below)];
  return quotient + (twice > below || (twice === below && quotient % 2n === 1n) ? 1n : 0n);
}

function withPoint(number: bigint, places: number): string {
  const digits = String(number).padStart(places + 1, '0');
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** The power of ten of the first digit, once `x` is rounded to `places` more. */
function exponentOf(x: number, places: number): number {
  let exponent = x === 0 ? 0 : Math.floor(Math.log10(Math.abs(x))) - 1;
  while (String(rounded(x, places - exponent)).length > places + 1) exponent++;
  return exponent;
}

function scientific(x: number, places: number): string {
  const exponent = exponentOf(x, places);
  const power = `${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
  return `${withPoint(rounded(x, places - exponent), places)}e${power}`;
}

function shortest(x: number, digits: number): string {
  const exponent = exponentOf(x, digits - 1);
  const places = digits - 1 - exponent;
  const text = exponent < -4 || places < 0 ? scientific(x, digits - 1) : withPoint(rounded(x, places), places);
  return text.replace(/(\.\d*?)0*(?=e|$)/, (_, kept) => (kept === '.' ? '' : kept));
}

function floatDigits(x: number, letter: string, precision: number | undefined): string | undefined {
  if (!Number.isFinite(x)) return Number.isNaN(x) ? 'nan' : letter === 'F' ? 'infinity' : 'inf';
  if (letter === 'f') return withPoint(rounded(x, precision ?? 6), precision ?? 6);
  if (letter === 'e' || letter === 'E') return scientific(x, precision ?? 6);
  if (letter === 'g' || letter === 'G') return shortest(x, Math.max(precision ?? 6, 1));
  return letter === 'F' ? shortest(x, Math.max(precision ?? 12, 1)).replace(/^\d+$/, '$&.') : undefined;
}

function integerDigits(n: bigint, letter: string, precision: number | undefined, isMarked: boolean): [string, string] {
  const base = { x: 16, X: 16, o: 8 }[letter] ?? 10;
  const size = 'di'.includes(letter) ? (n < 0n ? -n : n) : BigInt.asUintN(63, n);
  const digits = (precision === 0 && n === 0n ? '' : size.toString(base)).padStart(precision ?? 0, '0');
  if (!isMarked) return ['', digits];
  if (base === 10) return ['', digits.replace(/\B(?=(\d{3})+$)/g, '_')];
  return [base === 16 ? (n === 0n ? '' : '0x') : digits.startsWith('0') ? '' : '0', digits];
}

/** A character is given as a string of one. Gives nothing for a conversion that is not implemented. */
export function converted(written: string, value: bigint | number | string | boolean): string | undefined {
  const [, flags, width, point, letter] = /^%([-0+ #]*)(\d*)(?:\.[-+]?(\d*))?(.*)$/.exec(written) as string[];
  const precision = point === undefined ? undefined : Number(point);
  if (Math.max(Number(width), precision ?? 0) > WIDEST) haltAtLimit(WIDEST, 'characters in a conversion');
  const padded = (text: string): string => text[flags.includes('-') ? 'padEnd' : 'padStart'](Number(width));
  if (letter === 'c') return value as string;
  if (letter === 'C') return `'${escaped(value as string, "'")}'`;
  if (letter === 'S') return padded(`"${escaped(value as string, '"')}"`);
  if (typeof value === 'string' || typeof value === 'boolean') return padded(String(value));

  const isFloat = typeof value === 'number';
  const [mark, digits] = isFloat
    ? ['', flags.includes('#') ? undefined : floatDigits(value, letter, precision)]
    : integerDigits(value, letter, precision, flags.includes('#'));
  if (digits === undefined || letter.length > 1) return undefined;
  if (letter === 'F' && !Number.isFinite(value)) return padded((value as number) < 0 ? 'neg_infinity' : digits);
  const plus = flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  const isSigned = isFloat || 'di'.includes(letter);
  const front = (isSigned ? ((isFloat ? isNegative(value) : value < 0n) ? '-' : plus) : '') + mark;
  const hasZeros = /^[^-]*0[^-]*$/.test(flags) && (isFloat ? Number.isFinite(value) : precision === undefined);
  const text = padded(front + digits.padStart(hasZeros ? Number(width) - front.length : 0, '0'));
  return 'XEG'.includes(letter) ? text.toUpperCase() : text;
}
