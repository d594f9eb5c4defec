import { showExpression } from '../../kernel/print/expressions.js';
import { showName } from '../../kernel/print/terms.js';
import type { Expression } from '../../kernel/terms/expression.js';

/** An expression on one short line. A step shows only the top of its own, or a derivation would be quadratic. */

const MAX_NODES = 14;
const MAX_STRING = 24;

/** The printer brackets a name that starts with a symbol, so the gap has a letter in front until it is printed. */
const GAP: Expression = { kind: 'variable', name: 'x…' };

/** `Found i`, where the certificate applies the variable that the declaration of `Found` became. */
function asWritten(tag: Expression, payload: Expression): Expression {
  const name = tag.kind === 'variable' ? exceptionNamed(tag.name) : tag.kind === 'operate' && tag.operator;
  const callee: Expression = name ? { kind: 'variable', name } : tag;
  return payload.kind === 'tuple' && payload.parts.length === 0 ? callee : { kind: 'apply', callee, argument: payload };
}

/** The exception that a variable stands for, if it does. */
export function exceptionNamed(variable: string): string | undefined {
  return /(?:^|\.)_?exception_([A-Z][\w']*)$/.exec(variable)?.[1];
}

function abridge(root: Expression): Expression {
  let room = MAX_NODES;
  const cut = (text: string): string => (text.length > MAX_STRING ? `${text.slice(0, MAX_STRING)}...` : text);
  const visit = (e: Expression): Expression => {
    if (room-- <= 0) return GAP;
    switch (e.kind) {
      case 'tuple':
      case 'construct':
      case 'operate':
        if (e.kind === 'operate' && e.operator === 'Exception.apply') return visit(asWritten(e.parts[0], e.parts[1]));
        return { ...e, parts: e.parts.slice(0, MAX_NODES + 1).map(visit) };
      case 'project':
        return { ...e, tuple: visit(e.tuple) };
      case 'apply':
        return { ...e, callee: visit(e.callee), argument: visit(e.argument) };
      case 'fun':
      case 'tick':
        return { ...e, body: GAP };
      case 'opaque':
        return { ...e, text: cut(e.text) };
      case 'fail':
        return { ...e, message: cut(e.message) };
      case 'variable':
      case 'integer':
      case 'boolean':
        return e;
      default:
        return GAP;
    }
  };
  return visit(root);
}

/** With `…` for any `let`, `if`, `match` or `try`, even at the top. */
export function showOperand(e: Expression): string {
  return showExpression(abridge(e), 0, () => false).replaceAll('x…', '…');
}

export function outline(e: Expression): string {
  switch (e.kind) {
    case 'let':
      return e.name === '_' ? `${showOperand(e.bound)}; …` : `let ${showName(e.name)} = ${showOperand(e.bound)} in …`;
    case 'fix':
      return `let rec ${showName(e.bindings[0]?.name ?? '_')} = … in …`;
    case 'if':
      return `if ${showOperand(e.condition)} then … else …`;
    case 'match':
      return `match ${showOperand(e.scrutinee)} with …`;
    case 'try':
      return e.returned.kind === 'variable' && e.returned.name === e.name
        ? `try ${showOperand(e.attempt)} with …`
        : `match ${showOperand(e.attempt)} with … | exception …`;
    default:
      return showOperand(e);
  }
}
