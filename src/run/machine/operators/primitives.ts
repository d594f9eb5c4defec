import { showFloat } from '../../show.js';
import { Character, type Value } from '../../value.js';
import { fail, haltAtLimit, type Meter } from '../meter.js';
import { compareValues, isSameValue } from './compare.js';
import { integerOf } from './conversions.js';
import { DIVISION_BY_ZERO, FAILURE, invalidArgument, outOfBounds, raise } from './exceptions.js';
import { external, LONGEST_STRING } from './externals.js';

/** What an operator of the kernel does. One that takes a single operand ignores the second. */
export type Primitive = (first: Value, second: Value, meter: Meter) => Value;

const INTEGER_BITS = 4_000_000;
const LARGE = 1n << 256n;
const VERY_SMALL = -LARGE;

/** Work on a large integer counts by its size, so that fuel bounds the time of a run. */
function sized(result: bigint, meter: Meter): bigint {
  if (result < LARGE && result > VERY_SMALL) return result;
  const bits = 4 * result.toString(16).length;
  if (bits > INTEGER_BITS) haltAtLimit(INTEGER_BITS, 'bits in an integer');
  meter.work(bits >> 4);
  return result;
}

function divisor(value: bigint): bigint {
  return value === 0n ? raise(DIVISION_BY_ZERO) : value;
}

function shift(count: bigint): bigint {
  if (count > INTEGER_BITS) haltAtLimit(INTEGER_BITS, 'bits in an integer');
  return count < 0n ? fail('a shift by a negative count') : count;
}

function order(a: Value, b: Value, meter: Meter): number {
  if (typeof a !== 'bigint') return compareValues(a, b, false, meter);
  return a === b ? 0 : a < (b as bigint) ? -1 : 1;
}

function concatenate(a: string, b: string, meter: Meter): string {
  if (a.length + b.length > LONGEST_STRING) haltAtLimit(LONGEST_STRING, 'characters in a string');
  meter.work(Math.min(a.length, b.length) >> 4);
  return a + b;
}

// Programs are well typed, so each function states the types that its operands are known to have.
const PRIMITIVES: Record<string, (first: never, second: never, meter: Meter) => Value> = {
  '+': (a: bigint, b: bigint, meter) => sized(a + b, meter),
  '-': (a: bigint, b: bigint, meter) => sized(a - b, meter),
  '*': (a: bigint, b: bigint, meter) => sized(a * b, meter),
  '/': (a: bigint, b: bigint, meter) => sized(a, meter) / divisor(b),
  mod: (a: bigint, b: bigint, meter) => sized(a, meter) % divisor(b),
  min: (a: bigint, b: bigint) => (a < b ? a : b),
  max: (a: bigint, b: bigint) => (a > b ? a : b),
  abs: (a: bigint) => (a < 0n ? -a : a),
  '~-': (a: bigint) => -a,
  not: (a: boolean) => !a,
  '=': (a, b, meter) => order(a, b, meter) === 0,
  '<>': (a, b, meter) => order(a, b, meter) !== 0,
  '<': (a, b, meter) => order(a, b, meter) < 0,
  '<=': (a, b, meter) => order(a, b, meter) <= 0,
  '>': (a, b, meter) => order(a, b, meter) > 0,
  '>=': (a, b, meter) => order(a, b, meter) >= 0,
  compare: (a, b, meter) => BigInt(compareValues(a, b, true, meter)),
  '==': isSameValue,
  '!=': (a, b) => !isSameValue(a, b),
  land: (a: bigint, b: bigint) => a & b,
  lor: (a: bigint, b: bigint) => a | b,
  lxor: (a: bigint, b: bigint) => a ^ b,
  lsl: (a: bigint, b: bigint, meter) => sized(a << shift(b), meter),
  // Shifting zeros into a negative number needs a width, and OCaml's is 63 bits.
  lsr: (a: bigint, b: bigint) => (a < 0n && b > 0n ? BigInt.asUintN(63, a) : a) >> shift(b),
  asr: (a: bigint, b: bigint) => a >> shift(b),
  '+.': (a: number, b: number) => a + b,
  '-.': (a: number, b: number) => a - b,
  '*.': (a: number, b: number) => a * b,
  '/.': (a: number, b: number) => a / b,
  '**': Math.pow,
  '~-.': (a: number) => -a,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  floor: Math.floor,
  ceil: Math.ceil,
  abs_float: Math.abs,
  float_of_int: Number,
  int_of_float: (a: number) => (Number.isFinite(a) ? BigInt(Math.trunc(a)) : 0n),
  '^': concatenate,
  string_of_int: String,
  string_of_float: (a: number) => showFloat(a, 12).replace('neg_', '-').replace('infinity', 'inf'),
  int_of_string: (a: string) => integerOf(a) ?? raise(FAILURE, 'int_of_string'),
  'String.length': (a: string) => BigInt(a.length),
  'String.get': (a: string, b: bigint) =>
    b >= 0n && b < a.length ? new Character(a.charCodeAt(Number(b))) : outOfBounds(),
  'Random.int': (a: bigint, _, meter) => (a > 0n ? meter.draw(a) : invalidArgument('Random.int')),
  int_of_char: (a: Character) => BigInt(a.code),
  char_of_int: (a: bigint) => (a >= 0n && a < 256n ? new Character(Number(a)) : invalidArgument('char_of_int')),
};

export function primitive(operator: string): Primitive {
  const foreign = external(operator);
  if (foreign) return (values, _, meter) => foreign(values, meter);
  if (!Object.hasOwn(PRIMITIVES, operator)) throw new Error(`the machine has no operator ${operator}`);
  return PRIMITIVES[operator] as Primitive;
}
