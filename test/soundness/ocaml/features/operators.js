// `|>` and `@@`, operators as values, operators that the program redefines, and binding operators.
import { Scope } from '../generate/scope.js';
import { arrow, BOOL, INT, list, parseType, tuple } from '../generate/types.js';
import { on } from './basics.js';

/** Each keeps its type, so any code can go on using it. `-` and `<=` stay as they are, since they end recursions. */
const REDEFINED = {
  '+': ['int -> int -> int', 'a b', 'a - b'],
  '*': ['int -> int -> int', 'a b', 'b - a'],
  mod: ['int -> int -> int', 'a _', 'a'],
  '~-': ['int -> int', 'a', 'a'],
  '=': ["'a -> 'a -> bool", 'a b', 'a <> b'],
  '&&': ['bool -> bool -> bool', 'a b', 'a && b'],
  '||': ['bool -> bool -> bool', 'a b', 'b || a'],
  not: ['bool -> bool', 'a', 'a'],
  '@': ["'a list -> 'a list -> 'a list", 'a b', 'b @ a'],
  '|>': ["'a -> ('a -> 'b) -> 'b", 'a b', 'b a'],
  '@@': ["('a -> 'b) -> 'a -> 'b", 'a b', 'a b'],
  ignore: ["'a -> unit", '_', '()'],
};

/** They are applied only by the forms that know them, as `=` must not meet a function. */
const operatorScope = (name, type) => new Scope({ values: [[name, { type: parseType(type), isSyntax: true }]] });
const written = (name) => (/^(not|ignore)$/.test(name) ? name : `( ${name} )`);

function redefinition(g) {
  const name = g.dice.pick(Object.keys(REDEFINED));
  const [type, parameters, body] = REDEFINED[name];
  const text = g.dice.oneIn(3) ? `= Stdlib.${written(name)}` : `${parameters} = ${g.tick()}; ${body}`;
  return [`${written(name)} ${text}`, operatorScope(name, type)];
}

function piped(g, type) {
  const [first, second] = [g.type(1), g.type(1)];
  const [operand, inner, outer] = g.expressions([first, arrow(first, second), arrow(second, type)]);
  return g.dice.pick([
    `${operand} |> ${inner} |> ${outer}`,
    `${outer} @@ ${inner} @@ ${operand}`,
    `${inner} @@ ${operand} |> ${outer}`,
    `( |> ) (( @@ ) ${inner} ${operand}) ${outer}`,
  ]);
}

/** The function is itself an application, which OCaml merges with the pipe's. */
function pipedIntoCall(g, type) {
  const [first, second] = [g.type(0), g.type(0)];
  const [callee, one, other] = g.expressions([arrow(first, arrow(second, type)), first, second]);
  return g.dice.pick([
    `${other} |> ${callee} ${one}`,
    `${callee} ${one} @@ ${other}`,
    `(${callee} ${one}) ${other}`,
    `( @@ ) ${callee} ${one} ${other}`,
    `( |> ) ${one} ${callee} ${other}`,
  ]);
}

function prefixed(g, type, operators) {
  const [operator, [left, right]] = [`( ${g.dice.pick(operators)} )`, g.expressions([type, type])];
  return g.dice.pick([
    `${operator} ${left} ${right}`,
    `(${operator} ${left}) ${right}`,
    `Stdlib.${operator} ${left} ${right}`,
    `${right} |> ${operator} ${left}`,
    `${operator} ${left} @@ ${right}`,
  ]);
}

/** Its first characters decide how an operator groups. */
function invented(g) {
  const names = g.shuffled(['+|', '**.', '*>', '@+', '^^', '>>=', '|+', '&+', '$', '%', '-->', '#+', '=!']).slice(0, 2);
  const definitions = names.map((name) => `let ( ${name} ) a b = ${g.tick()}; a - b - b in `);
  const operands = g.several(3, 4, (i) => `${i > 0 ? g.dice.pick([...names, '-']) : ''} ${g.expression(INT)}`);
  return definitions.join('') + operands.join(' ');
}

function bindingOperators(g, type) {
  const definitions = [
    `let ( let* ) a k = ${g.tick()}; match a with [] -> ${g.expression(type)} | b :: _ -> k b in`,
    `let ( and* ) a b = ${g.tick()}; match a, b with c :: _, d :: _ -> [c, d] | _ -> [] in`,
  ];
  const parts = g.several(1, 3, () => g.type(0));
  const names = ['y', 'z', 'n'];
  const bindings = parts.map((part, i) => `${i === 0 ? 'let*' : 'and*'} ${names[i]} = ${g.expression(list(part))}`);
  const body = g.binding(...parts.map((part, i) => [names[i], part])).expression(type);
  return [...definitions, ...bindings, 'in', body].join(' ');
}

export const operators = {
  expressions: [
    piped,
    pipedIntoCall,
    bindingOperators,
    on('int', invented),
    on('int', (g) => prefixed(g, INT, ['+', '-'])),
    on('bool', (g) => prefixed(g, BOOL, ['&&', '||', '=', '=='])),
    (g, type) => `Stdlib.fst ${g.expression(tuple(type, INT))}`,
  ],
  bindings: [redefinition, redefinition],
};
