import { Rational } from '../../kernel/terms/rational.js';
import type { Binding, Expr, GhostArgument } from '../../syntax/tree.js';
import { blaming } from '../errors.js';
import { unchain } from './chains.js';
import type { Checker } from './checker.js';
import { find } from './lookup.js';

const ARITHMETIC = new Map<string, (a: Rational, b: Rational) => Rational>([
  ['+', (a, b) => a.plus(b)],
  ['-', (a, b) => a.minus(b)],
  ['*', (a, b) => a.times(b)],
  ['/', (a, b) => a.over(b)],
]);

export function literalAmount(expression: Expr | GhostArgument): Rational | undefined {
  if (expression.kind === 'integer') return blaming(expression.at, () => Rational.of(expression.value));
  if (expression.kind !== 'decimal') return undefined;
  return blaming(expression.at, () => Rational.of(expression.numerator, expression.denominator));
}

/** The exact value of a constant: numbers, names of numbers, and arithmetic on integers or floats. */
export function amountOf(checker: Checker, expression: Expr | GhostArgument): Rational | undefined {
  if (expression.kind === 'infix') return amountOf(checker, unchain(expression));
  if (expression.kind === 'variable') {
    const value = find(checker, 'value', expression.path);
    return value?.kind === 'variable' ? value.amount : undefined;
  }
  if (expression.kind !== 'apply') return literalAmount(expression);
  const { callee, arguments: operands } = expression;
  if (callee.kind !== 'variable' || find(checker, 'value', callee.path)?.kind !== 'builtin') return undefined;
  const operator = callee.path.text.replace(/\.$/, '');
  const [a, b] = operands.map((operand) => amountOf(checker, operand));
  if (operator === '~-' && operands.length === 1) return a?.negated();
  const compute = operands.length === 2 ? ARITHMETIC.get(operator) : undefined;
  return a && b && compute && blaming(expression.at, () => compute(a, b));
}

function withoutTypes(expression: Expr): Expr {
  return expression.kind === 'typed' ? withoutTypes(expression.expression) : expression;
}

function isUnit(expression: Expr): boolean {
  const body = withoutTypes(expression);
  if (body.kind === 'apply')
    return isIgnoreOrTick(body.callee) && body.arguments.every(({ kind }) => kind === 'variable');
  return body.kind === 'tuple' && body.parts.length === 0;
}

function isIgnoreOrTick(expression: Expr): boolean {
  return expression.kind === 'variable' && ['ignore', 'tick'].includes(expression.path.text);
}

/** Whether this is `let tick _ = ()` or `let tick = Raml.tick`, which is there only to let OCaml compile the file. */
export function isTickStandIn({ pattern, value: written }: Binding): boolean {
  if (pattern.kind !== 'variable' || pattern.name !== 'tick') return false;
  const value = withoutTypes(written);
  if (value.kind === 'function') return value.cases.every(({ guard, body }) => !guard && isUnit(body));
  return isIgnoreOrTick(value) || (value.kind === 'fun' && value.parameters.length === 1 && isUnit(value.body));
}
