import { Refusal } from '../../kernel/refusal.js';
import { checkExternal } from '../../kernel/rules/externals.js';
import type { Checker } from '../check/checker.js';
import { choice, integerValue, type TypedType } from '../check/typed.js';
import type { Output } from '../output.js';
import type { Builtin, Value } from '../scope/entries.js';
import { builtins } from '../stdlib/builtins.js';
import {
  bool,
  functionType,
  int,
  type MlType,
  resolve,
  substituteTypes,
  unify,
  variablesOf,
  withHead,
} from '../types/ml-types.js';

/**
 * What OCaml's own `%` primitives mean. OCaml takes an `external` at whatever type is written, so each is known here only
 * at the types at which it is the function that it seems to be: `%identity : 'a -> 'b` is not.
 */

/** Each primitive, and the built-in function that it is. */
const BUILT_IN = new Map(
  `addint +, subint -, mulint *, divint /, modint mod, negint ~-, succint succ, predint pred, andint land, orint lor,
   xorint lxor, lslint lsl, lsrint lsr, asrint asr, boolnot not, sequand &&, sequor ||, equal =, notequal <>, lessthan <,
   lessequal <=, greaterthan >, greaterequal >=, compare compare, eq ==, noteq !=, addfloat +., subfloat -., mulfloat *.,
   divfloat /., negfloat ~-., absfloat abs_float, floatofint float_of_int, intoffloat int_of_float,
   string_length String.length, string_safe_get String.get, field0 fst, field1 snd, raise raise, reraise raise,
   raise_notrace raise, ignore ignore, revapply |>, apply @@, lazy_force Lazy.force`
    .split(/,\s+/)
    .map((pair) => `%${pair}`.split(' ') as [string, string]),
);

const IDENTITY: Builtin = {
  kind: 'builtin',
  signature: (a) => ({ parameters: [a], result: a }),
  expand: ([value]) => value,
};

const RANK: Builtin = {
  kind: 'builtin',
  signature: () => ({ parameters: [bool], result: int }),
  expand: ([value], call) => choice(value, integerValue(1n, call.at), integerValue(0n, call.at), call),
};

/** These only read plain data or compute on boxed numbers. An unchecked index need not be inside its string. */
const READS =
  /^%(?:(?:int32|int64|nativeint)_\w+|bswap\w+|string_unsafe_get|caml_string_get\w+|(?:word|int)_size|max_wosize|big_endian|ostype_\w+)$/;

/** These read or write their first argument, which is harmless if amor never looks inside a value of its type. */
const ON_MUTABLE = /^%(?:(?:bytes|array|floatarray)_(?:length|(?:un)?safe_[gs]et)|caml_bytes_[gs]et\w+|incr|decr)$/;

function candidatesFor(output: Output, primitive: string): (Value | undefined)[] {
  const all = builtins(output);
  if (primitive === '%identity') return [IDENTITY, RANK, all.get('int_of_char'), all.get('char_of_int')];
  return [primitive === '%opaque' ? IDENTITY : all.get(BUILT_IN.get(primitive) ?? '')];
}

/** Whether `builtin` has the type `declared`, whatever the type variables of that stand for. */
function fits(checker: Checker, builtin: Builtin, declared: MlType): boolean {
  const instance = checker.instance(variablesOf(declared));
  const { parameters, result } = builtin.signature(checker.unknown(), checker.unknown());
  if (unify(functionType(parameters, result), substituteTypes(declared, instance))) return false;
  const variables = [...instance.values()].map(resolve);
  return variables.every(({ kind }) => kind === 'unknown') && new Set(variables).size === variables.length;
}

/** The built-in function that `primitive` is at the type `declared`, if it is one. */
export function builtinFor(checker: Checker, primitive: string, declared: MlType): Value | undefined {
  const value = candidatesFor(checker.output, primitive).find(
    (each) => each?.kind === 'builtin' && fits(checker, each, declared),
  );
  const scheme = { parameters: variablesOf(declared), type: declared };
  return value && { kind: 'sealed', value, isExternal: true, scheme: () => scheme };
}

/** Throws a `Refusal` unless the kernel takes an external of this type. */
export function checkOpaque(output: Output, { type }: TypedType): void {
  const frame = output.frame();
  frame.generalising(variablesOf(type), () => checkExternal(frame.sort(type)));
}

/** Whether `primitive` at the type `declared` is free, calls nothing, and changes nothing that a claim can speak of. */
export function isOpaque(output: Output, primitive: string, declared: TypedType): boolean {
  const [first] = withHead(declared.type, '->')?.parts ?? [];
  if (!READS.test(primitive) && !(ON_MUTABLE.test(primitive) && first && output.isUnmeasurable(first))) return false;
  try {
    checkOpaque(output, declared);
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}
