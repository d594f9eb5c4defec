// Operands that raise, so that the order of evaluation decides what is spent.
import { Scope } from '../generate/scope.js';
import { BOOL, INT, list, STRING } from '../generate/types.js';
import { on } from './basics.js';

function raising(g) {
  return g.dice.either(
    () => 'failwith "no"',
    () => `invalid_arg ${g.expression(STRING)}`,
    () => 'raise Not_found',
    () => `raise_notrace (Failure ${g.expression(STRING)})`,
    () => `raise (${g.tick()}; Exit)`,
    () => 'assert false',
    () => `let exception Stop of int * int in raise (Stop (${g.expressions([INT, INT])}))`,
  );
}

function partialLet(g, type) {
  const scrutinee = g.dice.oneIn(2) ? g.type() : list(INT);
  const [pattern, bindings] = g.pattern(scrutinee);
  return `let ${pattern} = ${g.expression(scrutinee)} in ${g.binding(...bindings).expression(type)}`;
}

export const failures = {
  expressions: [
    (g, type) => `if ${g.expression(BOOL)} then (${raising(g)}) else ${g.expression(type)}`,
    (g, type) => g.dice.oneIn(3) && g.annotated(raising(g), type),
    (g, type) => `assert ${g.expression(BOOL)}; ${g.expression(type)}`,
    partialLet,
    on('int', (g) => g.expressions([INT, INT]).join(g.dice.pick([' / ', ' mod ']))),
  ],
  items: [(g) => g.dice.oneIn(3) && [`exception Problem${++g.program.declared} of int`, new Scope()]],
};
