// Comments, literals and attributes that a lexer can get wrong, and operators with no brackets to help a parser.
import { Scope } from '../generate/scope.js';
import { BOOL, CHAR, FLOAT, INT, list, STRING, UNIT } from '../generate/types.js';
import { on } from './basics.js';

/** The pieces of a comment. Each leaves the comment open, though some seem to close it or to start a string. */
const COMMENT_PIECES = [
  ...['"*)"', '"(*"', `'"'`, String.raw`'\"'`, String.raw`"\"*)"`, String.raw`"\\"`, '{|*)|}', '{id| |} *) "|id}'],
  ...[
    '(* *)',
    '(**)',
    '(*)*)',
    "it's",
    `x'"'*)"`,
    "''",
    `''"'"`,
    "'a",
    String.raw`'\''`,
    String.raw`'\034'`,
    '{%ext|*)|}',
  ],
  ...['tick 90;', '* )', '( *', 'é', '\n', "'\n'", '{ a|', `A'"*)"`, `1'"'`, `'"'"*)"`],
];

const LITERALS = {
  int: [
    '0x1F',
    '0o17',
    '0b101',
    '1_0',
    '0_',
    '007',
    '0XaB',
    '(-0x2)',
    '(+3)',
    '(- 1)',
    '0x7fffffffffffffff',
    '(-0x7ffffffffffffffe)',
  ],
  char: String.raw`'\n' '\'' '"' '\\' '\065' '\x41' '\o101' '\t' '\255' '\"' '*' '('`.split(' '),
  string: [
    ...String.raw`"\065\x41\o101" "\u{e9}" "é" "(*" "*)" "\"" "\\" "\t\b\r\'" {||} {|\n"|} {x||}|x} "\000\255"`.split(
      ' ',
    ),
    '"a\\\n   b"',
    '"a\\ b"',
    '"a\nb"',
  ],
  float: ['1e2', '1_0.5', '0x1p-1', '0x0.8p1', '2.E+1', '(-0.)', '(-. 1.5)', '1e-2', '(0. /. 0.)', '1e400'],
};

const OVERFLOWS = [
  '4611686018427387903 + 1',
  '-4611686018427387904 - 1',
  '3037000500 * 3037000500',
  '1 lsl 62',
  '3 lsl 61',
  'max_int + 1',
  'succ max_int',
  'pred min_int',
  '- min_int',
  'min_int / (-1)',
  '(-1) lsr 1',
  '(1 lsl 61) * 2',
];

// Through an operator that the program has redefined, it would be an overflow at run time, which amor does not model.
const overflow = on('bool', (g) => `Stdlib.(${g.dice.pick(OVERFLOWS)}) <= 0`);

const comment = (g) => `(* ${g.several(1, 3, () => g.dice.pick(COMMENT_PIECES)).join(' ')} *)`;

function chain(g, type, operators, operand = () => g.expression(type)) {
  return g.several(2, 3, () => `${operand()} ${g.dice.pick(operators)} `).join('') + operand();
}

const signed = (g) => g.dice.pick(['', '', '', '- ', '-', '~- ']) + g.expression(INT);

const UNBRACKETED = [
  on('int', (g) =>
    chain(g, INT, ['+', '-', '+', '* 2 +', 'mod 3 -', 'land', 'lor', 'lxor', 'asr 1 +', 'lsl 1 -'], () => signed(g)),
  ),
  on(
    'int',
    (g) => `${g.expression(INT)} + if ${g.expression(BOOL)} then ${g.expression(INT)} else ${g.expression(INT)} - 1`,
  ),
  on('int', (g) => `${g.expression(INT)} - let y = ${g.expression(INT)} in ${g.tick()}; y - 1`),
  on('int', (g) => `${g.expression(INT)} -1`),
  on('bool', (g) => chain(g, BOOL, ['&&', '||', '=', '&', 'or', '<>', '&& not'])),
  on('bool', (g) => `${g.expression(INT)} + 1 < ${g.expression(INT)} = ${g.expression(BOOL)}`),
  on('bool', (g) => `${g.expression(INT)} :: [] @ ${g.expression(list(INT))} < ${g.expression(list(INT))}`),
  on('float', (g) => chain(g, FLOAT, ['+.', '-.', '*.', '/.', '+. -.'])),
  on(
    'list',
    (g, type) => `${g.expression(type)} @ ${g.expression(type.parts[0])} :: [${g.expression(type.parts[0])};]`,
  ),
  (g, type) => `if ${g.expression(BOOL)} then ${g.tick()}; ${g.expression(type)}`,
  (g, type) =>
    `if ${g.expression(BOOL)} then if ${g.expression(BOOL)} then ${g.tick()} else ${g.tick()}; ${g.expression(type)}`,
  (g, type) =>
    `if ${g.expression(BOOL)} then begin ${g.tick()}; ${g.expression(UNIT)} end else ${g.tick()}; ${g.expression(type)};`,
  (g, type) =>
    `match ${g.expression(INT)} with 0 -> ${g.expression(type)} | _ -> match ${g.expression(INT)} with 1 -> ${g.expression(type)} | _ -> ${g.expression(type)} | 2 -> ${g.expression(type)}`,
];

const literal = (g, { head }) => LITERALS[head] && g.dice.pick(LITERALS[head]);

export const lexical = {
  types: [() => CHAR, () => FLOAT, () => STRING],
  expressions: [literal, literal, literal, overflow, ...UNBRACKETED],
  wrappers: [
    (g, text) => `(${comment(g)} ${text} ${comment(g)})`,
    (g, text) => `(${comment(g)}${g.tick()}; ${comment(g)}${text})`,
    (_, text) => `(begin ${text} end)`,
    (g, text) => `(${text} ${g.dice.pick(['[@inline]', '[@note "]"]', '[@ocaml.warning "-8"]', '[@note tick 90]'])})`,
  ],
  items: [
    (g) => [g.dice.pick([';;', comment(g), '[@@@note let f = 1]', '(** Text. *)']), new Scope()],
    (g) => [
      g.dice.either(
        () => `;; ${g.expression(UNIT)} ;;`,
        () => `let () = ${g.expression(UNIT)}`,
      ),
      new Scope(),
    ],
  ],
};
