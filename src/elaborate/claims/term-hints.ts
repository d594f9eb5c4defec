import { InputError } from '../../syntax/diagnostic.js';
import type { Checker } from '../check/checker.js';
import { CELLS, type MlType, withHead } from '../types/ml-types.js';
import { mlTypePrinter } from '../types/print.js';
import { dataOf, isDepthName, sketchMeasure } from './measure-sketch.js';

/** What to write in a term, for one who has written it as OCaml or a textbook would. */

// biome-ignore format: a table
const NOTATIONS: [names: string, hint: string][] = [
  ['log ln lg log10 Float.log Float.log10 Float.log2', 'the logarithm is `log2`, as in `log2 (length xs)`; another base changes it by a constant factor'],
  ['** pow power Float.pow exp exp2 sq sqr square lsl', 'a power is written with `^`, as in `n ^ 2` or `2 ^ n`'],
  ['ceil floor div truncate Float.ceil Float.floor lsr asr', '`/` is exact; `quot a b` divides integers as the program does, and `clog2 n` rounds the logarithm up'],
  ['%', 'the remainder is written `a mod b`'],
  ['float float_of_int int_of_float Float.of_int Float.to_int', 'leave it out: the numbers of a term are exact, and need no conversion'],
  ['O Theta Omega', 'a bound has its constants, as in `3 * length xs + 1`; write `-[?]->` to have amor find it'],
];

// biome-ignore format: a table
const SPELLINGS = new Map([
  ['+.', '+'], ['-.', '-'], ['*.', '*'], ['/.', '/'], ['==', '='], ['!=', '<>'], ['=<', '<='], ['&', '&&'], ['or', '||'],
]);

/** For a function or an operator that terms have under another name. */
export function notationHint(name: string): string | undefined {
  const plain = SPELLINGS.get(name) ?? /^(?:Int|Float|Stdlib)\.(min|max|abs|sqrt)$/.exec(name)?.[1];
  return plain ? `in a term, write \`${plain}\`` : NOTATIONS.find(([names]) => names.split(' ').includes(name))?.[1];
}

const SIZE_NAME = /^(?:[A-Z]\w*\.)*(?:len|length|size|sz|count|card|cardinal)$/;

export const isSizeName = (name: string): boolean => SIZE_NAME.test(name);

/** How a term speaks of the size of `value`, which has `type`. `name` is what the user called that size. */
export function sizeHint(checker: Checker, type: MlType, value: string, name = 'size'): string | undefined {
  const data = dataOf(type);
  if (isSizeName(name)) {
    if (withHead(type, checker.output.list)) return `the length of a list is written \`length ${value}\``;
    if (withHead(type, CELLS.array)) return `the length of an array is written \`Array.length ${value}\``;
    if (withHead(type, 'string')) return `the length of a string is written \`String.length ${value}\``;
    if (withHead(type, 'int')) return `an integer stands for itself: write \`${value}\``;
  }
  if (!data) return undefined;
  const fitting = [...new Set(checker.scope.names('measure'))].filter((each) => {
    const entry = checker.scope.find('measure', each, 'claim');
    if (entry?.kind !== 'measure' || entry.parameters.length !== 1 || !withHead(entry.result, 'int')) return false;
    return dataOf(entry.parameters[0]) === data;
  });
  const shown = `\`${mlTypePrinter([type])(type)}\``;
  if (fitting.length > 0 && isSizeName(name))
    return `${shown} has a measure: write ${fitting.map((each) => `\`${each} ${value}\``).join(' or ')}`;
  const isFree = /^[a-z_][\w']*$/.test(name) && !checker.scope.find('measure', name, 'claim');
  const sketch = sketchMeasure(isFree ? name : 'size', data);
  const likeness = isSizeName(name) || isDepthName(name) ? 'such as' : 'by changing the results in';
  return `define a measure of ${shown} before this${sketch ? `, ${likeness}\n${sketch}` : ', with `measure`'}`;
}

/** Runs `task`, and adds the hint to a fault with this `code` that has none of its own. */
export function hinting<T>(code: string, hintOf: () => string | undefined, task: () => T): T {
  try {
    return task();
  } catch (error) {
    const hint = error instanceof InputError && error.diagnostic.code === code && !error.diagnostic.hint && hintOf();
    throw hint ? new InputError({ ...(error as InputError).diagnostic, hint }) : error;
  }
}
