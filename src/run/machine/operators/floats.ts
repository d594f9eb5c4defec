import type { Value } from '../../value.js';
import { FAILURE, raise } from './exceptions.js';

/** The externals of the prelude's Float module. */

const bits = new DataView(new ArrayBuffer(8));

export const isNegative = (x: number): boolean => x < 0 || Object.is(x, -0);

const withSignOf = (size: number, sign: number): number => (isNegative(sign) ? -Math.abs(size) : Math.abs(size));

/** `[m, e]` such that the size of the finite `x` is exactly m * 2 ^ e, as the float is stored. */
export function partsOfFloat(x: number): [bigint, number] {
  bits.setFloat64(0, Math.abs(x));
  const [fraction, exponent] = [BigInt.asUintN(52, bits.getBigUint64(0)), bits.getUint16(0) >> 4];
  return exponent === 0 ? [fraction, -1074] : [fraction + (1n << 52n), exponent - 1075];
}

/** In two steps, since the power alone may overflow. */
const scaled = (x: number, exponent: number): number => x * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1));

function frexp(x: number): Value {
  if (x === 0 || !Number.isFinite(x)) return [x, 0n];
  const [digits, shift] = partsOfFloat(x);
  const exponent = shift + digits.toString(2).length;
  return [scaled(x, -exponent), BigInt(exponent)];
}

function nextAfter(x: number, toward: number): number {
  if (Number.isNaN(x) || Number.isNaN(toward) || x === toward) return Number.isNaN(x) ? x : toward;
  if (x === 0) return withSignOf(Number.MIN_VALUE, toward);
  bits.setFloat64(0, x);
  bits.setBigUint64(0, bits.getBigUint64(0) + (toward > x === x > 0 ? 1n : -1n));
  return bits.getFloat64(0);
}

function floatOf(written: string): number | undefined {
  const [, sign, text] = /^\s*([-+]?)(.*)$/s.exec(written.replaceAll('_', '').toLowerCase()) as string[];
  const [isHex, whole, fraction = '', exponent = '0'] =
    /^0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([-+]?\d+))?$/.exec(text) ?? [];
  let size: number | undefined;
  if (isHex) size = scaled(Number.parseInt(whole + fraction, 16), Number(exponent) - 4 * fraction.length);
  else if (/^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/.test(text)) size = Number(text);
  else if (/^(inf(inity)?|nan)$/.test(text)) size = text === 'nan' ? Number.NaN : Number.POSITIVE_INFINITY;
  return size !== undefined && sign === '-' ? -size : size;
}

const IN_MATH =
  'acos acosh asin asinh atan atan2 atanh cbrt cos cosh expm1 hypot log10 log1p log2 sin sinh tan tanh trunc';

export const FLOAT_EXTERNALS: Record<string, (values: never) => Value> = {
  ...Object.fromEntries(
    IN_MATH.split(' ').map((name) => [
      `Float.${name}`,
      (values: number[]) => (Math[name as keyof Math] as (...values: number[]) => number)(...values),
    ]),
  ),
  'Float.exp2': ([x]: number[]) => 2 ** x,
  'Float.round': ([x]: number[]) => withSignOf(Math.round(Math.abs(x)), x),
  'Float.copy_sign': ([size, sign]: number[]) => withSignOf(size, sign),
  'Float.rem': ([a, b]: number[]) => a % b,
  'Float.next_after': ([x, toward]: number[]) => nextAfter(x, toward),
  'Float.frexp': ([x]: number[]) => frexp(x),
  'Float.ldexp': ([x, n]: [number, bigint]) => scaled(x, Math.max(-2046, Math.min(2046, Number(n)))),
  'Float.modf': ([x]: number[]) => [withSignOf(Math.abs(x) === Number.POSITIVE_INFINITY ? 0 : x % 1, x), Math.trunc(x)],
  'Float.sign_bit': ([x]: number[]) => isNegative(x),
  'Float.of_string': ([text]: string[]) => floatOf(text) ?? raise(FAILURE, 'float_of_string'),
  'Float.is_written': ([text]: string[]) => floatOf(text) !== undefined,
};
