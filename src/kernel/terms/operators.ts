import { abs, integer, max, min, minus, ONE, plus, quot, rem, times } from './arithmetic.js';
import { above, and, atLeast, conditional, equal, not } from './facts.js';
import type { Term, Type } from './node.js';
import { arrayLength, stringLength, tuple } from './terms.js';
import { BOOL, base, cell, EXN, FALSE, INT, parameter, STRING, UNIT, ZERO } from './types.js';

/** What a program can do to plain values. No operator costs anything or calls a function; some may raise. */
export interface Operator {
  operands: Type[];
  result: Type;
  /** The result as a term, where the logic can say it. */
  subject?: (...operands: Term[]) => Term | undefined;
  /** What holds if it does not fail. */
  ensures?: (...operands: Term[]) => Term;
  /** What holds of its result. */
  describes?: (result: Term, ...operands: Term[]) => Term;
}

/** Among an operator's operands, any type, but the same one each time. */
export const ANY = parameter("'any");

const [CHAR, FLOAT] = ['char', 'float'].map(base);

function onIntegers(subject: Operator['subject'], ensures?: Operator['ensures']): Operator {
  return { operands: [INT, INT], result: INT, subject, ensures };
}

function comparison(compare: (a: Term, b: Term) => Term): Operator {
  const rank = (term: Term): Term => conditional(term, ONE, ZERO);
  const subject = (a: Term, b: Term): Term | undefined => {
    if (a.sort === BOOL) return compare(rank(a), rank(b));
    return a.sort === INT ? compare(a, b) : undefined;
  };
  return { operands: [ANY, ANY], result: BOOL, subject };
}

function opaque(names: string, operands: Type[], result: Type): [string, Operator][] {
  return names.split(' ').map((name) => [name, { operands, result }]);
}

const divisorIsNotZero = (_: Term, divisor: Term): Term => not(equal(divisor, ZERO));

export const OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ['+', onIntegers(plus)],
  ['-', onIntegers(minus)],
  ['*', onIntegers(times)],
  ['/', onIntegers(quot, divisorIsNotZero)],
  ['mod', onIntegers(rem, divisorIsNotZero)],
  ['min', onIntegers(min)],
  ['max', onIntegers(max)],
  ['abs', { operands: [INT], result: INT, subject: abs }],
  ['~-', { operands: [INT], result: INT, subject: (a) => minus(ZERO, a) }],
  ['not', { operands: [BOOL], result: BOOL, subject: (a) => not(a) }],
  ['=', comparison(equal)],
  ['<>', comparison((a, b) => not(equal(a, b)))],
  ['<', comparison((a, b) => above(b, a))],
  ['<=', comparison((a, b) => atLeast(b, a))],
  ['>', comparison(above)],
  ['>=', comparison(atLeast)],
  ...opaque('compare', [ANY, ANY], INT),
  ...opaque('== !=', [ANY, ANY], BOOL),
  ...opaque('land lor lxor lsl lsr asr', [INT, INT], INT),
  ...opaque('+. -. *. /. **', [FLOAT, FLOAT], FLOAT),
  ...opaque('~-. sqrt exp log floor ceil abs_float', [FLOAT], FLOAT),
  ...opaque('float_of_int', [INT], FLOAT),
  ...opaque('int_of_float', [FLOAT], INT),
  ...opaque('^', [STRING, STRING], STRING),
  ...opaque('string_of_int', [INT], STRING),
  ...opaque('string_of_float', [FLOAT], STRING),
  ...opaque('int_of_string String.length', [STRING], INT),
  ...opaque('String.get', [STRING, INT], CHAR),
  ...opaque('int_of_char', [CHAR], INT),
  ...opaque('char_of_int', [INT], CHAR),
]);

const isBelow = (length: Term, index: Term): Term => and([atLeast(index, ZERO), above(length, index)]);
const isInside = (text: Term, index: Term): Term => isBelow(stringLength(text), index);
const addsUp = (whole: Term, a: Term, b: Term): Term =>
  equal(stringLength(whole), plus(stringLength(a), stringLength(b)));

/** Some of the same operators, with what they say of the lengths of strings. */
export const LENGTH_OPERATORS: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ['String.length', { operands: [STRING], result: INT, subject: stringLength }],
  ['String.get', { operands: [STRING, INT], result: CHAR, ensures: isInside }],
  ['^', { operands: [STRING, STRING], result: STRING, describes: addsUp }],
]);

/** From k it draws one of 0 … k - 1, fairly and apart from all that came before; or k is out of range, and it raises. */
export const DRAW = 'Random.int';

/** An operator that makes, reads or writes a cell, or is about exceptions. `ANY` is the type of the contents. */
export interface Effect extends Operator {
  /** Whether it always returns. */
  isTotal?: boolean;
}

const [REFERENCE, ARRAY, EXCEPTION] = ['ref', 'array', 'exception'].map((name) => cell(name, ANY));
const isInArray = (array: Term, index: Term): Term => isBelow(arrayLength(array), index);
const nothing = (): Term => tuple([]);

function predefined(name: string, payload: Type): [string, Effect] {
  return [name, { operands: [], result: cell('exception', payload), isTotal: true }];
}

/** `Array.of` takes its one operand any number of times. */
export const EFFECTS: ReadonlyMap<string, Effect> = new Map<string, Effect>([
  ['ref', { operands: [ANY], result: REFERENCE, isTotal: true }],
  ['!', { operands: [REFERENCE], result: ANY, isTotal: true }],
  [':=', { operands: [REFERENCE, ANY], result: UNIT, subject: nothing, isTotal: true }],

  [
    'Array.of',
    {
      operands: [ANY],
      result: ARRAY,
      describes: (a, ...xs) => equal(arrayLength(a), integer(xs.length)),
      isTotal: true,
    },
  ],
  ['Array.make', { operands: [INT, ANY], result: ARRAY, describes: (a, n) => equal(arrayLength(a), n) }],
  ['Array.length', { operands: [ARRAY], result: INT, subject: arrayLength, isTotal: true }],
  ['Array.get', { operands: [ARRAY, INT], result: ANY, ensures: isInArray }],
  ['Array.set', { operands: [ARRAY, INT, ANY], result: UNIT, subject: nothing, ensures: isInArray }],
  // OCaml may go on after these with an index that is outside.
  ['Array.unsafe_get', { operands: [ARRAY, INT], result: ANY }],
  ['Array.unsafe_set', { operands: [ARRAY, INT, ANY], result: UNIT, subject: nothing }],

  // A new constructor, with a name to print. Only `Exception.payload` with the same one gets at what it is applied to.
  ['Exception.fresh', { operands: [STRING], result: EXCEPTION, isTotal: true }],
  ['Exception.apply', { operands: [EXCEPTION, ANY], result: EXN, isTotal: true }],
  ['Exception.is', { operands: [EXCEPTION, EXN], result: BOOL, isTotal: true }],
  ['Exception.payload', { operands: [EXCEPTION, EXN], result: ANY }],
  ['raise', { operands: [EXN], result: ANY, ensures: () => FALSE }],
  // The constructors of what the other operators raise.
  predefined('Division_by_zero', UNIT),
  predefined('Failure', STRING),
  predefined('Invalid_argument', STRING),
]);
