import type { Span } from '../../syntax/diagnostic.js';
import type { Case, Expr, Name, Pattern } from '../../syntax/tree.js';
import { Steps } from '../claims/steps.js';
import { checkType } from '../claims/types.js';
import { notModelled, reject } from '../errors.js';
import { mayWrite } from '../lower/order.js';
import { formatValue, isFormat } from '../stdlib/formats.js';
import { bool, CELLS, cellOf, type MlType, unit, withHead } from '../types/ml-types.js';
import { inferApplication } from './calls/applications.js';
import { reference, unchain, unlist, withHeld } from './calls/chains.js';
import { checkFunction } from './calls/functions.js';
import { checkArgument } from './calls/labels.js';
import type { Checker } from './checker.js';
import {
  CONTENTS,
  constructorAsFunction,
  constructorParts,
  fieldTypesAt,
  lookUpConstructor,
  recordCase,
  recordLiteral,
  refuseUnmodelledFields,
} from './data/constructors.js';
import { checkLazy, withoutLazyPatterns } from './data/lazy.js';
import { checkCases, literalType } from './data/patterns.js';
import { exceptionValue } from './effects/exceptions.js';
import { checkHandlingMatch, checkTry, hasExceptionCase } from './effects/handlers.js';
import { checkLoop } from './effects/loops.js';
import { failureAt } from './effects/raising.js';
import { annotatedValue, checkStatement } from './statements.js';
import { block, choice, newVariable, operation, type Typed, unitValue } from './typed.js';

type Of<Kind> = Expr & { kind: Kind };

/** `leftFirst` is as in a typed match. */
export function checkMatch(
  checker: Checker,
  value: Typed,
  written: Case[],
  type: MlType,
  at: Span,
  leftFirst = false,
): Typed {
  const { steps = [], scrutinee = value, cases = written } = withoutLazyPatterns(checker, value, written) ?? {};
  const types = { scrutinee: scrutinee.type, result: type };
  const typed = checkCases(checker, { cases, at }, types, 'program', checkExpression);
  // When OCaml reads a field again after a guard has failed depends on how it compiles the match.
  const guard = typed.match.readsCells && typed.cases.find((each) => each.guard && mayWrite(each.guard))?.guard;
  if (guard) notModelled({ reason: 'a guard that may write, in a match on what is mutable', at: guard.at });
  return block(steps, { kind: 'match', scrutinee, ...typed, leftFirst, at, type }, at);
}

/** Reads a field of `record`, or copies it. A local variable's fields are variables, which a condition can speak of. */
function checkRecordUse(
  checker: Checker,
  expression: Of<'field' | 'set-field' | 'record'>,
  record: Typed,
  type: MlType,
): Typed {
  const { variant, names, ...only } = recordCase(checker, expression, record.type, type);
  const variable = record.kind === 'variable' ? record.variable : undefined;
  const isSupplied = checker.supplied.some((each) => each.variable === variable);
  if (
    !variable ||
    isSupplied ||
    variable.global !== undefined ||
    variable.parameters.length > 0 ||
    variant.data.isCell
  ) {
    return checkMatch(checker, record, [only], type, expression.at);
  }
  const types = fieldTypesAt(checker, variant, record.type, record.at, 'expression');
  const fields = variant.labels.map((label, i) =>
    newVariable(`${variable.name}_${label}`, variant.mutable?.[i] ? cellOf('ref', types[i]) : types[i]),
  );
  variable.opened ??= { tag: variant.tag, fields };
  return checker.scope.nested(() => {
    for (const [i, field] of variable.opened?.fields.entries() ?? []) checker.scope.bind('value', names[i], field);
    return checkExpression(checker, only.body, type);
  });
}

function checkConstruct(checker: Checker, expression: Of<'construct'>, type: MlType): Typed {
  const { path, argument, at } = expression;
  const tag = lookUpConstructor(checker, path, type, argument !== undefined);
  if (tag.kind === 'variant' && tag.fields.length > 0 && !argument && withHead(type, '->')) {
    return checkExpression(checker, constructorAsFunction(tag, path), type);
  }
  const written = constructorParts(tag, expression);
  const types = fieldTypesAt(checker, tag, type, at, 'expression');
  refuseUnmodelledFields(tag, written);
  const parts = written.map((part, i) => checkArgument(checker, part, types[i]));
  if (tag.kind === 'variant') {
    const fields = parts.map((part, i): Typed => {
      const isField = !tag.data.isCell;
      return tag.mutable?.[i]
        ? { kind: 'operate', operator: 'ref', parts: [part], isField, at: part.at, type: cellOf('ref', types[i]) }
        : part;
    });
    return tag.data.isCell ? { ...fields[0], at } : { kind: 'construct', tag: tag.tag, parts: fields, at, type };
  }
  const message = written.length === 1 && written[0].kind === 'string' ? `: ${written[0].text}` : '';
  return exceptionValue(checker, tag, parts, tag.name + message, at);
}

function checkAssignment(checker: Checker, expression: Of<'set-field'>, type: MlType): Typed {
  const contents = checker.unknown();
  const cell = checkRecordUse(
    checker,
    expression,
    inferExpression(checker, expression.record),
    cellOf('ref', contents),
  );
  checker.expect(unit, type, expression.at);
  return operation(':=', [cell, checkArgument(checker, expression.value, contents)], { at: expression.at, type });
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
  const fail = failureAt(checker.output, 'Assert_failure', { at, type });
  if (condition.kind === 'boolean' && !condition.value) return fail;
  checker.expect(unit, type, at);
  return choice(checkExpression(checker, condition, bool), unitValue(at), fail, fail);
}

/** `let* p = a and* q = b in body` is `( let* ) (( and* ) a b) (fun (p, q) -> body)`, with `a` and `b` evaluated first. */
function withoutBindingOperators({ bindings: [first, ...others], body, at }: Of<'bind'>): Expr {
  const call = ({ text, at: place }: Name, operands: Expr[]): Expr => ({
    kind: 'apply',
    callee: reference(text, place),
    arguments: operands,
    at,
  });
  const pattern = others.reduce(
    (left: Pattern, { pattern }): Pattern => ({ kind: 'tuple', parts: [left, pattern], at: left.at }),
    first.pattern,
  );
  return withHeld(at, (hold) => {
    const joined = others.reduce(
      (left, right) => call(right.operator, [hold(left), annotatedValue(right)]),
      annotatedValue(first),
    );
    return call(first.operator, [joined, { kind: 'fun', parameters: [pattern], body, at }]);
  });
}

/** OCaml generalises the variables of a match as it does those of a `let`, and amor does not. */
function inferScrutinee(checker: Checker, scrutinee: Expr): Typed {
  checker.level++;
  const typed = inferExpression(checker, scrutinee);
  checker.level--;
  checker.keepMonomorphic(typed.type);
  return typed;
}

export function inferExpression(checker: Checker, expression: Expr): Typed {
  return checkExpression(checker, expression, checker.unknown());
}

export function checkExpression(checker: Checker, expression: Expr, type: MlType): Typed {
  const typed = checkForm(checker, expression, type);
  for (const written of expression.steps?.toReversed() ?? []) {
    const steps = new Steps();
    const checked = steps.check(checker, written.body);
    typed.proofSteps = [(frame) => ({ written, all: steps.lower(frame, checked) }), ...(typed.proofSteps ?? [])];
  }
  return typed;
}

function checkForm(checker: Checker, expression: Expr, type: MlType): Typed {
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
      return checkExpression(checker, unchain(expression, checker), type);
    case 'list':
      return checkExpression(checker, unlist(expression, checker), type);
    case 'construct':
      return checkConstruct(checker, expression, type);
    case 'tuple': {
      const types = checker.expectHead('*', expression.parts.length, type, at);
      const parts = expression.parts.map((part, i) => checkExpression(checker, part, types[i]));
      return { kind: 'tuple', parts, at, type };
    }
    case 'record':
    case 'field': {
      if (expression.kind === 'field' && expression.path.text === CONTENTS)
        return operation('!', [checkExpression(checker, expression.record, cellOf('ref', type))], { at, type });
      const source = expression.kind === 'field' ? expression.record : expression.base;
      if (!source) return checkExpression(checker, recordLiteral(checker, expression as Of<'record'>, type), type);
      return checkRecordUse(checker, expression, inferExpression(checker, source), type);
    }
    case 'fun':
    case 'function':
      return checker.scope.nested(() => checkFunction(checker, expression, type));
    case 'match': {
      const scrutinee = inferScrutinee(checker, expression.scrutinee);
      if (hasExceptionCase(expression.cases)) return checkHandlingMatch(checker, scrutinee, expression.cases, type, at);
      return checkMatch(checker, scrutinee, expression.cases, type, at, true);
    }
    case 'bind':
      return checkExpression(checker, withoutBindingOperators(expression), type);
    case 'coerce':
      checker.approximate();
      return checkForm(checker, { ...expression, kind: 'typed' }, type);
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
    case 'lazy':
      return checkLazy(checker, type, at, (result) => checkExpression(checker, expression.body, result));
    case 'assert':
      return checkAssertion(checker, expression, type);
    case 'hole':
      return reject('misplaced-hole', at, 'a hole must be a whole potential, as in `-[?]->`');
    case 'unsupported':
      return notModelled(expression);
    case 'try':
      return checkTry(checker, expression, type);
    case 'while':
    case 'for':
      return checkLoop(checker, expression, type);
    case 'array': {
      const [element] = checker.expectHead(CELLS.array, 1, type, at);
      return operation(
        'Array.of',
        expression.elements.map((each) => checkExpression(checker, each, element)),
        { at, type },
      );
    }
    case 'set-field':
      return checkAssignment(checker, expression, type);
    case 'all':
      return reject('not-a-term', at, 'only a fact can have `forall`');
    case 'new':
      return reject('not-a-term', at, 'only a claim can speak of `new`');
    default:
      if (expression.kind === 'string' && isFormat(type)) return fitted(formatValue(checker, expression));
      return fitted({ kind: 'literal', literal: expression, at, type: literalType(expression) });
  }
}
