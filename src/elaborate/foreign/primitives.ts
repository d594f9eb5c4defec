import { Refusal } from '../../kernel/refusal.js';
import { checkExternal } from '../../kernel/rules/externals.js';
import type { Checker } from '../check/checker.js';
import { choice, integerValue, type TypedType } from '../check/typed.js';
import type { Output } from '../output.js';
import type { Builtin, Value, Variable } from '../scope/entries.js';
import { builtins } from '../stdlib/builtins.js';
import {
  bool,
  dataOf,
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
 * What OCaml's own primitives mean. OCaml takes an `external` at whatever type is written, so each is known here only
 * at the types at which it is the function that it seems to be: `%identity : 'a -> 'b` is not.
 */

/** Each primitive, and the built-in function that it is. */
const BUILT_IN = `addint +, subint -, mulint *, divint /, modint mod, negint ~-, succint succ, predint pred, andint land, orint lor,
   xorint lxor, lslint lsl, lsrint lsr, asrint asr, boolnot not, sequand &&, sequor ||, equal =, notequal <>, lessthan <,
   lessequal <=, greaterthan >, greaterequal >=, compare compare, eq ==, noteq !=, addfloat +., subfloat -., mulfloat *.,
   divfloat /., negfloat ~-., absfloat abs_float, floatofint float_of_int, intoffloat int_of_float,
   string_length String.length, string_safe_get String.get, field0 fst, field1 snd, raise raise, reraise raise,
   raise_notrace raise, ignore ignore, revapply |>, apply @@, lazy_force Lazy.force, makemutable ref, field0 !, setfield0 :=,
   incr incr, decr decr, array_length Array.length, array_safe_get Array.get, array_safe_set Array.set,
   array_unsafe_get Array.unsafe_get, array_unsafe_set Array.unsafe_set, caml_make_vect Array.make,
   caml_array_make Array.make`;

/** Each primitive, and the function of the prelude that it is. */
const IN_PRELUDE = `caml_array_sub Array.unsafe_sub, caml_array_append Array.append, caml_array_concat Array.concat,
  caml_array_blit Array.unsafe_blit, caml_array_fill Array.unsafe_fill, caml_make_float_vect Array.create_float,
  caml_array_create_float Array.create_float, bytes_length Bytes.length, bytes_safe_get Bytes.get,
  bytes_safe_get Bytes.get_uint8, bytes_safe_set Bytes.set, bytes_safe_set Bytes.set_int8, string_safe_set Bytes.set,
  bytes_unsafe_get Bytes.unsafe_get, bytes_unsafe_set Bytes.unsafe_set, string_unsafe_set Bytes.unsafe_set,
  bytes_to_string Bytes.unsafe_to_string, bytes_of_string Bytes.unsafe_of_string, caml_create_bytes Bytes.create,
  caml_create_string Bytes.create, caml_fill_bytes Bytes.unsafe_fill, caml_fill_string Bytes.unsafe_fill,
  caml_blit_bytes Bytes.unsafe_blit, caml_blit_string Bytes.unsafe_blit_string, caml_bytes_equal Bytes.equal,
  caml_string_equal String.equal, string_safe_get String.get_uint8, %caml_bytes_get16 Bytes.get_uint16_ne,
  %caml_bytes_get32 Bytes.get_int32_ne, %caml_bytes_get64 Bytes.get_int64_ne, %caml_bytes_set16 Bytes.set_int16_ne,
  %caml_bytes_set32 Bytes.set_int32_ne, %caml_bytes_set64 Bytes.set_int64_ne, bytes_unsafe_set Bytes.unsafe_set_int8,
  %caml_bytes_set16u Bytes.set_int16_ne, %caml_bytes_set32u Bytes.set_int32_ne, %caml_bytes_set64u Bytes.set_int64_ne,
  caml_hash Hashtbl.seeded_hash_param, caml_md5_string String.digest,
  raise_with_backtrace Printexc.reraise`;

/** What `table` gives for `primitive`. It leaves out the `%` that all names have but those of C functions. */
function namesFor(primitive: string, table: string): string[] {
  if (!table.includes(primitive.slice(1))) return [];
  const rows = table.split(/,\s+/).map((row) => row.split(' '));
  return rows
    .filter(([name]) => (/^(?:%|caml_)/.test(name) ? name : `%${name}`) === primitive)
    .map(([, meaning]) => meaning);
}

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

/** These ask the system for plain data, or look at a block's header or the stack. */
const QUERIES =
  /^(?:%(?:sys_argv|backend_type|obj_size|obj_is_int)|caml_(?:obj_tag|format_int|get_exception_raw_backtrace|sys_(?:get_config|executable_name|getenv|getcwd|file_exists|is_directory|random_seed|open|close)))$/;

/** These read or write a `floatarray`, inside which amor never looks. */
const ON_FLOATS = /^%floatarray_(?:length|(?:un)?safe_[gs]et)$/;

function candidatesFor(output: Output, primitive: string): (Value | undefined)[] {
  const builtIn = (name: string): Value | undefined => builtins(output).get(name);
  if (primitive === '%identity') return [IDENTITY, RANK, builtIn('int_of_char'), builtIn('char_of_int')];
  if (primitive === '%opaque') return [IDENTITY];
  return [
    ...namesFor(primitive, BUILT_IN).map(builtIn),
    ...namesFor(primitive, IN_PRELUDE).map((path) => output.helper(...(path.split('.') as [string, string]))),
  ];
}

function typeOf(checker: Checker, value: Builtin | Variable): MlType {
  if (value.kind === 'variable') return substituteTypes(value.type, checker.instance(value.parameters));
  const { parameters, result } = value.signature(checker.unknown(), checker.unknown());
  return functionType(parameters, result);
}

/** Whether `value` has the type `declared`, whatever the type variables of that stand for. */
function fits(checker: Checker, value: Builtin | Variable, declared: MlType): boolean {
  const instance = checker.instance(variablesOf(declared));
  if (unify(typeOf(checker, value), substituteTypes(declared, instance))) return false;
  const variables = [...instance.values()].map(resolve);
  return variables.every(({ kind }) => kind === 'unknown') && new Set(variables).size === variables.length;
}

/** The function that `primitive` is at the type `declared`, if amor has it. */
export function functionFor(checker: Checker, primitive: string, declared: MlType): Value | undefined {
  const value = candidatesFor(checker.output, primitive).find(
    (each) => (each?.kind === 'builtin' || each?.kind === 'variable') && fits(checker, each, declared),
  );
  const scheme = { parameters: variablesOf(declared), type: declared };
  return value && { kind: 'sealed', value, isExternal: true, scheme: () => scheme };
}

/** The name of `type`, if no program can build or take apart its values. */
function opaqueName(type: MlType | undefined): string | undefined {
  const data = type && dataOf(type);
  return data?.variants.length === 1 && data.variants[0].isUnwritten ? data.name : undefined;
}

function isHarmless(primitive: string, declared: MlType): boolean {
  const [first, result] = withHead(declared, '->')?.parts ?? [];
  if (ON_FLOATS.test(primitive)) return opaqueName(first) === 'floatarray';
  // As `Obj.repr`: nothing that amor models can write through its result.
  if (primitive === '%identity') return ![undefined, 'floatarray'].includes(opaqueName(result));
  return READS.test(primitive) || QUERIES.test(primitive);
}

/** Throws a `Refusal` unless the kernel takes an external of this type. */
export function checkOpaque(output: Output, { type }: TypedType): void {
  const frame = output.frame();
  frame.generalising(variablesOf(type), () => checkExternal(frame.sort(type)));
}

/** Whether `primitive` at the type `declared` is free, calls nothing, and changes nothing that a claim can speak of. */
export function isOpaque(output: Output, primitive: string, declared: TypedType): boolean {
  if (!isHarmless(primitive, declared.type)) return false;
  try {
    checkOpaque(output, declared);
    return true;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}
