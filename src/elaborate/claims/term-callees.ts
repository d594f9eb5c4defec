import { instanceOf } from '../../kernel/logic/theory.js';
import type { Measure } from '../../kernel/terms/node.js';
import { ARRAY_LENGTH, apply, arrayLength, measure, STRING_LENGTH, stringLength } from '../../kernel/terms/terms.js';
import { data, INT } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';
import type { Expr, Path } from '../../syntax/tree.js';
import type { Checker } from '../check/checker.js';
import { find, fullName, meaningOf, suggestion, usable } from '../check/lookup.js';
import type { TypedTerm } from '../check/typed.js';
import { reject } from '../errors.js';
import type { MeasureName, Variable } from '../scope/entries.js';
import { contents } from '../state/contents.js';
import {
  bool,
  cellOf,
  compound,
  int,
  type MlType,
  resolve,
  string,
  substituteTypes,
  withHead,
} from '../types/ml-types.js';
import { checkInteger, TERM_FUNCTIONS, type TermFunction } from './term-functions.js';
import { isSizeName, notationHint } from './term-hints.js';

/** What a name that is applied in a term stands for: a measure, a ghost or a built-in function. */

export type Build = Extract<TypedTerm, { kind: 'call' }>['build'];

/** A measure, a ghost function or a built-in function, at one instance of its type. */
interface Callee {
  parameters: MlType[];
  result: MlType;
  /** Terms that `build` takes before the arguments. */
  leading: TypedTerm[];
  build: Build;
}

export function notAFunction(at: Span, what: string): never {
  reject('type-mismatch', at, `${what} is not a function, so it cannot be applied`, { hint: 'a product needs a `*`' });
}

export function mention(variable: Variable, at: Span): TypedTerm {
  return { kind: 'variable', variable, at };
}

function measureCallee(checker: Checker, entry: MeasureName, name: string): Callee {
  const instance = checker.instance(entry.typeParameters);
  const build: Build = (parts, frame) => {
    const symbol = entry.symbol as Measure;
    for (const [i, { sort }] of symbol.parameters.entries()) {
      if (sort === INT) checkInteger(parts[i], `an \`int\` argument of \`${name}\``);
    }
    const types = frame.typeArguments(entry.typeParameters, instance);
    if (!entry.expansion) return measure(symbol, types, parts);
    return instanceOf(
      { typeParameters: symbol.typeParameters, variables: symbol.parameters, fact: entry.expansion },
      types,
      parts,
    );
  };
  const parameters = entry.parameters.map((type) => substituteTypes(type, instance));
  return { parameters, result: substituteTypes(entry.result, instance), leading: [], build };
}

export function refuseState({ subject }: Checker, at: Span): void {
  if (subject === 'lemma' || subject === 'type')
    reject('not-a-term', at, `a ${subject} cannot speak of what a cell holds, since that changes`);
}

/** The few functions of programs that a term can apply, under whatever name. */
function programFunction(checker: Checker, path: Path): TermFunction | undefined {
  const { list } = checker.output;
  if (fullName(path) === 'Array.to_list') {
    refuseState(checker, path.at);
    return {
      types: (a) => [cellOf('array', a), compound(list, [a])],
      build: (array) => contents(array, 'before', data(list.datatype, array.sort.types)),
    };
  }
  const value = meaningOf(checker, path);
  const operator = value?.kind === 'builtin' ? value.operator : undefined;
  if (operator === STRING_LENGTH.name) return { types: () => [string, int], build: stringLength };
  if (operator === ARRAY_LENGTH.name) return { types: (a) => [cellOf('array', a), int], build: arrayLength };
  if (operator !== '!') return undefined;
  refuseState(checker, path.at);
  return { types: (a) => [cellOf('ref', a), a], build: (cell) => contents(cell, 'before') };
}

export function isGhostFunction(type: MlType): boolean {
  return (withHead(type, 'mapping') ?? withHead(type, 'predicate')) !== undefined;
}

/** A function in a term gives a number, unless its type is known to be a predicate's. */
export function functionKind(type: MlType): [head: 'mapping' | 'predicate', result: MlType] {
  return withHead(type, 'predicate') ? ['predicate', bool] : ['mapping', int];
}

/** Measures have their own namespace, so only a ghost function can shadow one. */
export function findCallee(checker: Checker, path: Path): Callee | undefined {
  const value = path.modules.length === 0 ? checker.scope.findDefined('value', path.text) : undefined;
  const ghost = value?.kind === 'variable' && value.role === 'ghost' ? value : undefined;
  if (!ghost || !isGhostFunction(ghost.type)) {
    const entry = find(checker, 'measure', path);
    if (entry?.kind === 'measure' && entry.expansion) refuseState(checker, path.at);
    if (entry) return measureCallee(checker, usable<'measure'>(entry, path), fullName(path));
    const known = TERM_FUNCTIONS[fullName(path)] ?? programFunction(checker, path);
    // A ghost named `sqrt` hides the built-in function, even before its type is known.
    if (known && !(ghost && path.text === 'sqrt')) {
      const types = known.types(checker.unknown(), checker.unknown());
      const build: Build = (parts) => known.build(...parts);
      return { parameters: types.slice(0, -1), result: types[types.length - 1], leading: [], build };
    }
    if (!ghost || resolve(ghost.type).kind !== 'unknown') return undefined;
  }
  const [head, result] = functionKind(ghost.type);
  const parameters = checker.expectHead(head, 1, ghost.type, path.at, 'term');
  const leading = [mention(ghost, path.at)];
  return { parameters, result, leading, build: ([callee, argument]) => apply(callee, argument) };
}

/** Says why `path` is no callee. `measureHint` suggests a measure of the `operands`. */
export function refuseName(
  checker: Checker,
  path: Path,
  operands: Expr[],
  measureHint: () => string | undefined,
): never {
  const name = fullName(path);
  const notation = operands.length > 0 ? notationHint(name) : undefined;
  const entry = find(checker, 'value', path);
  const value = entry && usable<'value'>(entry, path);
  if (value?.kind === 'later' && value.role === 'ghost') {
    reject('unbound-name', path.at, `the ghost \`${name}\` is not in scope yet`, {
      hint: 'it is, once the definition has named the parameter that follows its `forall`',
    });
  }
  if (value?.kind === 'later') {
    reject('unbound-name', path.at, `\`${name}\` is not in scope yet: the type names it further to the right`, {
      notes: ['what a call needs can mention only the arguments that it has been given'],
    });
  }
  if (value?.kind === 'variable' && value.role === 'ghost') notAFunction(path.at, `\`${name}\``);
  if (value) {
    reject('not-a-term', path.at, `\`${name}\` belongs to the program, so a potential or a fact cannot apply it`, {
      hint: notation ?? measureHint() ?? 'use a measure, or define one with `measure`',
    });
  }
  const { scope } = checker;
  const values = scope.names('value').filter((each) => {
    const known = operands.length > 0 && scope.findDefined('value', each);
    return operands.length === 0 || (known && known.kind === 'variable' && known.role === 'ghost');
  });
  const { hint: spelling } = suggestion(path.text, [
    ...scope.names('measure'),
    ...Object.keys(TERM_FUNCTIONS),
    ...values,
  ]);
  const measuring = measureHint();
  const naming =
    checker.subject === 'val' ? 'a `val` names its own arguments, as in `(xs : int list) -> …`' : undefined;
  const otherwise = operands.length > 0 ? 'define it with `measure`, before this' : naming;
  const hint = notation ?? (isSizeName(name) ? (measuring ?? spelling) : (spelling ?? measuring)) ?? otherwise;
  reject('unbound-name', path.at, `\`${name}\` is not defined`, { hint });
}
