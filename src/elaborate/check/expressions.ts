import type { Span } from '../../syntax/diagnostic.js';
import type { Case, Expr, Pattern } from '../../syntax/tree.js';
import { checkType } from '../claims/types.js';
import { notModelled, reject } from '../errors.js';
import type { Variable } from '../modules/scope.js';
import { MADE_UP } from '../names.js';
import { bool, exn, type MlType, resolve, unit, withHead } from '../types/ml-types.js';
import { mlTypePrinter } from '../types/print.js';
import { inferApplication } from './applications.js';
import { unchain, unlist } from './chains.js';
import type { Checker } from './checker.js';
import {
  constructorAsFunction,
  constructorParts,
  fieldTypesAt,
  lookUpConstructor,
  recordCase,
  recordLiteral,
} from './constructors.js';
import { checkCases, checkLonePattern, literalType } from './patterns.js';
import { checkStatement } from './statements.js';
import { block, choice, newVariable, type Step, type Typed, unitValue, use } from './typed.js';

type Of<Kind> = Extract<Expr, { kind: Kind }>;

function checkMatch(checker: Checker, scrutinee: Typed, cases: Case[], type: MlType, at: Span) {
  const types = { scrutinee: scrutinee.type, result: type };
  const typed = checkCases(checker, { cases, at }, types, 'program', checkExpression);
  return { kind: 'match' as const, scrutinee, ...typed, at, type };
}

/** `fun x -> fun y -> function …` is one function of three parameters, which takes them apart once it has them all. */
function checkFunction(checker: Checker, whole: Of<'fun' | 'function'>, expected: MlType): Typed {
  const parameters: Variable[] = [];
  const steps: Step[] = [];
  let result = expected;
  const nextParameter = (at: Span): Variable => {
    if (parameters.length > 0 && resolve(result).kind !== 'unknown' && !withHead(result, '->')) {
      const type = mlTypePrinter([expected])(expected);
      reject('type-mismatch', at, `this is one parameter too many for a function of type \`${type}\``);
    }
    checker.bind(checker.ghostsAt.get(result) ?? []);
    const [type, rest] = checker.expectHead('->', 2, result, whole.at);
    result = rest;
    parameters.push(newVariable(MADE_UP, type));
    return parameters[parameters.length - 1];
  };
  const takeApart = (pattern: Pattern): void => {
    const { at } = pattern;
    const parameter = nextParameter(at);
    const { match, variables } = checkLonePattern(checker, pattern, parameter.type, 'program');
    parameter.name = match.root.name ?? MADE_UP;
    steps.push({ kind: 'destructure', value: use(parameter, at), match, at });
    checker.bind(variables);
  };

  let rest: Expr = whole;
  for (; rest.kind === 'fun'; rest = rest.body) {
    for (const pattern of rest.parameters) {
      if (pattern.kind !== 'variable') takeApart(pattern);
      else checker.bind([Object.assign(nextParameter(pattern.at), { name: pattern.name })]);
    }
  }
  let body: Typed;
  if (rest.kind === 'function') {
    const parameter = nextParameter(rest.at);
    body = checkMatch(checker, use(parameter, rest.at), rest.cases, result, rest.at);
    parameter.name = body.match.root.name ?? MADE_UP;
  } else body = checkExpression(checker, rest, result);
  return { kind: 'fun', parameters, body: block(steps, body, body.at), at: whole.at, type: expected };
}

/** Reads a field of `record`, or copies it. A local variable's fields are variables, which a condition can speak of. */
function checkRecordUse(checker: Checker, expression: Of<'field' | 'record'>, record: Typed, type: MlType): Typed {
  const { variant, names, ...only } = recordCase(checker, expression, record.type, type);
  const variable = record.kind === 'variable' ? record.variable : undefined;
  if (!variable || variable.global !== undefined || variable.parameters.length > 0) {
    return checkMatch(checker, record, [only], type, expression.at);
  }
  const types = fieldTypesAt(checker, variant, record.type, record.at, 'expression');
  const fields = variant.labels.map((label, i) => newVariable(`${variable.name}_${label}`, types[i]));
  variable.opened ??= { tag: variant.tag, fields };
  return checker.scope.nested(() => {
    for (const [i, field] of variable.opened?.fields.entries() ?? []) checker.scope.bind('value', names[i], field);
    return checkExpression(checker, only.body, type);
  });
}

function checkConstruct(checker: Checker, expression: Of<'construct'>, type: MlType): Typed {
  const { path, argument, at } = expression;
  const tag = lookUpConstructor(checker, path, type);
  if (tag.kind === 'variant' && tag.fields.length > 0 && !argument && withHead(type, '->')) {
    return checkExpression(checker, constructorAsFunction(tag, path), type);
  }
  const written = constructorParts(tag, expression);
  const types = fieldTypesAt(checker, tag, type, at, 'expression');
  const parts = written.map((part, i) => checkExpression(checker, part, types[i]));
  if (tag.kind === 'variant') return { kind: 'construct', tag: tag.tag, parts, at, type };
  // No handler is modelled, so nothing can read an exception's arguments: its name is all that it needs to be.
  const message = written.length === 1 && written[0].kind === 'string' ? `: ${written[0].text}` : '';
  const name: Typed = { kind: 'literal', literal: { kind: 'string', text: tag.name + message, at }, at, type: exn };
  const computed = parts.filter(({ kind }) => kind !== 'literal' && kind !== 'variable');
  const steps = computed.map((value): Step => ({ kind: 'effect', value, at: value.at }));
  return block(steps, name, at);
}

function checkOnlyBranch(checker: Checker, body: Expr): Typed {
  const typed = inferExpression(checker, body);
  checker.expect(typed.type, unit, body.at, 'branch of an `if` with no `else`');
  return typed;
}

function checkIf(checker: Checker, { branches, otherwise, at }: Of<'if'>, type: MlType): Typed {
  if (!otherwise) checker.expect(unit, type, at, '`if` has no `else`, so it');
  const typed = branches.map((branch) => ({
    condition: checkExpression(checker, branch.condition, bool),
    body: otherwise ? checkExpression(checker, branch.body, type) : checkOnlyBranch(checker, branch.body),
    at: branch.at,
  }));
  const last = otherwise ? checkExpression(checker, otherwise, type) : unitValue(at);
  return { kind: 'if', branches: typed, otherwise: last, at, type };
}

function checkAssertion(checker: Checker, { condition, at }: Of<'assert'>, type: MlType): Typed {
  const fail: Typed = { kind: 'fail', message: 'an assertion failed', at, type };
  if (condition.kind === 'boolean' && !condition.value) return fail;
  checker.expect(unit, type, at);
  return choice(checkExpression(checker, condition, bool), unitValue(at), fail, fail);
}

export function inferExpression(checker: Checker, expression: Expr): Typed {
  return checkExpression(checker, expression, checker.unknown());
}

export function checkExpression(checker: Checker, expression: Expr, type: MlType): Typed {
  const { at } = expression;
  const fitted = (typed: Typed): Typed => {
    checker.expect(typed.type, type, at);
    return typed;
  };
  switch (expression.kind) {
    case 'variable':
      return fitted(inferApplication(checker, expression, [], at));
    case 'apply':
      return fitted(inferApplication(checker, expression.callee, expression.arguments, at));
    case 'infix':
      return checkExpression(checker, unchain(expression), type);
    case 'list':
      return checkExpression(checker, unlist(expression), type);
    case 'construct':
      return checkConstruct(checker, expression, type);
    case 'tuple': {
      const types = checker.expectHead('*', expression.parts.length, type, at);
      const parts = expression.parts.map((part, i) => checkExpression(checker, part, types[i]));
      return { kind: 'tuple', parts, at, type };
    }
    case 'record':
    case 'field': {
      const source = expression.kind === 'field' ? expression.record : expression.base;
      if (!source) return checkExpression(checker, recordLiteral(checker, expression as Of<'record'>, type), type);
      return checkRecordUse(checker, expression, inferExpression(checker, source), type);
    }
    case 'fun':
    case 'function':
      return checker.scope.nested(() => checkFunction(checker, expression, type));
    case 'match':
      return checkMatch(checker, inferExpression(checker, expression.scrutinee), expression.cases, type, at);
    case 'if':
      return checkIf(checker, expression, type);
    case 'block':
      return checker.scope.nested(() => {
        const steps = expression.statements.flatMap((statement) => checkStatement(checker, statement));
        return block(steps, checkExpression(checker, expression.result, type), at);
      });
    case 'typed': {
      const stated = checkType(checker, expression.type);
      checker.expect(stated.type, type, at);
      if (!stated.statesCost) return checkExpression(checker, expression.expression, type);
      const value = checkExpression(checker, expression.expression, stated.type);
      return { kind: 'ascription', value, stated, typeAt: expression.type.at, at, type: stated.type };
    }
    case 'assert':
      return checkAssertion(checker, expression, type);
    case 'hole':
      return reject('misplaced-hole', at, 'a hole must be a whole potential, as in `-[?]->`');
    case 'unsupported':
      return notModelled(expression);
    default:
      return fitted({ kind: 'literal', literal: expression, at, type: literalType(expression) });
  }
}
