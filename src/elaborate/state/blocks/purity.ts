import { EXN } from '../../../kernel/terms/types.js';
import { children, isEffect, isFailure } from '../../children.js';
import type { Core } from '../../core.js';
import { COMPARISONS, MAY_RAISE } from '../../lower/order.js';

/** What evaluating an expression can do besides giving its value. */

export type Of<Kind> = Core & { kind: Kind };

export function isPureOperator(e: Of<'operate'>): boolean {
  const [first, second] = e.parts;
  if (isEffect(e)) return e.operator === 'Array.length';
  if (e.operator === '/' || e.operator === 'mod') return second.kind === 'integer' && second.value !== 0n;
  return (
    !MAY_RAISE.has(e.operator) && !(COMPARISONS.has(e.operator) && (first.sort.kind !== 'base' || first.sort === EXN))
  );
}

export function isPure(e: Core): boolean {
  if (e.kind === 'operate' && !isPureOperator(e)) return false;
  if ('parts' in e || e.kind === 'project') return children(e).every(isPure);
  return ['variable', 'integer', 'boolean', 'opaque', 'fun'].includes(e.kind);
}

export function alwaysFails(root: Core): boolean {
  let e = root;
  while (e.kind === 'tick' || e.kind === 'let') e = e.body;
  return isFailure(e);
}
