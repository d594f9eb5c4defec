import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { filesUnder, ROOT } from '../support/paths.js';

export const FOLDER = join(ROOT, 'metatheory');

/** The paths of the Coq files, from `FOLDER`. */
export const coqFiles = () =>
  filesUnder('metatheory')
    .map((path) => relative('metatheory', path))
    .filter((path) => path.endsWith('.v') && !path.startsWith('generated'))
    .sort();

/** The text of a Coq file, without its comments. */
export const coqText = (path) => readFileSync(join(FOLDER, path), 'utf8').replace(/\(\*[\s\S]*?\*\)/g, '');

/** The first group of each match of `pattern` in these files. */
export const namesIn = (paths, pattern) =>
  paths.flatMap((path) => [...coqText(path).matchAll(pattern)].map(([, name]) => name));

/** The `operator` of Statement.v for each of the kernel's, but for those that are a `Library` operator there. */
export const COQ_OPERATORS = {
  '+': 'Plus',
  '-': 'Minus',
  '*': 'Times',
  '/': 'Quot',
  mod: 'Rem',
  min: 'Min',
  max: 'Max',
  abs: 'Abs',
  '~-': 'Negate',
  not: 'Not',
  '=': 'Compare Equal',
  '<>': 'Compare Unequal',
  '<': 'Compare Less',
  '<=': 'Compare AtMost',
  '>': 'Compare Greater',
  '>=': 'Compare AtLeast',
  'String.length': 'StringLength',
  'String.get': 'StringGet',
  '^': 'Concatenate',
  ref: 'Ref',
  '!': 'Read',
  ':=': 'Write',
  'Array.of': 'ArrayOf',
  'Array.make': 'ArrayMake',
  'Array.length': 'ArrayLength',
  'Array.get': 'ArrayGet true',
  'Array.set': 'ArraySet true',
  'Array.unsafe_get': 'ArrayGet false',
  'Array.unsafe_set': 'ArraySet false',
  'Exception.fresh': 'ExceptionFresh',
  'Exception.apply': 'ExceptionApply',
  'Exception.is': 'ExceptionIs',
  'Exception.payload': 'ExceptionPayload',
  raise: 'Raise',
  Division_by_zero: 'DivisionByZero',
  Failure: 'Failure',
  Invalid_argument: 'InvalidArgument',
  'Random.int': 'RandomInt',
};
