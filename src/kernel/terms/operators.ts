import { abs, max, min, minus, ONE, plus, quot, rem, times } from './arithmetic.js';
import { above, and, atLeast, conditional, equal, not } from './facts.js';
import type { Term, Type } from './node.js';
import { stringLength } from './terms.js';
import { BOOL, base, INT, parameter, STRING, ZERO } from './types.js';

/** What a program can do to plain values. No operator costs anything or calls a function; some may fail. */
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

const isInside = (text: Term, index: Term): Term => and([atLeast(index, ZERO), above(stringLength(text), index)]);
const addsUp = (whole: Term, a: Term, b: Term): Term =>
  equal(stringLength(whole), plus(stringLength(a), stringLength(b)));

/** Some of the same operators, with what they say of the lengths of strings. */
export const LENGTH_OPERATORS: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ['String.length', { operands: [STRING], result: INT, subject: stringLength }],
  ['String.get', { operands: [STRING, INT], result: CHAR, ensures: isInside }],
  ['^', { operands: [STRING, STRING], result: STRING, describes: addsUp }],
]);
