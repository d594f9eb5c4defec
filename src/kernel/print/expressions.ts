import { spend } from '../limits.js';
import type { Expression } from '../terms/expression.js';
import { namesBoundBy } from '../terms/expression.js';
import { LEVEL, showName } from './terms.js';

/** Text to print, a line break at some indentation, or an expression still to be laid out. */
type Piece = string | number | [expression: Expression, level: number, indent: number];

const INFIX_LEVELS: [RegExp, number][] = [
  [/^(\*\*|lsl|lsr|asr)$/, LEVEL.power],
  [/^([*/]\.?|mod|land|lor|lxor)$/, LEVEL.product],
  [/^[+-]\.?$/, LEVEL.sum],
  [/^([=<>]+|!=|\^)$/, LEVEL.compare],
  [/^:=$/, LEVEL.open],
];
const DEEPEST_INDENT = 40;

/** Text in quotes, with all that is not printable ASCII escaped. */
export function quoted(text: string, quote: string): string {
  spend(12 * text.length);
  const escaped = text.replace(/[^ -~]|["'\\]/gu, (character) => {
    return /["'\\]/.test(character) ? `\\${character}` : `\\u{${character.codePointAt(0)?.toString(16)}}`;
  });
  return quote + escaped + quote;
}

/**
 * An expression in source syntax, starting on a line indented by `indent`. It loops, as a program may be very deep.
 * `isDefined` says whether a name is defined outside it. An operator named like a variable is marked as built in.
 */
export function showExpression(root: Expression, indent: number, isDefined: (name: string) => boolean): string {
  const text: string[] = [];
  const pending: Piece[] = [[root, LEVEL.open, indent]];
  const locals = new Set<string>();
  const mark = (name: string): string => (locals.has(name) || isDefined(name) ? '(* built in *) ' : '');
  for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
    spend(typeof piece === 'string' ? 2 + (piece.length >> 1) : 12);
    if (typeof piece === 'string') text.push(piece);
    else if (typeof piece === 'number') text.push(`\n${' '.repeat(Math.min(piece, DEEPEST_INDENT))}`);
    else {
      for (const name of namesBoundBy(piece[0])) locals.add(name);
      const [level, pieces] = layOut(piece[0], piece[2], mark);
      for (const part of (level < piece[1] ? ['(', ...pieces, ')'] : pieces).reverse()) pending.push(part);
    }
  }
  return text.join('');
}

function layOut(e: Expression, indent: number, mark: (name: string) => string): [level: number, pieces: Piece[]] {
  const builtIn = (name: string): string => mark(name) + showName(name);
  const at = (inner: Expression, level: number, deeper = 0): Piece => [inner, level, indent + deeper];
  const joined = (parts: Expression[], level: number, separator: string): Piece[] =>
    parts.flatMap((part) => [separator, at(part, level, 2)]).slice(1);
  const block = (body: Expression, level: number): Piece[] =>
    ['let', 'fix', 'if', 'match', 'try'].includes(body.kind)
      ? [indent + 2, at(body, level, 2)]
      : [' ', at(body, level, 2)];
  switch (e.kind) {
    case 'variable':
      return [LEVEL.atom, [showName(e.name)]];
    case 'integer':
    case 'boolean':
      return [`${e.value}`.startsWith('-') ? LEVEL.sum : LEVEL.atom, [`${e.value}`]];
    case 'opaque':
      if (e.base === 'float' && /^\d+\.\d*$/.test(e.text)) return [LEVEL.atom, [e.text]];
      if (e.base === 'float') return [LEVEL.call, [`${builtIn('float_of_string')} ${quoted(e.text, '"')}`]];
      return [LEVEL.atom, [quoted(e.text, e.base === 'char' ? "'" : '"')]];
    case 'tuple':
      return [LEVEL.atom, ['(', ...joined(e.parts, LEVEL.or, ', '), ')']];
    case 'project':
      return [LEVEL.atom, [at(e.tuple, LEVEL.atom), `.${e.index + 1}`]];
    case 'construct':
      if (e.parts.length === 0) return [LEVEL.atom, [showName(e.tag.name)]];
      if (e.tag.name === '::' && e.parts.length === 2) {
        return [LEVEL.cons, [at(e.parts[0], LEVEL.sum), ' :: ', at(e.parts[1], LEVEL.cons)]];
      }
      return [LEVEL.call, [`${showName(e.tag.name)} (`, ...joined(e.parts, LEVEL.or, ', '), ')']];
    case 'operate': {
      const level = INFIX_LEVELS.find(([pattern]) => pattern.test(e.operator))?.[1];
      if (level !== undefined) return [level, joined(e.parts, level + 1, ` ${mark(e.operator)}${e.operator} `)];
      if (e.operator === '!')
        return [
          LEVEL.call,
          ['!', ...joined(e.parts, e.parts[0]?.kind === 'variable' ? LEVEL.atom : LEVEL.atom + 1, ' ')],
        ];
      if (e.parts.length === 0) return [LEVEL.call, [`(* built in *) ${e.operator}`]];
      return [LEVEL.call, [`${builtIn(e.operator)} `, ...joined(e.parts, LEVEL.atom, ' ')]];
    }
    case 'tick': {
      const amount = `${e.amount}`.replace('/', ' / ');
      return [LEVEL.open, [`tick ${/^\d+$/.test(amount) ? amount : `(${amount})`}; `, at(e.body, LEVEL.open)]];
    }
    case 'let':
      return [
        LEVEL.open,
        [`let ${showName(e.name)} =`, ...block(e.bound, LEVEL.open), ' in', indent, at(e.body, LEVEL.open)],
      ];
    case 'fix': {
      const group = e.bindings.flatMap(({ name, bound }, i) => {
        return [`${i ? 'and' : 'let rec'} ${showName(name)} = `, at(bound, LEVEL.open), indent];
      });
      return [LEVEL.open, [...group, e.bindings.length ? 'in ' : 'let rec in ', at(e.body, LEVEL.open)]];
    }
    case 'if': {
      const otherwise = e.whenFalse.kind === 'if' ? [' ', at(e.whenFalse, LEVEL.open)] : block(e.whenFalse, LEVEL.or);
      return [
        LEVEL.open,
        ['if ', at(e.condition, LEVEL.or), ' then', ...block(e.whenTrue, LEVEL.or), indent, 'else', ...otherwise],
      ];
    }
    case 'match': {
      const branches = e.branches.flatMap(({ tag, names, body }, i) => {
        const fields = names.map(showName);
        const isCons = tag.name === '::' && fields.length === 2;
        const pattern = isCons
          ? fields.join(' :: ')
          : showName(tag.name) + (fields.length ? ` (${fields.join(', ')})` : '');
        return [indent, `| ${pattern} ->`, ...block(body, i === e.branches.length - 1 ? LEVEL.open : LEVEL.or)];
      });
      return [LEVEL.open, ['match ', at(e.scrutinee, LEVEL.or), ' with', ...branches]];
    }
    case 'try': {
      const returned = [indent, `| ${showName(e.name)} ->`, ...block(e.returned, LEVEL.or)];
      const handler = [indent, `| exception ${showName(e.caught)} ->`, ...block(e.handler, LEVEL.open)];
      return [LEVEL.open, ['match ', at(e.attempt, LEVEL.or), ' with', ...returned, ...handler]];
    }
    case 'fun':
      return [
        LEVEL.open,
        [
          `fun ${showName(e.name)} ->`,
          ...(e.body.kind === 'fun' ? [' ', at(e.body, LEVEL.open)] : block(e.body, LEVEL.open)),
        ],
      ];
    case 'apply':
      return [
        LEVEL.call,
        [at(e.callee, e.callee.kind === 'apply' ? LEVEL.call : LEVEL.atom), ' ', at(e.argument, LEVEL.atom)],
      ];
    case 'fail':
      return [LEVEL.call, [`${builtIn('failwith')} ${quoted(e.message, '"')}`]];
  }
}
