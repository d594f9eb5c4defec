import type { Span } from '../diagnostic.js';
import { spanning } from '../positions.js';
import { CLOSERS } from '../tokens/brackets.js';
import type { Token } from '../tokens/lexer.js';
import type { Expr, Name, Pattern } from '../tree.js';
import { assignment } from './nodes.js';

/** An operand with the span of its brackets, and the operator before it; the first of a chain has none. */
export interface Link<Node> {
  operator?: Name;
  node: Node;
  at: Span;
}

/** OCaml's levels, loosest first. */
enum Level {
  Assignment,
  Alternative,
  Comma,
  Or,
  And,
  Comparison,
  Concatenation,
  Cons,
  Sum,
  Product,
  Power,
}

const GROUPS_LEFT = [Level.Comparison, Level.Sum, Level.Product];
const INFIX_SHAPES = new Set(['<infix>', '=', '-', '+', '*', '^', '<', '>', '-.', '+.', '+=', '::', ':=', ',', '=>']);

/** In a term, `=>` is no operator: it separates what a call needs from what it leaves. */
export function isInfix({ shape }: Token, inTerm: boolean): boolean {
  return INFIX_SHAPES.has(shape) && !(inTerm && shape === '=>');
}

const AFTER_OPERAND = new Set([
  ...INFIX_SHAPES,
  ...CLOSERS,
  ';',
  '|',
  '->',
  'in',
  'then',
  'else',
  'with',
  'let',
  'val',
]);

export function endsOperand({ shape }: Token): boolean {
  return AFTER_OPERAND.has(shape);
}

const LEVEL_OF_OPERATOR = new Map<string, Level>([
  [':=', Level.Assignment],
  ['<-', Level.Assignment],
  ['|', Level.Alternative],
  [',', Level.Comma],
  ['||', Level.Or],
  ['or', Level.Or],
  ['&&', Level.And],
  ['&', Level.And],
  ['::', Level.Cons],
  ['lsl', Level.Power],
  ['lsr', Level.Power],
  ['asr', Level.Power],
]);

/** Any other operator takes its level from how it begins. */
function levelOf(operator: string, inTerm: boolean): Level {
  const level = LEVEL_OF_OPERATOR.get(operator);
  if (level !== undefined) return level;
  if (operator.startsWith('**') || (inTerm && operator === '^')) return Level.Power;
  if ('=<>|&$!'.includes(operator[0])) return Level.Comparison;
  if ('@^'.includes(operator[0])) return Level.Concatenation;
  return '+-'.includes(operator[0]) ? Level.Sum : Level.Product;
}

type Combine<Node> = (level: Level, operands: Node[], operators: Name[], at: Span) => Node;

/** Cuts a chain at its loosest operators, so it recurses once for each level, however long the chain is. */
function group<Node>(links: Link<Node>[], inTerm: boolean, combine: Combine<Node>): Node {
  if (links.length === 1) return links[0].node;
  const levels = links.map(({ operator }) => (operator ? levelOf(operator.text, inTerm) : Level.Power));
  const between = (from: number, to: number): Node => {
    if (to - from === 1) return links[from].node;
    let loosest = Level.Power;
    for (let index = from + 1; index < to; index++) loosest = Math.min(loosest, levels[index]);
    const operands: Node[] = [];
    const operators: Name[] = [];
    let start = from;
    for (let index = from + 1; index < to; index++) {
      if (levels[index] !== loosest) continue;
      operands.push(between(start, index));
      operators.push(links[index].operator as Name);
      start = index;
    }
    operands.push(between(start, to));
    return combine(loosest, operands, operators, spanning(links[from].at, links[to - 1].at));
  };
  return between(0, links.length);
}

function combineData<Node>(level: Level, operands: Node[], at: Span) {
  if (level === Level.Comma) return { kind: 'tuple' as const, parts: operands, at };
  return { kind: 'list' as const, elements: operands.slice(0, -1), tail: operands[operands.length - 1], at };
}

function combineExpressions(level: Level, operands: Expr[], operators: Name[], at: Span): Expr {
  if (level === Level.Comma || level === Level.Cons) return combineData(level, operands, at);
  const first = operators.findIndex(({ text }) => text === '<-');
  if (first >= 0) {
    const [target, ...rest] = operands.slice(first);
    const value = rest.length === 1 ? rest[0] : combineExpressions(level, rest, operators.slice(first + 1), at);
    const whole = assignment(target, value, first === 0 ? at : spanning(target.at, at));
    return first === 0
      ? whole
      : combineExpressions(level, [...operands.slice(0, first), whole], operators.slice(0, first), at);
  }
  return { kind: 'infix', groups: GROUPS_LEFT.includes(level) ? 'left' : 'right', operands, operators, at };
}

function combinePatterns(level: Level, operands: Pattern[], _operators: Name[], at: Span): Pattern {
  return level === Level.Alternative ? { kind: 'or', alternatives: operands, at } : combineData(level, operands, at);
}

export function groupExpression(links: Link<Expr>[], inTerm: boolean): Expr {
  return group(links, inTerm, combineExpressions);
}

/** `as` names everything to its left, and the result may go on as an operand: `a, b as c :: d`. */
export function groupPattern(parts: (Link<Pattern> | { alias: Name })[]): Pattern {
  let links: Link<Pattern>[] = [];
  for (const part of parts) {
    if ('alias' in part) {
      const at = spanning(links[0].at, part.alias.at);
      links = [{ node: { kind: 'as', pattern: group(links, false, combinePatterns), name: part.alias, at }, at }];
    } else links.push(part);
  }
  return group(links, false, combinePatterns);
}
