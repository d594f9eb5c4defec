import { seededDice } from '../../../dice.js';
import { metered, render, replaceable } from '../../generate/text.js';
import { claimedFunction } from './claims.js';
import { CONTAINERS } from './containers.js';
import { BASIC, declarations, GROUPS } from './forms.js';
import { Generator, withGuards } from './generator.js';
import { STATES } from './state.js';
import { arrow, INT, INTS, UNIT } from './types.js';

const ROLLS = 2000;

/** `main` is called on each in turn, and finds the global state that the calls before it left. */
export const INPUTS = [
  [3, [1, 2]],
  [0, []],
  [5, [2, 0, 4, 1]],
  [-1, [3]],
  [1, [0, 5, 1]],
];

/** Top-level items that make state otherwise than by `let x = …`, and the variables that they bind. */
function otherGlobals(g) {
  const T = g.state();
  const action = arrow([UNIT], UNIT);
  const statements = (...names) => g.binding(...names.map((name) => [name, T])).make(action);
  return g.dice.either(
    () => [`let one, other = ${g.expand(['let @a = <new> in @a, <T @a:T>'], { T })}`, ['one', T], ['other', T]],
    () => [`module M = struct let s : ${T.text} = ${g.make(T)} end module N = M`, ['M.s', T], ['N.s', T]],
    () => [
      `module M : sig val f : unit -> unit val get : unit -> ${T.text} end = struct let s = ${g.make(T)} let f = ${statements('s')} let get () = s end`,
      ['M.get', arrow([UNIT], T)],
      ['M.f', action],
    ],
    () => [
      `module F (X : sig val given : ${T.text} end) = struct let s : ${T.text} = ${g.make(T)} let f = ${statements('s', 'X.given')} end ` +
        `module M = F (struct let given = ${g.expression(T)} end) module N = F (struct let given = M.s end)`,
      ...['M', 'N'].flatMap((name) => [
        [`${name}.s`, T],
        [`${name}.f`, action],
      ]),
    ],
  );
}

/** The program's own globals, functions and top-level writes, and the generator that sees them. */
function topLevel(start) {
  const { dice } = start;
  let g = start;
  const items = [];
  const define = (type, depth) => {
    const [text, variable] = g.atDepth(depth).definition(type);
    items.push(`let ${text}`);
    g = g.binding(variable);
  };
  const globals = dice.pick([0, 0, 0, 0, 1, 1, 2]);
  for (let i = 0; i < globals; i++) define(i === 0 ? g.state() : g.type(), 0);
  if (dice.oneIn(12)) {
    const [item, ...variables] = otherGlobals(g.atDepth(1));
    items.push(item);
    g = g.binding(...variables);
  }
  if (g.program.states[0].size && dice.oneIn(9)) {
    const [item, variable] = claimedFunction(g.atDepth(0), g.program.states[0]);
    return [[...items, item], g.binding(variable)];
  }
  for (let left = dice.pick([0, 0, 0, 0, 1, 1, 1, 2]); left > 0; left--) define(g.functionType(), 1);
  const last = g.variables.at(-1);
  if (last?.[1].parameters && dice.oneIn(3)) {
    // A caller in which no state need steer a cost, so that the caching pass may find nothing to change.
    const call = `${g.atDepth(0).use(last)}()`;
    items.push(`let caller () = ${dice.oneIn(2) ? `try ${call} with Exit -> ()` : call}`);
    g = g.binding(['caller', arrow([UNIT], UNIT)]);
  }
  if (globals > 0 && dice.oneIn(4)) items.push(`let () = ${g.atDepth(0).write()}`);
  return [items, g];
}

/** Makes some state, acts on it, and then lets it steer the cost. */
function mainBody(start) {
  const { dice } = start;
  let g = start.binding(['n', INT], ['xs', INTS]);
  let text = '';
  for (let i = 0, count = 1 + dice.below(2); i < count; i++) {
    const [definition, variable] = g.atDepth(i).definition(i === 0 ? g.state() : g.type());
    text += replaceable(`let ${definition} in\n  `, '');
    g = g.binding(variable);
    if (i > 0 && dice.oneIn(2)) text += g.use(variable);
  }
  for (const variable of start.variables) if (variable[1].parameters && !dice.oneIn(4)) text += g.use(variable);
  const last = (end) => {
    const [name, type] = dice.pick(end.variables.filter(([, own]) => own.steer));
    const plain = end.atDepth(0);
    return `${replaceable(`${plain.steer([type, name])};\n  `, '')}${replaceable(plain.read(), '0')}`;
  };
  return text + g.block(1 + dice.below(2), last, undefined, '\n  ');
}

/** The program for `seed`, with the marks of text.js. It has few kinds of state, so that two names often meet. */
export function generate(seed) {
  const dice = seededDice(seed, ROLLS);
  const some = (items, counts) => Array.from({ length: dice.pick(counts) }, () => dice.pick(items));
  const forms = {};
  for (const group of [BASIC, ...some(Object.values(GROUPS), [1, 2, 2, 3])]) {
    for (const [kind, more] of Object.entries(group)) forms[kind] = [...(forms[kind] ?? []), ...more];
  }
  const [states, containers] = [some(STATES, [1, 1, 1, 2]), some(CONTAINERS, [0, 1])];
  const program = { dice, forms, states, containers, room: 2 + dice.below(3), names: 0, ticks: 1 };
  const [items, g] = topLevel(new Generator(program, [], 2));
  const lines = (all) => all.map((line) => replaceable(`${line}\n`, '')).join('');
  const own = `${lines(items)}let main (n : int) (xs : int list) : int =\n  ${mainBody(g)}\n`;
  const used = render(own) + states.map(({ text }) => text).join(' ');
  const needed = declarations(states[0]).flatMap(([pattern, text]) => (pattern.test(used) ? withGuards(text) : []));
  const tick = `let ${metered('tick _ = ()', 'tick = Meter.spend')}\n`;
  return { seed, files: { 'main.ml': tick + lines(needed) + own } };
}
