import type { Span } from '../../../syntax/diagnostic.js';
import type { Argument, Expr, GhostArgument } from '../../../syntax/tree.js';
import { checkTerm } from '../../claims/terms.js';
import { checkType } from '../../claims/types.js';
import { reject } from '../../errors.js';
import { type Builtin, unsealed } from '../../scope/entries.js';
import { functionType, type MlType, resolve, unit, withHead } from '../../types/ml-types.js';
import { mlTypePrinter } from '../../types/print.js';
import type { Checker } from '../checker.js';
import { amountOf } from '../constants.js';
import { checkExpression, inferExpression } from '../expressions.js';
import type { Typed } from '../typed.js';
import { applyBuiltin, asBuiltin, lookUpValue, refuseTick, useValue } from '../values.js';
import { applyByLabels, checkArgument, hasLabels, isInferred } from './labels.js';

/** Takes from `operands` as many as the built-in function has parameters. `stated` is a type that it is given. */
function checkBuiltin(checker: Checker, builtin: Builtin, operands: Argument[], at: Span, stated?: MlType): Typed {
  const signature = builtin.signature(checker.unknown(), checker.unknown());
  const { parameters, result } = signature;
  if (stated) checker.expect(functionType(parameters, result), stated, at);
  const given: Typed[] = [];
  for (let i = 0; i < operands.length && given.length < parameters.length; ) {
    const operand = operands[i];
    if (operand.kind === 'ghost')
      checker.forbid('ghost-argument', operand.at, 'a built-in function takes no ghost argument');
    if (operand.kind === 'labelled') i++;
    else given.push(checkArgument(checker, operands.splice(i, 1)[0] as Expr, parameters[given.length]));
  }
  return applyBuiltin(checker, builtin, signature, given, at);
}

/** OCaml types `x |> f` and `f @@ x` as `f x`, which matters if `f` has labels. `position` is that of `f`. */
function checkPipe(checker: Checker, builtin: Builtin, position: number, operands: Expr[], at: Span): Typed {
  const signature = builtin.signature(checker.unknown(), checker.unknown());
  const { parameters } = signature;
  const written = operands[1 - position];
  const early = position === 1 ? checkArgument(checker, written, parameters[0]) : undefined;
  const callee = isInferred(operands[position])
    ? inferExpression(checker, operands[position])
    : checkExpression(checker, operands[position], parameters[position]);
  if (!hasLabels(callee.type)) {
    checker.expect(callee.type, parameters[position], callee.at);
    const given = early ? [early, callee] : [callee, checkArgument(checker, written, parameters[1])];
    return applyBuiltin(checker, builtin, signature, given, at);
  }
  if (!early) return applyTo(checker, callee, [written], at);
  const left = [written];
  const result = applyByLabels(checker, callee, left, at, (_, __, type) => {
    checker.expect(early.type, type, early.at);
    return early;
  });
  return left.length === 0 ? result : refuseOperand(callee, written);
}

/** The callee, with the operands that are part of it taken from `operands`. */
function checkHead(checker: Checker, callee: Expr, operands: Argument[], at: Span): Typed {
  // In OCaml, `&&` still skips its second operand if it has a type written on it.
  const named = callee.kind === 'typed' && checker.unit.isOcaml ? callee.expression : callee;
  if (named.kind !== 'variable') return inferExpression(checker, callee);
  const value = lookUpValue(checker, named.path);
  if (unsealed(value)?.kind === 'tick') {
    const operand = operands.shift();
    const amount = operand && amountOf(checker, operand);
    if (amount && amount.sign * (checker.output.metric.get('tick')?.sign ?? 0) < 0) checker.output.givesBack = true;
    return amount ? { kind: 'tick', amount, at, type: unit } : refuseTick(checker, named.path, (operand ?? named).at);
  }
  const builtin = asBuiltin(checker, value, callee.kind === 'typed' ? [] : operands);
  const isPlain = ({ kind }: Argument): boolean => kind !== 'labelled' && kind !== 'ghost';
  if (builtin?.calls !== undefined && operands.length === 2 && operands.every(isPlain) && callee.kind !== 'typed')
    return checkPipe(checker, builtin, builtin.calls, operands.splice(0) as Expr[], at);
  if (callee.kind !== 'typed')
    return builtin ? checkBuiltin(checker, builtin, operands, at) : useValue(checker, value, named.path);
  if (!builtin?.order) return inferExpression(checker, callee);
  return checkBuiltin(checker, builtin, operands, at, checkType(checker, callee.type).type);
}

function applyGhost(checker: Checker, callee: Typed, { term, at }: GhostArgument): Typed {
  const arrow = withHead(callee.type, '->');
  if (!arrow?.ghosts.length) {
    checker.forbid('ghost-argument', at, 'the function takes no ghost argument here', {
      notes: ['it takes one for each ghost of a `forall` in its signature, at the place of that `forall`'],
    });
  }
  const [sort, ...ghosts] = arrow.ghosts;
  return { kind: 'ghost', callee, term: checkTerm(checker, term, sort), at, type: { ...arrow, ghosts } };
}

function refuseOperand(head: Typed, operand: Argument): never {
  const type = mlTypePrinter([head.type])(head.type);
  const what = head.kind === 'variable' ? `\`${head.variable.name}\`` : 'what it follows';
  if (operand.kind === 'labelled') {
    reject('type-mismatch', operand.at, `${what} has type \`${type}\`, and takes no argument \`${operand.label}\``);
  }
  const hint = 'a `;` or an operator may be missing before it';
  const fault = withHead(head.type, '->') ? 'takes fewer arguments' : 'is not a function';
  reject('type-mismatch', operand.at, `this is one argument too many: ${what} has type \`${type}\`, and ${fault}`, {
    hint,
  });
}

/** `head` applied to `given`. */
function applyTo(checker: Checker, head: Typed, given: readonly Argument[], at: Span): Typed {
  const operands = [...given];
  let result = head;
  while (operands.length > 0) {
    const [operand] = operands;
    if (operand.kind === 'ghost') {
      result = applyGhost(checker, result, operands.shift() as GhostArgument);
      continue;
    }
    const isKnown = resolve(result.type).kind !== 'unknown';
    if (isKnown && !withHead(result.type, '->')) refuseOperand(head, operand);
    if (isKnown && (hasLabels(result.type) || operands.some(({ kind }) => kind === 'labelled'))) {
      const before = operands.length;
      result = applyByLabels(checker, result, operands, at);
      if (operands.length === before) refuseOperand(head, operand);
      continue;
    }
    operands.shift();
    const [label, value] = operand.kind === 'labelled' ? [operand.label, operand.value] : (['', operand] as const);
    const [parameter, type] = checker.expectArrow(label, result.type, at);
    const typed = checkArgument(checker, value, parameter);
    if (result.kind !== 'apply' || result.isForcing) result = { kind: 'apply', callee: result, operands: [], at, type };
    result.operands.push(typed);
    Object.assign(result, { at, type });
  }
  return result;
}

/** A variable is an application too, to no operands. */
export function inferApplication(checker: Checker, callee: Expr, given: readonly Argument[], at: Span): Typed {
  const operands = [...given];
  return applyTo(checker, checkHead(checker, callee, operands, at), operands, at);
}
