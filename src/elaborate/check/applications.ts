import type { Span } from '../../syntax/diagnostic.js';
import type { Expr, GhostArgument, Path } from '../../syntax/tree.js';
import { checkTerm } from '../claims/terms.js';
import { reject } from '../errors.js';
import type { Builtin, Entry, Value } from '../modules/scope.js';
import { MADE_UP } from '../names.js';
import { functionType, resolve, substituteTypes, unit, withHead } from '../types/ml-types.js';
import { mlTypePrinter } from '../types/print.js';
import type { Checker } from './checker.js';
import { checkExpression, inferExpression } from './expressions.js';
import { fullName, lookUp, usable } from './lookup.js';
import { amountOf } from './ticks.js';
import { newVariable, sharing, type Typed, use } from './typed.js';

type Operand = Expr | GhostArgument;

/** The functions that have labelled parameters in OCaml. The prelude's take those first, in this order. */
const LABELS = new Map([
  ['Option.value', ['~default:']],
  ['Option.fold', ['~none:', '~some:']],
]);

/** A program sees through ghosts, to whatever they shadow. */
function lookUpValue(checker: Checker, path: Path): Exclude<Value, { kind: 'later' }> {
  let value = lookUp(checker, 'value', path);
  while (value.kind === 'later' || (value.kind === 'variable' && value.role === 'ghost')) {
    const hidden: Entry<'value'> | undefined =
      (value.kind === 'variable' && value.hides) || checker.scope.findBuiltIn('value', path.text);
    if (!hidden) {
      reject('ghost-at-run-time', path.at, `\`${path.text}\` is a ghost, so the program cannot compute with it`, {
        notes: ['ghosts are erased before a run: only ghost arguments and local signatures can mention them'],
      });
    }
    value = usable<'value'>(hidden, path);
  }
  return value;
}

function checkTick(checker: Checker, path: Path, operand: Operand | undefined, at: Span): Typed {
  const amount = operand && amountOf(checker, operand);
  if (amount) return { kind: 'tick', amount, at, type: unit };
  const name = fullName(path);
  return checker.forbid('tick', (operand ?? path).at, `\`${name}\` must be applied to a constant`, {
    hint: `write a number, as in \`${name} 1\`, \`${name} 0.5\` or \`${name} (1 / 3)\``,
  });
}

/** Takes from `operands` as many as the built-in function has parameters. With fewer, it is a `fun` of the rest. */
function checkBuiltin(checker: Checker, builtin: Builtin, operands: Operand[], at: Span): Typed {
  const { parameters, result } = builtin.signature(checker.unknown(), checker.unknown());
  const given = operands.splice(0, parameters.length).map((operand, i) => {
    if (operand.kind === 'ghost') reject('ghost-argument', operand.at, 'a built-in function takes no ghost argument');
    return checkExpression(checker, operand, parameters[i]);
  });
  const call = { at, type: result };
  if (given.length === parameters.length) return builtin.expand(given, call);
  const lacking = parameters.slice(given.length);
  const variables = lacking.map((type) => newVariable(MADE_UP, type));
  return sharing(given, at, (names) => {
    const body = builtin.expand([...names, ...variables.map((variable) => use(variable, at))], call);
    return { kind: 'fun', parameters: variables, body, builtin: true, at, type: functionType(lacking, result) };
  });
}

/** Moves the operands with these labels to the front, if all of them are there. */
function placeLabelled(labels: string[], operands: Operand[]): void {
  const labelled = operands.map((operand) => (operand.kind === 'unsupported' ? operand.labelled : undefined));
  const positions = labels.map((label) => labelled.findIndex((each) => each?.label === label));
  if (positions.includes(-1)) return;
  const others = operands.filter((_, i) => !positions.includes(i));
  operands.splice(0, operands.length, ...positions.flatMap((i) => labelled[i]?.value ?? []), ...others);
}

/** The callee, with the operands that are part of it taken from `operands`. */
function checkHead(checker: Checker, callee: Expr, operands: Operand[], at: Span): Typed {
  if (callee.kind !== 'variable') return inferExpression(checker, callee);
  const value = lookUpValue(checker, callee.path);
  if (value.kind === 'tick') return checkTick(checker, callee.path, operands.shift(), at);
  if (value.kind === 'builtin') return checkBuiltin(checker, value, operands, at);
  const labels = LABELS.get(value.global ?? '');
  if (labels) placeLabelled(labels, operands);
  const instance = checker.instanceOf(value);
  return { kind: 'variable', variable: value, instance, at: callee.at, type: substituteTypes(value.type, instance) };
}

function applyGhost(checker: Checker, callee: Typed, { term, at }: GhostArgument): Typed {
  const arrow = withHead(callee.type, '->');
  if (!arrow?.ghosts.length) {
    reject('ghost-argument', at, 'the function takes no ghost argument here', {
      notes: ['it takes one for each ghost of a `forall` in its signature, at the place of that `forall`'],
    });
  }
  const [sort, ...ghosts] = arrow.ghosts;
  return { kind: 'ghost', callee, term: checkTerm(checker, term, sort), at, type: { ...arrow, ghosts } };
}

function refuseOperand(head: Typed, operand: Operand): never {
  const type = mlTypePrinter([head.type])(head.type);
  const hint = 'a `;` or an operator may be missing before it';
  const what = head.kind === 'variable' ? `\`${head.variable.name}\`` : 'what it follows';
  const fault = withHead(head.type, '->') ? 'takes fewer arguments' : 'is not a function';
  reject('type-mismatch', operand.at, `this is one argument too many: ${what} has type \`${type}\`, and ${fault}`, {
    hint,
  });
}

/** A variable is an application too, to no operands. */
export function inferApplication(checker: Checker, callee: Expr, given: readonly Operand[], at: Span): Typed {
  const operands = [...given];
  const head = checkHead(checker, callee, operands, at);
  let result = head;
  for (const operand of operands) {
    if (operand.kind === 'ghost') {
      result = applyGhost(checker, result, operand);
      continue;
    }
    if (resolve(result.type).kind !== 'unknown' && !withHead(result.type, '->')) refuseOperand(head, operand);
    const [parameter, type] = checker.expectHead('->', 2, result.type, at);
    const typed = checkExpression(checker, operand, parameter);
    if (result.kind !== 'apply') result = { kind: 'apply', callee: result, operands: [], at, type };
    result.operands.push(typed);
    Object.assign(result, { at, type });
  }
  return result;
}
