import type { Foreign } from '../../../kernel/certificate.js';
import type { Expression } from '../../../kernel/terms/expression.js';
import { UNIT } from '../../../kernel/terms/types.js';
import { Character, type Data, type Value } from '../../value.js';
import { haltAt, haltAtLimit, type Meter } from '../meter.js';
import { converted, escaped, integerOf } from './conversions.js';
import { invalidArgument } from './exceptions.js';
import { FLOAT_EXTERNALS } from './floats.js';
import { hashOf } from './hash.js';
import { SHORTCUTS } from './shortcuts.js';

/** Runs the code that a program does not hold: the prelude's externals, as far as the machine has them. */

export const LONGEST_STRING = 50_000_000;

/** Goes before the primitive's name, to make an operator that takes all its arguments as one tuple. */
const PREFIX = 'external ';

const FRACTIONS = 2 ** 53;

function imploded(list: Data): string {
  let text = '';
  for (let cell = list; cell.fields.length > 0; cell = cell.fields[1] as Data)
    text += String.fromCharCode((cell.fields[0] as Character).code);
  return text;
}

/** By the name in the `external`. Programs are well typed, so each states the types of its arguments. */
const EXTERNALS: Record<string, (values: never, meter: Meter) => Value> = {
  '%string_unsafe_get': ([text, index]: [string, bigint]) =>
    index >= 0n && index <= text.length
      ? new Character(text.charCodeAt(Number(index)) || 0)
      : haltAt('an unchecked index outside its string'),
  'String.recase': ([isUpper, count, text]: [boolean, bigint, string]) =>
    text.slice(0, Number(count)).replace(/[a-z]+/gi, (word) => (isUpper ? word.toUpperCase() : word.toLowerCase())) +
    text.slice(Number(count)),
  'String.make': ([count, character]: [bigint, Character], meter) => {
    if (count > LONGEST_STRING) haltAtLimit(LONGEST_STRING, 'characters in a string');
    meter.work(Math.max(Number(count), 0) >> 4);
    return count < 0n ? invalidArgument('Bytes.create') : String.fromCharCode(character.code).repeat(Number(count));
  },
  'String.sub': ([text, start, count]: [string, bigint, bigint]) =>
    start < 0n || count < 0n || start + count > text.length
      ? invalidArgument('String.sub / Bytes.sub')
      : text.slice(Number(start), Number(start + count)),
  'String.implode': ([list]: [Data]) => imploded(list),
  'String.escaped': ([text]: [string]) => escaped(text, '"'),
  'Char.escaped': ([{ code }]: [Character]) => escaped(String.fromCharCode(code), "'"),
  'Int.is_written': ([text]: [string]) => integerOf(text) !== undefined,
  'Printf.convert': ([written, value]: [string, string | Character]) =>
    converted(written, value instanceof Character ? String.fromCharCode(value.code) : value) ??
    haltAt(`the conversion ${written}, which amor cannot run`),
  // The prelude raises where the result is out of range.
  'Random.int': ([bound]: [bigint], meter) => (bound > 0n ? meter.draw(bound) : 0n),
  'Random.float': ([bound]: [number], meter) => bound * (Number(meter.draw(BigInt(FRACTIONS))) / FRACTIONS),
  'Random.bool': (_, meter) => meter.draw(2n) === 1n,
  'Hashtbl.hash': ([meaningful, most, seed, value]: [bigint, bigint, bigint, Value], meter) => {
    meter.work(typeof value === 'string' ? value.length : 10);
    return hashOf(Number(meaningful), Number(most), Number(BigInt.asIntN(32, seed)), value);
  },
  ...FLOAT_EXTERNALS,
  ...SHORTCUTS,
};

/** What the operator does, if it is one that `standIn` has made. */
export function external(operator: string): ((values: Value, meter: Meter) => Value) | undefined {
  if (!operator.startsWith(PREFIX)) return undefined;
  const name = operator.slice(PREFIX.length);
  if (Object.hasOwn(EXTERNALS, name)) return EXTERNALS[name] as (values: Value, meter: Meter) => Value;
  return () => haltAt(`${name}, which is code that amor cannot run`);
}

/** An external that gives `()` does nothing. An assumption stops the run, since its cost and its result are unknown. */
export function standIn(kind: string, { name, type, primitive }: Omit<Foreign, 'typeParameters'>): Expression {
  const names: string[] = [];
  let result = type;
  for (; result.kind === 'arrow' || result.kind === 'forall'; result = result.types[1]) {
    if (result.kind === 'arrow' && (kind === 'external' || names.length === 0)) names.push(`x${names.length}`);
  }
  const isKnown = kind === 'external' && Object.hasOwn(EXTERNALS, primitive);
  const values: Expression = { kind: 'tuple', parts: names.map((each) => ({ kind: 'variable', name: each })) };
  const body: Expression =
    kind === 'external' && !isKnown && result === UNIT
      ? { kind: 'tuple', parts: [] }
      : { kind: 'operate', operator: PREFIX + (isKnown ? primitive : `\`${name}\``), parts: [values] };
  return names.reduceRight((inner: Expression, each) => ({ kind: 'fun', name: each, body: inner }), body);
}
