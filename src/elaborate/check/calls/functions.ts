import type { Span } from '../../../syntax/diagnostic.js';
import type { Expr, Label, LabelledParameter, Pattern } from '../../../syntax/tree.js';
import { checkType } from '../../claims/types.js';
import { notModelled, reject } from '../../errors.js';
import { isInert } from '../../lower/order.js';
import { compileMatch } from '../../matches/decision.js';
import { MADE_UP } from '../../names.js';
import type { Variable } from '../../scope/entries.js';
import { arrowType, type MlType, resolve, withHead } from '../../types/ml-types.js';
import { mlTypePrinter } from '../../types/print.js';
import type { Checker } from '../checker.js';
import { UNCERTAIN_FORCING } from '../data/lazy.js';
import { checkLonePattern, hasConstructor } from '../data/patterns.js';
import { checkExpression, checkMatch } from '../expressions.js';
import { block, newVariable, type Step, type Typed, use } from '../typed.js';

type FunctionExpr = Extract<Expr, { kind: 'fun' | 'function' }>;

/** The arrows and labels that `value` will have, for the calls of a recursive function that come before it. */
export function shapeOf(checker: Checker, value: Expr): MlType {
  if (value.kind !== 'fun') return checker.unknown();
  return value.parameters.reduceRight(
    (rest, parameter) => arrowType(parameter.kind === 'labelled' ? parameter.label : '', checker.unknown(), rest),
    shapeOf(checker, value.body),
  );
}

/** `match option with None -> fallback | Some x -> x` */
function withFallback(checker: Checker, option: Typed, fallback: Expr): Typed {
  const { at } = fallback;
  const { variants } = checker.output.option;
  const [type] = checker.expectHead(checker.output.option, 1, option.type, at);
  const variable = newVariable(MADE_UP, type);
  const match = compileMatch([
    { pattern: { kind: 'construct', tag: variants[0], parts: [] }, guarded: false },
    {
      pattern: { kind: 'construct', tag: variants[1], parts: [{ kind: 'bind', variable, pattern: { kind: 'any' } }] },
      guarded: false,
    },
  ]);
  const cases = [{ body: checkExpression(checker, fallback, type) }, { body: use(variable, at) }];
  return { kind: 'match', scrutinee: option, match, cases, isDefault: true, at, type };
}

/** The function that `body` is, under any annotations and with its only case as a parameter. */
function nestedFunction(checker: Checker, body: Expr, type: MlType): Expr {
  let inner = body;
  while (inner.kind === 'typed') inner = inner.expression;
  if (inner.kind !== 'fun' && inner.kind !== 'function') return body;
  for (let each = body; each.kind === 'typed'; each = each.expression)
    checker.expect(checkType(checker, each.type).type, type, each.at);
  if (inner.kind === 'fun' || inner.cases.length > 1 || inner.cases[0].guard) return inner;
  return { kind: 'fun', parameters: [inner.cases[0].pattern], body: inner.cases[0].body, at: inner.at };
}

/** Whether OCaml puts off defaults past a parameter with this pattern, which cannot fail. It does not for `(x : t)`. */
function isTrivial(pattern: Pattern): boolean {
  if (pattern.kind === 'tuple') return pattern.parts.every(isTrivial);
  if (pattern.kind === 'typed') return pattern.pattern.kind !== 'variable' && isTrivial(pattern.pattern);
  if (pattern.kind === 'open') return isTrivial(pattern.pattern);
  if (pattern.kind === 'construct') return !pattern.argument && !pattern.path.text.startsWith('`');
  return pattern.kind === 'variable' || pattern.kind === 'wildcard';
}

/**
 * `fun x -> fun y -> function …` is one function of three parameters. Once it has them all, it takes them apart and
 * evaluates the defaults of the optional ones. If a default does anything, the function ends where OCaml evaluates it.
 */
export function checkFunction(checker: Checker, whole: FunctionExpr, expected: MlType): Typed {
  const parameters: Variable[] = [];
  const steps: Step[] = [];
  let result = expected;
  const fallbacks: Typed[] = [];
  const nextParameter = (label: Label | '', at: Span): Variable => {
    if (parameters.length > 0 && resolve(result).kind !== 'unknown' && !withHead(result, '->')) {
      const type = mlTypePrinter([expected])(expected);
      reject('type-mismatch', at, `this is one parameter too many for a function of type \`${type}\``);
    }
    checker.bind(checker.ghostsAt.get(result) ?? []);
    const [type, rest] = checker.expectArrow(label, result, whole.at);
    if (label.startsWith('?')) checker.expectHead(checker.output.option, 1, type, at, 'optional parameter');
    result = rest;
    parameters.push(newVariable(MADE_UP, type));
    return parameters[parameters.length - 1];
  };
  /** Says whether the function ends here. */
  const addParameter = (written: Pattern | LabelledParameter): boolean => {
    const [label, pattern, fallback] =
      written.kind === 'labelled' ? [written.label, written.pattern, written.fallback] : (['', written] as const);
    const { at } = pattern;
    const parameter = nextParameter(label, at);
    if (pattern.kind === 'variable' && !fallback) {
      checker.bind([Object.assign(parameter, { name: pattern.name })]);
      return false;
    }
    const value = fallback ? withFallback(checker, use(parameter, at), fallback) : use(parameter, at);
    const { match, variables } = checkLonePattern(checker, pattern, value.type, 'program');
    // OCaml may put off a default, and with it the forcing.
    if (fallback && match.forces) notModelled({ reason: UNCERTAIN_FORCING, at });
    parameter.name = match.root.name ?? MADE_UP;
    steps.push({ kind: 'destructure', value, match, at });
    checker.bind(variables);
    if (fallback) fallbacks.push(value);
    // OCaml binds a default with a `let`, which it puts off unless it reads that as a match.
    const stopsDelay = fallback ? hasConstructor(pattern) : match.canFail || !isTrivial(pattern);
    // What a pattern reads from a cell or forces, it does as soon as it has its argument.
    return match.readsCells || match.forces || (stopsDelay && !fallbacks.every(isInert));
  };

  let rest: Expr = whole;
  let last = -1;
  while (rest.kind === 'fun' && last < 0) {
    last = rest.parameters.findIndex(addParameter);
    const later: Expr & { kind: 'fun' } = { ...rest, parameters: rest.parameters.slice(last + 1) };
    if (last >= 0 && later.parameters.length > 0) rest = later;
    // OCaml puts off a default until the last of the functions that follow at once.
    else rest = fallbacks.length > 0 ? nestedFunction(checker, rest.body, result) : rest.body;
  }
  let body: Typed;
  if (rest.kind === 'function' && last < 0) {
    const parameter = nextParameter('', rest.at);
    body = checkMatch(checker, use(parameter, rest.at), rest.cases, result, rest.at);
    if (body.kind === 'match') parameter.name = body.match.root.name ?? MADE_UP;
  } else body = checkExpression(checker, rest, result);
  return { kind: 'fun', parameters, body: block(steps, body, body.at), at: whole.at, type: expected };
}
