import { instanceOf } from '../../kernel/logic/theory.js';
import { constant } from '../../kernel/terms/arithmetic.js';
import { and, conditional, implies, truth } from '../../kernel/terms/facts.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import {
  ARRAY_LENGTH,
  apply,
  arrayLength,
  construct,
  measure,
  STRING_LENGTH,
  stringLength,
  tuple,
} from '../../kernel/terms/terms.js';
import { data, INT } from '../../kernel/terms/types.js';
import { InputError, type Span } from '../../syntax/diagnostic.js';
import type { Case, Expr, Ghost, Path } from '../../syntax/tree.js';
import { neverNegative } from '../binders.js';
import { unchain, unlist } from '../check/calls/chains.js';
import type { Checker } from '../check/checker.js';
import {
  CONTENTS,
  constructorParts,
  fieldTypesAt,
  lookUpConstructor,
  recordCase,
  recordLiteral,
} from '../check/data/constructors.js';
import { checkCases } from '../check/data/patterns.js';
import { find, fullName, meaningOf, suggestion, usable } from '../check/lookup.js';
import { newVariable, type TypedTerm } from '../check/typed.js';
import { count, NotModelled, reject } from '../errors.js';
import { MADE_UP } from '../names.js';
import { type MeasureName, unsealed, type Variable } from '../scope/entries.js';
import { contents, later } from '../state/contents.js';
import {
  bool,
  CELLS,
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
import { hinting, isSizeName, notationHint, sizeHint } from './term-hints.js';
import { checkSort, checkType } from './types.js';

type Of<Kind> = Expr & { kind: Kind };
type Build = Extract<TypedTerm, { kind: 'call' }>['build'];

/** A measure, a ghost function or a built-in function, at one instance of its type. */
interface Callee {
  parameters: MlType[];
  result: MlType;
  /** Terms that `build` takes before the arguments. */
  leading: TypedTerm[];
  build: Build;
}

const NOT_TERMS: Record<string, string | undefined> = {
  string: 'a string',
  char: 'a character',
  array: 'an array',
  bind: 'a binding operator',
  coerce: 'a coercion',
  'set-field': 'an assignment',
};

function call(parts: TypedTerm[], at: Span, build: Build): TypedTerm {
  return { kind: 'call', parts, build, at };
}

function notAFunction(at: Span, what: string): never {
  reject('type-mismatch', at, `${what} is not a function, so it cannot be applied`, { hint: 'a product needs a `*`' });
}

function notATerm(at: Span, what: string): never {
  reject('not-a-term', at, `a potential, a fact or a measure cannot contain ${what}`);
}

/** Outside a definition and its `val` there is no program, so only a name for a number can be mentioned. */
function checkVariable(checker: Checker, variable: Variable, expected: MlType, at: Span): TypedTerm {
  const { subject } = checker;
  const { amount, role, name } = variable;
  const isOutside = role === 'program' && subject !== 'definition' && subject !== 'val';
  if (amount && (isOutside || withHead(variable.type, 'float'))) {
    checker.expect(int, expected, at, 'term');
    return call([], at, () => constant(amount));
  }
  if (isOutside) {
    const details = subject === 'type' ? {} : { hint: 'pass it as a parameter' };
    reject('not-a-term', at, `a ${subject} cannot mention the program's variable \`${name}\``, details);
  }
  const type = substituteTypes(variable.type, checker.instanceOf(variable));
  // Where no reference can stand, one stands for what it holds.
  const held =
    resolve(expected).kind === 'compound' && !withHead(expected, CELLS.ref)
      ? withHead(type, CELLS.ref)?.parts[0]
      : undefined;
  const hint = (): string | undefined => withHead(expected, 'int') && sizeHint(checker, type, name);
  hinting('type-mismatch', hint, () => checker.expect(held ?? type, expected, at, 'term'));
  return held ? read(checker, mention(variable, at)) : mention(variable, at);
}

function mention(variable: Variable, at: Span): TypedTerm {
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

function refuseState({ subject }: Checker, at: Span): void {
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

function read(checker: Checker, cell: TypedTerm): TypedTerm {
  refuseState(checker, cell.at);
  return call([cell], cell.at, ([term]) => contents(term, 'before'));
}

function isGhostFunction(type: MlType): boolean {
  return (withHead(type, 'mapping') ?? withHead(type, 'predicate')) !== undefined;
}

/** A function in a term gives a number, unless its type is known to be a predicate's. */
function functionKind(type: MlType): [head: 'mapping' | 'predicate', result: MlType] {
  return withHead(type, 'predicate') ? ['predicate', bool] : ['mapping', int];
}

/** Measures have their own namespace, so only a ghost function can shadow one. */
function findCallee(checker: Checker, path: Path): Callee | undefined {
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

/** For `name` applied to `operands`, where it is no measure of them. */
function measureHint(checker: Checker, name: string, operands: Expr[]): string | undefined {
  if (operands.length !== 1) return undefined;
  const [operand, type] = [operands[0], checker.unknown()];
  try {
    checkTerm(checker, operand, type);
  } catch (error) {
    if (error instanceof InputError || error instanceof NotModelled) return undefined;
    throw error;
  }
  return sizeHint(checker, type, operand.kind === 'variable' ? fullName(operand.path) : '(…)', name);
}

function refuseName(checker: Checker, path: Path, operands: Expr[]): never {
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
      hint: notation ?? measureHint(checker, name, operands) ?? 'use a measure, or define one with `measure`',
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
  const measuring = measureHint(checker, name, operands);
  const naming =
    checker.subject === 'val' ? 'a `val` names its own arguments, as in `(xs : int list) -> …`' : undefined;
  const otherwise = operands.length > 0 ? 'define it with `measure`, before this' : naming;
  const hint = notation ?? (isSizeName(name) ? (measuring ?? spelling) : (spelling ?? measuring)) ?? otherwise;
  reject('unbound-name', path.at, `\`${name}\` is not defined`, { hint });
}

/** With one argument too few, it is the function of the last one. */
function checkCall(checker: Checker, path: Path, operands: Expr[], expected: MlType, at: Span): TypedTerm {
  const { parameters, result, leading, build } = findCallee(checker, path) ?? refuseName(checker, path, operands);
  const isPartial =
    operands.length === parameters.length - 1 && !withHead(expected, 'int') && !withHead(expected, 'bool');
  if (operands.length !== parameters.length && !isPartial) {
    const wanted = count(parameters.length, 'argument');
    reject('arity', at, `\`${fullName(path)}\` takes ${wanted}, but has ${operands.length || 'none'} here`);
  }
  const hint = (): string | undefined =>
    isSizeName(fullName(path)) ? measureHint(checker, fullName(path), operands) : undefined;
  const checked = hinting('type-mismatch', hint, () =>
    operands.map((operand, i) => checkTerm(checker, operand, parameters[i])),
  );
  const parts = [...leading, ...checked];
  const [head, range] = functionKind(expected);
  checker.expect(result, isPartial ? range : expected, at, 'term');
  if (!isPartial) return call(parts, at, build);
  const parameter = newVariable(MADE_UP, parameters[operands.length], 'ghost');
  checker.expect(compound(head, [parameter.type]), expected, at, 'term');
  return { kind: 'lambda', parameter, body: call([...parts, mention(parameter, at)], at, build), at };
}

function checkName(checker: Checker, { path, at }: Of<'variable'>, expected: MlType): TypedTerm {
  const value = unsealed(
    path.modules.length > 0 ? find(checker, 'value', path) : checker.scope.findDefined('value', path.text),
  );
  if (value?.kind !== 'variable') return checkCall(checker, path, [], expected, at);
  const wantsFunction = isGhostFunction(expected) && !isGhostFunction(value.type);
  if (wantsFunction && (value.role === 'program' || findCallee(checker, path))) {
    return checkCall(checker, path, [], expected, at);
  }
  return checkVariable(checker, value, expected, at);
}

function checkApplication(
  checker: Checker,
  { callee, arguments: given, at }: Of<'apply'>,
  expected: MlType,
): TypedTerm {
  const operands = given.map((operand) =>
    operand.kind === 'ghost' || operand.kind === 'labelled'
      ? notATerm(operand.at, `a ${operand.kind} argument`)
      : operand,
  );
  if (callee.kind === 'variable') return checkCall(checker, callee.path, operands, expected, at);
  if (callee.kind === 'apply')
    return checkTerm(checker, { ...callee, arguments: [...callee.arguments, ...operands], at }, expected);
  if (callee.kind === 'integer' || callee.kind === 'decimal') notAFunction(callee.at, 'a number');
  if (operands.length > 1) reject('arity', at, 'a function in a term takes one argument');
  const domain = checker.unknown();
  const parts = [checkTerm(checker, callee, compound('mapping', [domain])), checkTerm(checker, operands[0], domain)];
  checker.expect(int, expected, at, 'term');
  return call(parts, at, ([mapping, argument]) => apply(mapping, argument));
}

function checkLambda(checker: Checker, cases: Case[], expected: MlType, at: Span): TypedTerm {
  const [head, result] = functionKind(expected);
  const [domain] = checker.expectHead(head, 1, expected, at, 'term');
  const parameter = newVariable(MADE_UP, domain, 'ghost');
  const typed = checkCases(checker, { cases, at }, { scrutinee: domain, result }, 'ghost', checkTerm);
  const body: TypedTerm = { kind: 'match', scrutinee: mention(parameter, at), ...typed, at };
  return { kind: 'lambda', parameter, body, at };
}

function checkMatch(
  checker: Checker,
  subject: Expr,
  casesAt: (type: MlType) => Case[],
  result: MlType,
  at: Span,
): TypedTerm {
  const type = checker.unknown();
  const scrutinee = checkTerm(checker, subject, type);
  const typed = checkCases(checker, { cases: casesAt(type), at }, { scrutinee: type, result }, 'ghost', checkTerm);
  return { kind: 'match', scrutinee, ...typed, at };
}

/** Each `let` is a match with one case. */
function unblock({ statements, result }: Of<'block'>): Expr {
  return statements.reduceRight((body: Expr, statement): Expr => {
    const { at } = statement;
    if (statement.kind !== 'let' || statement.recursive) notATerm(at, 'a statement other than a plain `let`');
    if (statement.bindings.length > 1) notATerm(at, '`let … and`');
    const [{ pattern, type, value }] = statement.bindings;
    const scrutinee: Expr = type ? { kind: 'typed', expression: value, type, at } : value;
    return { kind: 'match', scrutinee, cases: [{ pattern, body, at }], at };
  }, result);
}

function checkConditional(checker: Checker, { branches, otherwise, at }: Of<'if'>, expected: MlType): TypedTerm {
  if (!otherwise) notATerm(at, 'an `if` without `else`');
  const tested = branches.map(({ condition, body }) => [
    checkTerm(checker, condition, bool),
    checkTerm(checker, body, expected),
  ]);
  return tested.reduceRight(
    (rest: TypedTerm, pair) => call([...pair, rest], at, ([test, yes, no]) => conditional(test, yes, no)),
    checkTerm(checker, otherwise, expected),
  );
}

function checkUniversal(checker: Checker, [first, ...others]: Ghost[], body: Expr): TypedTerm {
  if (!first) return checkTerm(checker, body, bool);
  const { name, type, fact, at } = first;
  const sort = checkSort(checker, type);
  const parameter = newVariable(name.text, sort.type, 'ghost');
  checker.bind([parameter]);
  const parts = [
    mention(parameter, at),
    ...(fact ? [checkTerm(checker, fact, bool)] : []),
    checkUniversal(checker, others, body),
  ];
  const implication = call(parts, at, ([x, ...facts]) =>
    implies(and([...(sort.isNeverNegative ? [neverNegative(x)] : []), ...facts.slice(0, -1)]), facts[facts.length - 1]),
  );
  return { kind: 'all', parameter, sort: sort.build, body: implication, at };
}

export function checkTerm(checker: Checker, term: Expr, expected: MlType): TypedTerm {
  const { at } = term;
  const literal = (type: MlType, build: () => Term): TypedTerm => {
    checker.expect(type, expected, at, 'term');
    return call([], at, build);
  };
  const checkAll = (parts: Expr[], types: MlType[]): TypedTerm[] =>
    parts.map((part, i) => checkTerm(checker, part, types[i]));
  switch (term.kind) {
    case 'integer':
      return literal(int, () => constant(Rational.of(term.value)));
    case 'decimal':
      return literal(int, () => constant(Rational.of(term.numerator, term.denominator)));
    case 'boolean':
      return literal(bool, () => truth(term.value));
    case 'variable':
      return checkName(checker, term, expected);
    case 'apply':
      return checkApplication(checker, term, expected);
    case 'infix':
      return checkTerm(checker, unchain(term), expected);
    case 'list':
      return checkTerm(checker, unlist(term), expected);
    case 'block':
      return checkTerm(checker, unblock(term), expected);
    case 'tuple':
      return call(checkAll(term.parts, checker.expectHead('*', term.parts.length, expected, at, 'term')), at, tuple);
    case 'construct': {
      const lookUp = () => lookUpConstructor(checker, term.path, expected, term.argument !== undefined);
      const variant = hinting('unbound-name', () => notationHint(fullName(term.path)), lookUp);
      if (variant.kind === 'exception') notATerm(at, 'an exception');
      if (variant.mutable?.includes(true)) notATerm(at, 'a new record with a mutable field');
      const parts = checkAll(constructorParts(variant, term), fieldTypesAt(checker, variant, expected, at, 'term'));
      return call(parts, at, (fields, frame) => construct(variant.tag, frame.sort(expected), fields));
    }
    case 'record':
      if (!term.base) return checkTerm(checker, recordLiteral(checker, term, expected), expected);
      return checkMatch(checker, term.base, (type) => [recordCase(checker, term, type, expected)], expected, at);
    case 'all':
      checker.expect(bool, expected, at, 'term');
      return checker.scope.nested(() => checkUniversal(checker, term.variables, term.body));
    case 'new':
      return call([checkTerm(checker, term.operand, expected)], at, ([value]) => later(value));
    case 'field':
      if (term.path.text === CONTENTS) return read(checker, checkTerm(checker, term.record, cellOf('ref', expected)));
      return hinting(
        'unbound-name',
        () => (isSizeName(term.path.text) ? measureHint(checker, term.path.text, [term.record]) : undefined),
        () => checkMatch(checker, term.record, (type) => [recordCase(checker, term, type, expected)], expected, at),
      );
    case 'match':
      return checkMatch(checker, term.scrutinee, () => term.cases, expected, at);
    case 'if':
      return checkConditional(checker, term, expected);
    case 'fun':
      if (term.parameters[0].kind === 'labelled') notATerm(at, 'a labelled parameter');
      if (term.parameters.length > 1)
        reject('arity', at, 'a function in a term takes one argument, which may be a tuple');
      return checkLambda(checker, [{ pattern: term.parameters[0], body: term.body, at }], expected, at);
    case 'function':
      return checkLambda(checker, term.cases, expected, at);
    case 'typed':
      checker.expect(checkType(checker, term.type).type, expected, at, 'term');
      return checkTerm(checker, term.expression, expected);
    case 'hole':
      return reject('misplaced-hole', at, 'a hole must be a whole potential, as in `-[?]->`');
    case 'unsupported':
      return notATerm(at, term.reason);
    default:
      return notATerm(at, NOT_TERMS[term.kind] ?? `\`${term.kind}\``);
  }
}
