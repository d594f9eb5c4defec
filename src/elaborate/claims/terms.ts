import { constant } from '../../kernel/terms/arithmetic.js';
import { and, conditional, implies, truth } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { apply, construct, tuple } from '../../kernel/terms/terms.js';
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
import { find, fullName } from '../check/lookup.js';
import { newVariable, type TypedTerm } from '../check/typed.js';
import { count, NotModelled, reject } from '../errors.js';
import { MADE_UP } from '../names.js';
import { unsealed, type Variable } from '../scope/entries.js';
import { contents, later } from '../state/contents.js';
import {
  bool,
  CELLS,
  cellOf,
  compound,
  int,
  type MlType,
  resolve,
  substituteTypes,
  withHead,
} from '../types/ml-types.js';
import {
  type Build,
  findCallee,
  functionKind,
  isGhostFunction,
  mention,
  notAFunction,
  refuseName,
  refuseState,
} from './term-callees.js';
import { hinting, isSizeName, notationHint, sizeHint } from './term-hints.js';
import { checkSort, checkType } from './types.js';

type Of<Kind> = Expr & { kind: Kind };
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

function read(checker: Checker, cell: TypedTerm): TypedTerm {
  refuseState(checker, cell.at);
  return call([cell], cell.at, ([term]) => contents(term, 'before'));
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

/** With one argument too few, it is the function of the last one. */
function checkCall(checker: Checker, path: Path, operands: Expr[], expected: MlType, at: Span): TypedTerm {
  const { parameters, result, leading, build } =
    findCallee(checker, path) ??
    refuseName(checker, path, operands, () => measureHint(checker, fullName(path), operands));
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
