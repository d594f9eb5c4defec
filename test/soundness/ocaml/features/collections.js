// Sets, maps and formats. A set's model compares other pairs than OCaml's tree does, so the two need not tick alike.
import { arrow, BOOL, CHAR, INT, list, STRING, UNIT } from '../generate/types.js';
import { on } from './basics.js';

const order = (g) => `struct type t = int let compare (a : t) b = ${g.tick()}; Stdlib.compare a b end`;

/** What `write` makes of `Made`, an application of the functor `name`. Its operands cannot see that module. */
function using(g, name, write) {
  g.program.isExact = false;
  return `let module Made = Stdlib.${name}.Make (${order(g)}) in ${write()}`;
}

function set(g, depth = 2) {
  if (depth === 0) return `(Made.of_list ${g.expression(list(INT))})`;
  return g.dice.either(
    () => set(g, 0),
    () => `(Made.${g.dice.pick(['add', 'remove'])} ${g.expression(INT)} ${set(g, depth - 1)})`,
    () => `(Made.${g.dice.pick(['union', 'inter', 'diff'])} ${set(g, depth - 1)} ${set(g, 0)})`,
    () => `(Made.filter ${g.expression(arrow(INT, BOOL))} ${set(g, depth - 1)})`,
  );
}

function map(g) {
  const pairs = `(Stdlib.List.fold_left (fun m k -> Made.add k k m) Made.empty ${g.expression(list(INT))})`;
  return g.dice.either(
    () => pairs,
    () => `(Made.remove ${g.expression(INT)} ${pairs})`,
    () => `(Made.map ${g.expression(arrow(INT, INT))} ${pairs})`,
  );
}

const CONVERSIONS = [
  ['%d', INT],
  ['%5i', INT],
  ['%-3d', INT],
  ['%s', STRING],
  ['%S', STRING],
  ['%c', CHAR],
  ['%b', BOOL],
];

function formatted(g) {
  const conversions = g.several(0, 3, () => g.dice.pick(CONVERSIONS));
  const operands = g.expressions(conversions.map(([, type]) => type));
  const custom = g.dice.oneIn(3) ? [g.expression(arrow(UNIT, arrow(INT, STRING))), g.expression(INT)] : [];
  const format = `"<${conversions.map(([text]) => text).join(' ')}${custom.length > 0 ? '%a' : ''}%%>"`;
  return ['Stdlib.Printf.sprintf', format, ...operands, ...custom].join(' ');
}

export const collections = {
  expressions: [
    on('string', formatted),
    on('string', formatted),
    on('bool', (g) => using(g, 'Set', () => `Made.mem ${g.expression(INT)} ${set(g)}`)),
    on('bool', (g) =>
      using(g, 'Set', () => `Made.${g.dice.pick(['subset', 'equal', 'disjoint'])} ${set(g, 1)} ${set(g, 0)}`),
    ),
    on('list', (g, { parts }) => parts[0].head === 'int' && using(g, 'Set', () => `Made.elements ${set(g)}`)),
    on(
      'option',
      (g, { parts }) =>
        parts[0].head === 'int' && using(g, 'Map', () => `Made.find_opt ${g.expression(INT)} ${map(g)}`),
    ),
    on('int', (g) => g.dice.oneIn(3) && using(g, 'Map', () => `Made.cardinal ${map(g)}`)),
  ],
};
