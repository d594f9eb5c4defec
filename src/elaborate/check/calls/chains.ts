import type { Span } from '../../../syntax/diagnostic.js';
import { spanning } from '../../../syntax/positions.js';
import type { Expr, Pattern, Statement } from '../../../syntax/tree.js';
import { MADE_UP } from '../../names.js';
import type { Builtin } from '../../scope/entries.js';
import type { Checker } from '../checker.js';
import { find, plainPath } from '../lookup.js';

/**
 * Turns the parser's flat chains into applications and constructors. A long one is cut into `let`-bound pieces, since
 * the term that stands for its value can be only so deep.
 */

type Infix = Extract<Expr, { kind: 'infix' }>;
type Combine = (index: number, left: Expr, right: Expr) => Expr;

const PIECE = 64;

export function reference(name: string, at: Span): Expr {
  return { kind: 'variable', path: plainPath(name, at), at };
}

function isAtom(expression: Expr): boolean {
  if (expression.kind === 'construct') return expression.argument === undefined;
  return ['variable', 'integer', 'decimal', 'boolean', 'string', 'char'].includes(expression.kind);
}

/** Runs `build`, in which `hold` evaluates an expression now and gives a name for its value. */
export function withHeld(at: Span, build: (hold: (value: Expr) => Expr) => Expr): Expr {
  const statements: Statement[] = [];
  const result = build((value) => {
    if (isAtom(value)) return value;
    const name = `${MADE_UP}${statements.length}`;
    const binding = { pattern: { kind: 'variable', name, at: value.at } as const, value, at: value.at };
    statements.push({ kind: 'let', recursive: false, bindings: [binding], at: value.at });
    return reference(name, value.at);
  });
  return statements.length === 0 ? result : { kind: 'block', statements, result, at };
}

/** The pieces are built from the left, so the operands that OCaml evaluates `early` are held before any of them. */
function foldLeft(operands: Expr[], combine: Combine, at: Span, early: (index: number) => boolean): Expr {
  return withHeld(at, (hold) => {
    const parts = [...operands];
    for (let i = parts.length > PIECE ? parts.length - 1 : 0; i > 0; i--) if (early(i - 1)) parts[i] = hold(parts[i]);
    return parts.reduce((left, right, i) => combine(i - 1, i % PIECE ? left : hold(left), right));
  });
}

/** The pieces are built from the right, which is OCaml's order. Otherwise all operands are evaluated before them. */
function foldRight(operands: Expr[], combine: Combine, at: Span, isOcaml: boolean): Expr {
  return withHeld(at, (hold) =>
    (operands.length > PIECE && !isOcaml ? operands.map(hold) : operands).reduceRight((right, left, i) =>
      combine(i, left, (i + 1) % PIECE ? right : hold(right)),
    ),
  );
}

/** `&&` and `||` skip operands, so none can be evaluated early. They are associative, so they can be regrouped. */
function regroup(chain: Infix): Infix {
  const operands: Expr[] = [];
  for (let start = 0; start < chain.operands.length; start += PIECE) {
    const piece = chain.operands.slice(start, start + PIECE);
    operands.push({ ...chain, operands: piece, operators: chain.operators.slice(start, start + piece.length - 1) });
  }
  return { ...chain, operands, operators: chain.operators.slice(0, operands.length - 1) };
}

/** A term has no `checker`: nothing in it is evaluated, and its operators cannot be redefined. */
export function unchain(chain: Infix, checker?: Checker): Expr {
  const { operands, operators, groups, at } = chain;
  const isOcaml = checker?.unit.isOcaml === true;
  const orderOf = (index: number): Builtin['order'] => {
    const { text, at: place } = operators[index];
    if (!checker) return text === '&&' || text === '||' ? 'short-circuit' : undefined;
    const value = find(checker, 'value', plainPath(text, place));
    return value?.kind === 'builtin' ? value.order : undefined;
  };
  const isLazy = operands.length > PIECE && operators.every((_, i) => orderOf(i) === 'short-circuit');
  if (isLazy) return regroup(chain);
  const combine: Combine = (index, left, right) => {
    const callee = reference(operators[index].text, operators[index].at);
    const span = operators.length === 1 ? at : spanning(left.at, right.at);
    return { kind: 'apply', callee, arguments: [left, right], at: span };
  };
  if (groups === 'right') return foldRight(operands, combine, at, isOcaml);
  return foldLeft(operands, combine, at, (i) => isOcaml && orderOf(i) !== 'left-first');
}

function emptyList(at: Span): Expr & Pattern {
  return { kind: 'construct', path: plainPath('[]', at), at };
}

function cons<Part>(head: Part, tail: Part, at: Span) {
  const argument = { kind: 'tuple' as const, parts: [head, tail], at };
  return { kind: 'construct' as const, path: plainPath('::', at), argument, at };
}

export function unlist({ elements, tail, at }: Extract<Expr, { kind: 'list' }>, checker?: Checker): Expr {
  const combine: Combine = (index, head, rest) => cons(head, rest, index === 0 ? at : spanning(head.at, at));
  return foldRight([...elements, tail ?? emptyList(at)], combine, at, checker?.unit.isOcaml === true);
}

export function unlistPattern({ elements, tail, at }: Extract<Pattern, { kind: 'list' }>): Pattern {
  return elements.reduceRight<Pattern>((rest, head) => cons(head, rest, at), tail ?? emptyList(at));
}
