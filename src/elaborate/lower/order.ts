import { EFFECTS } from '../../kernel/terms/operators.js';
import type { Span } from '../../syntax/diagnostic.js';
import { arityOf, type Typed } from '../check/typed.js';
import { resolve } from '../types/ml-types.js';

/**
 * The order of evaluation. The core goes from left to right, and so does a .amor file. OCaml goes from right to left, and
 * evaluates all arguments before the function. The order can be seen only where two operands may each tick, raise, loop or use a cell,
 * and only there are `let`s put in:
 *
 *     f (g x) y (h z)        becomes        let _1 = h z in f (g x) y _1
 */

export const MAY_RAISE = new Set(['String.get', 'int_of_string', 'char_of_int']);
/** The operators that look inside their operands. */
export const COMPARISONS = new Set(['=', '<>', '<', '<=', '>', '>=', 'compare']);

function mayRaise({ operator, parts }: Typed & { kind: 'operate' }): boolean {
  const last = parts[parts.length - 1];
  if (operator === '/' || operator === 'mod')
    return last.kind !== 'literal' || (last.literal.kind === 'integer' && last.literal.value === 0n);
  // Comparing two functions raises.
  const type = resolve(last.type);
  const isPlain = type.kind === 'compound' && typeof type.head === 'string' && type.parts.length === 0;
  return MAY_RAISE.has(operator) || (COMPARISONS.has(operator) && !isPlain);
}

const inert = new WeakMap<Typed, boolean>();

/** Whether evaluating `expression` is sure to return, and to do nothing else. */
export function isInert(expression: Typed): boolean {
  const known = inert.get(expression) ?? decideInert(expression);
  inert.set(expression, known);
  return known;
}

function decideInert(expression: Typed): boolean {
  switch (expression.kind) {
    case 'literal':
    case 'exception':
      return true;
    case 'fun':
      // Each evaluation of a lazy value makes one that has yet to be forced.
      return !expression.isLazy;
    case 'variable':
      return !expression.given?.length || arityOf(expression) > 0;
    case 'tuple':
    case 'construct':
      return expression.parts.every(isInert);
    case 'operate':
      if (EFFECTS.has(expression.operator) && expression.operator !== 'Array.length') return false;
      return !mayRaise(expression) && expression.parts.every(isInert);
    case 'project':
      return isInert(expression.tuple);
    case 'is':
    case 'ascription':
      return isInert(expression.value);
    case 'ghost':
      return isInert(expression.callee);
    case 'apply':
      return arityOf(expression) > 0 && [expression.callee, ...expression.operands].every(isInert);
    case 'if':
      return (
        isInert(expression.otherwise) &&
        expression.branches.every(({ condition, body }) => isInert(condition) && isInert(body))
      );
    case 'match': {
      const { match, scrutinee, cases } = expression;
      return (
        !match.canFail &&
        !match.readsCells &&
        !match.forces &&
        isInert(scrutinee) &&
        cases.every(({ guard, body }) => (!guard || isInert(guard)) && isInert(body))
      );
    }
    case 'block':
      return (
        isInert(expression.result) && expression.steps.every((step) => step.kind === 'let' && isInert(step.bound.value))
      );
    default:
      return false;
  }
}

/** The operators that change what a cell holds. */
export const WRITES = new Set([':=', 'Array.set', 'Array.unsafe_set']);

export function mayWrite(expression: Typed): boolean {
  switch (expression.kind) {
    case 'operate':
      return WRITES.has(expression.operator) || expression.parts.some(mayWrite);
    case 'is':
      return mayWrite(expression.value);
    case 'if':
      return (
        mayWrite(expression.otherwise) ||
        expression.branches.some(({ condition, body }) => mayWrite(condition) || mayWrite(body))
      );
    case 'match':
      return (
        expression.match.forces ||
        mayWrite(expression.scrutinee) ||
        expression.cases.some(({ guard, body }) => (guard && mayWrite(guard)) || mayWrite(body))
      );
    default:
      return !isInert(expression);
  }
}

export class EvaluationOrder {
  /** Whether it has put anything in another order than the text's. */
  hasReordered = false;

  constructor(private readonly isOcaml: (file: string) => boolean) {}

  /** The positions of the operands to evaluate ahead of the rest, in order. The first `callsAfter` come before any call. */
  early(operands: readonly Typed[], at: Span, callsAfter = operands.length): number[] {
    if (operands.length < 2 || !this.isOcaml(at.file)) return [];
    const active = [...operands.keys()].filter((i) => !isInert(operands[i]));
    const early = active.slice(active[0] < callsAfter ? 1 : 0).reverse();
    this.hasReordered ||= early.length > 0;
    return early;
  }

  /** The positions of all `operands`, in the order of their evaluation. */
  of(operands: readonly Typed[], at: Span): number[] {
    const positions = [...operands.keys()];
    return this.early(operands, at).length > 0 ? positions.reverse() : positions;
  }
}
