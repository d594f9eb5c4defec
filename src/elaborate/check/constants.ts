import { Rational } from '../../kernel/terms/rational.js';
import { INTEGER_BITS } from '../../syntax/tokens/literals.js';
import type { Argument, Path } from '../../syntax/tree.js';
import { blaming } from '../errors.js';
import { withHead } from '../types/ml-types.js';
import { unchain } from './calls/chains.js';
import type { Checker } from './checker.js';
import { meaningOf } from './lookup.js';
import { integerValue, type Typed } from './typed.js';

/** Arithmetic on constants, as OCaml does it: for the amount of a tick, and for an overflow that no input is needed for. */

const ON_INTEGERS = new Map<string, (a: bigint, b: bigint) => bigint | undefined>([
  ['+', (a, b) => a + b],
  ['-', (a, b) => a - b],
  ['*', (a, b) => a * b],
  ['/', (a, b) => (b === 0n ? undefined : a / b)],
  ['mod', (a, b) => (b === 0n ? undefined : a % b)],
  ['~-', (a) => -a],
  ['abs', (a) => (a < 0n ? -a : a)],
]);

const wrapped = (value: bigint): bigint => BigInt.asIntN(INTEGER_BITS, value);

const integers = new WeakMap<Typed, bigint>();

export function integerOf(expression: Typed): bigint | undefined {
  if (expression.kind === 'literal')
    return expression.literal.kind === 'integer' ? expression.literal.value : undefined;
  return expression.kind === 'variable' ? expression.variable.integer : integers.get(expression);
}

/** `expression`, or in OCaml the number that it wraps round to, if it is arithmetic on constants that overflows. */
export function withinMachineIntegers({ unit }: Checker, expression: Typed): Typed {
  if (!unit.isOcaml || expression.kind !== 'operate') return expression;
  const [a, b = 0n] = expression.parts.map((part) => integerOf(part) ?? null);
  const value = a === null || b === null ? undefined : ON_INTEGERS.get(expression.operator)?.(a, b);
  if (value === undefined) return expression;
  if (wrapped(value) !== value) return integerValue(wrapped(value), expression.at);
  integers.set(expression, value);
  return expression;
}

/** A constant's exact value, and for an OCaml float, what the processor makes of it. */
interface Amount {
  exact: Rational;
  float?: number;
}

const ON_FRACTIONS = new Map<string, [(a: Rational, b: Rational) => Rational, (a: number, b: number) => number]>([
  ['+', [(a, b) => a.plus(b), (a, b) => a + b]],
  ['-', [(a, b) => a.minus(b), (a, b) => a - b]],
  ['*', [(a, b) => a.times(b), (a, b) => a * b]],
  ['/', [(a, b) => a.over(b), (a, b) => a / b]],
  ['~-', [(a) => a.negated(), (a) => -a]],
]);

/** The rounding of `0.1` is not what a user means to spend, but a difference past this share is. */
const ROUNDING = 1e-12;

const asFloat = ({ numerator, denominator }: Rational): number => Number(numerator) / Number(denominator);

function exactValueOf(float: number): Rational {
  let [scaled, denominator] = [float, 1n];
  for (; !Number.isInteger(scaled); denominator *= 2n) scaled *= 2;
  return Rational.of(BigInt(scaled), denominator);
}

export function literalAmount(expression: Argument): Rational | undefined {
  if (expression.kind === 'integer') return blaming(expression.at, () => Rational.of(expression.value));
  if (expression.kind !== 'decimal') return undefined;
  return blaming(expression.at, () => Rational.of(expression.numerator, expression.denominator));
}

function combine(operator: string, [a, b = a]: Amount[], isOcaml: boolean): Amount | undefined {
  if (isOcaml && a.float === undefined && b.float === undefined && !operator.endsWith('.')) {
    const value = ON_INTEGERS.get(operator)?.(a.exact.numerator, b.exact.numerator);
    return value === undefined ? undefined : { exact: Rational.of(wrapped(value)) };
  }
  const [exactly, rounding] = ON_FRACTIONS.get(operator.replace(/\.$/, '')) ?? [];
  if (!exactly || !rounding || (isOcaml && operator.startsWith('/') && b.exact.sign === 0)) return undefined;
  return {
    exact: exactly(a.exact, b.exact),
    float: rounding(a.float ?? asFloat(a.exact), b.float ?? asFloat(b.exact)),
  };
}

function operatorOf(checker: Checker, path: Path): string | undefined {
  const value = meaningOf(checker, path);
  return value?.kind === 'builtin' ? value.operator : undefined;
}

function evaluate(checker: Checker, expression: Argument): Amount | undefined {
  if (expression.kind === 'infix') return evaluate(checker, unchain(expression, checker));
  if (expression.kind === 'typed') return evaluate(checker, expression.expression);
  if (expression.kind === 'variable') {
    const value = meaningOf(checker, expression.path);
    if (value?.kind !== 'variable') return undefined;
    if (value.integer !== undefined) return { exact: Rational.of(value.integer) };
    return value.amount && { exact: value.amount, float: withHead(value.type, 'float') && asFloat(value.amount) };
  }
  if (expression.kind !== 'apply') {
    const exact = literalAmount(expression);
    return (
      exact && { exact, float: expression.kind === 'decimal' ? Number(expression.text) || asFloat(exact) : undefined }
    );
  }
  const { callee, arguments: written } = expression;
  const operator = callee.kind === 'variable' ? operatorOf(checker, callee.path) : undefined;
  const operands = written.flatMap((operand) => evaluate(checker, operand) ?? []);
  if (!operator || operands.length !== written.length || operands.length !== (/^(~|abs)/.test(operator) ? 1 : 2))
    return undefined;
  return blaming(expression.at, () => combine(operator, operands, checker.unit.isOcaml));
}

/** The value of numbers, names of numbers, and arithmetic on them. In a .amor file, `1 / 3` is a third. */
export function amountOf(checker: Checker, expression: Argument): Rational | undefined {
  const { exact, float } = evaluate(checker, expression) ?? {};
  if (!exact || float === undefined || !checker.unit.isOcaml) return exact;
  if (!Number.isFinite(float)) return undefined;
  return Math.abs(float - asFloat(exact)) <= ROUNDING * Math.abs(float) ? exact : exactValueOf(float);
}
