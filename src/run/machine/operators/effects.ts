import { Cell, Exception, type ExceptionTag, type Value } from '../../value.js';
import type { Journal } from '../journal.js';
import { fail, haltAt, haltAtLimit, type Meter } from '../meter.js';
import { DIVISION_BY_ZERO, FAILURE, freshTag, INVALID_ARGUMENT, invalidArgument, outOfBounds } from './exceptions.js';

/** What an operator on cells or exceptions does. `raise` is an instruction of its own. */
export type Effect = (operands: Value[], meter: Meter, journal: Journal | undefined) => Value;

const LONGEST_ARRAY = 20_000_000;
/** `Sys.max_array_length` */
const LONGEST_IN_OCAML = (1n << 54n) - 1n;
const UNIT: Value = [];

function write(cell: Cell, index: number, value: Value, journal: Journal | undefined): Value {
  journal?.noteWrite(cell, index);
  cell.slots[index] = value;
  return UNIT;
}

function checked({ slots }: Cell, index: bigint): number {
  return index >= 0n && index < slots.length ? Number(index) : outOfBounds();
}

function unchecked({ slots }: Cell, index: bigint): number {
  return index >= 0n && index < slots.length ? Number(index) : haltAt('an unchecked index outside its array');
}

function makeArray([length, element]: [bigint, Value], meter: Meter): Cell {
  if (length < 0n || length > LONGEST_IN_OCAML) invalidArgument('Array.make');
  if (length > LONGEST_ARRAY) haltAtLimit(LONGEST_ARRAY, 'elements in an array');
  meter.work(Number(length) >> 2);
  return new Cell('array', new Array<Value>(Number(length)).fill(element));
}

// Programs are well typed, so each function states the types that its operands are known to have.
const EFFECTS: Record<string, (operands: never, meter: Meter, journal: Journal | undefined) => Value> = {
  ref: (operands: Value[]) => new Cell('ref', operands),
  '!': ([cell]: [Cell]) => cell.slots[0],
  ':=': ([cell, value]: [Cell, Value], _, journal) => write(cell, 0, value, journal),
  'Array.of': (operands: Value[]) => new Cell('array', operands),
  'Array.make': makeArray,
  'Array.length': ([array]: [Cell]) => BigInt(array.slots.length),
  'Array.get': ([array, index]: [Cell, bigint]) => array.slots[checked(array, index)],
  'Array.unsafe_get': ([array, index]: [Cell, bigint]) => array.slots[unchecked(array, index)],
  'Array.set': ([array, index, value]: [Cell, bigint, Value], _, journal) =>
    write(array, checked(array, index), value, journal),
  'Array.unsafe_set': ([array, index, value]: [Cell, bigint, Value], _, journal) =>
    write(array, unchecked(array, index), value, journal),
  'Exception.fresh': ([name]: [string]) => freshTag(name),
  'Exception.apply': ([tag, payload]: [ExceptionTag, Value]) => new Exception(tag, payload),
  'Exception.is': ([tag, exception]: [ExceptionTag, Exception]) => exception.tag === tag,
  'Exception.payload': ([tag, exception]: [ExceptionTag, Exception]) =>
    exception.tag === tag ? exception.payload : fail(`the exception is not ${tag.name}`),
  Division_by_zero: () => DIVISION_BY_ZERO,
  Failure: () => FAILURE,
  Invalid_argument: () => INVALID_ARGUMENT,
};

export function effect(operator: string): Effect | undefined {
  return Object.hasOwn(EFFECTS, operator) ? (EFFECTS[operator] as Effect) : undefined;
}
