import type { Expression } from '../kernel/terms/expression.js';
import { DRAW, EFFECTS } from '../kernel/terms/operators.js';

/** The expressions directly inside `e`, from left to right. */
export function children<Note>(e: Expression<Note>): Expression<Note>[] {
  switch (e.kind) {
    case 'tuple':
    case 'construct':
    case 'operate':
      return e.parts;
    case 'project':
      return [e.tuple];
    case 'tick':
    case 'fun':
      return [e.body];
    case 'let':
      return [e.bound, e.body];
    case 'fix':
      return [...e.bindings.map(({ bound }) => bound), e.body];
    case 'if':
      return [e.condition, e.whenTrue, e.whenFalse];
    case 'match':
      return [e.scrutinee, ...e.branches.map(({ body }) => body)];
    case 'try':
      return [e.attempt, e.returned, e.handler];
    case 'apply':
      return [e.callee, e.argument];
    default:
      return [];
  }
}

/** A copy of `e`, with `change` of each expression directly inside it. */
export function mapChildren<Note>(
  e: Expression<Note>,
  change: (part: Expression<Note>) => Expression<Note>,
): Expression<Note> {
  const parts = children(e).map((part) => change(part));
  const [first, second, third] = parts;
  switch (e.kind) {
    case 'tuple':
    case 'construct':
    case 'operate':
      return { ...e, parts };
    case 'project':
      return { ...e, tuple: first };
    case 'tick':
    case 'fun':
      return { ...e, body: first };
    case 'let':
      return { ...e, bound: first, body: second };
    case 'fix':
      return {
        ...e,
        bindings: e.bindings.map(({ name }, i) => ({ name, bound: parts[i] })),
        body: parts[parts.length - 1],
      };
    case 'if':
      return { ...e, condition: first, whenTrue: second, whenFalse: third };
    case 'match':
      return { ...e, scrutinee: first, branches: e.branches.map((branch, i) => ({ ...branch, body: parts[i + 1] })) };
    case 'try':
      return { ...e, attempt: first, returned: second, handler: third };
    case 'apply':
      return { ...e, callee: first, argument: second };
    default:
      return { ...e };
  }
}

/** `root` and all expressions inside it, outer ones first. */
export function subexpressions<Note>(root: Expression<Note>): Expression<Note>[] {
  const found = [root];
  for (let i = 0; i < found.length; i++) {
    const inner = children(found[i]);
    for (let j = 0; j < inner.length; j++) found.push(inner[j]);
  }
  return found;
}

/** The variables that `root` mentions. Names are unique, so a top-level name among them is a use of that definition. */
export function namesUsed(root: Expression): Set<string> {
  const names = new Set<string>();
  for (const e of subexpressions(root)) if (e.kind === 'variable') names.add(e.name);
  return names;
}

/** Whether `e` is an operator on cells or exceptions. */
export const isEffect = (e: Expression): boolean => e.kind === 'operate' && EFFECTS.has(e.operator);

export const isDraw = (e: Expression): boolean => e.kind === 'operate' && e.operator === DRAW;

/** Whether `e` itself fails or raises. */
export const isFailure = (e: Expression): boolean =>
  e.kind === 'fail' || (e.kind === 'operate' && e.operator === 'raise');
