// The ways to define `tick`, things that only look like it, and arithmetic in its amount.
import { Scope } from '../generate/scope.js';
import { metered } from '../generate/text.js';
import { arrow, INT, named, UNIT } from '../generate/types.js';

const tickOf = (name, parameter) => new Scope({ values: [[name, { type: arrow(parameter, UNIT), isTick: true }]] });
const ANY = named("'a");

const STAND_INS = [
  ['tick _ = ()', ANY],
  ['tick = fun _ -> ()', ANY],
  ['tick = function _ -> ()', ANY],
  ['tick = Stdlib.ignore', ANY],
  ['tick cost = Stdlib.ignore cost', ANY],
  ['rec tick _ = ()', ANY],
  ['tick (_ : int) : unit = ()', INT],
  ['tick : int -> unit = fun _cost -> ()', INT],
];

function standInBinding(g) {
  const [text, parameter] = g.has('ticks') ? g.dice.pick(STAND_INS) : STAND_INS[0];
  return [metered(text, 'tick amount = Meter.spend amount'), tickOf('tick', parameter)];
}

/** The item that a file starts with. */
export function standIn(g) {
  const [text, scope] = standInBinding(g);
  return [`let ${text}`, scope];
}

function alias(g) {
  const original = g.dice.pick(g.scope.reachable('values').filter(({ entry }) => entry.isTick));
  if (!original) return undefined;
  const [name, path] = [g.dice.pick(['spend', 'tick']), original.prefix + original.name];
  return [g.dice.pick([`${name} = ${path}`, `${name} c = ${path} c`]), new Scope({ values: [[name, original.entry]] })];
}

/** A `tick` that spends something else than its argument. */
function impostor(g) {
  const body = g.dice.either(
    () => `_ = (${g.tick()}); ()`,
    () => `c = if c > 4 then ${g.tick()}`,
  );
  return [`tick ${body}`, tickOf('tick', INT)];
}

function arithmetic(g, depth) {
  if (depth === 0) return g.dice.pick(['1', '2', '7', '0x10', '199', '1_0', '(-3)']);
  const operator = g.dice.pick(['+', '-', '*', '/', 'mod']);
  const right = ['/', 'mod'].includes(operator) ? arithmetic(g, 0) : arithmetic(g, g.dice.below(depth));
  const text = `${arithmetic(g, depth - 1)} ${operator} ${right}`;
  return g.dice.oneIn(2) ? `(${text})` : text;
}

const WRAPPING = [
  '(0x7fffffffffffffff * (-6))',
  '(4611686018427387903 + 4611686018427387903 + 5)',
  '(2305843009213693952 * 4 + 3)',
];
const FLOATS = [
  '0.5',
  '2.',
  '0.1',
  '1e1',
  '0x1.8p1',
  '25e-2',
  '(1. /. 4.)',
  '(0.1 +. 0.2)',
  '(1e16 +. 3. -. 1e16)',
  '(2.5 *. 2. -. 1.)',
];

export const ticks = {
  amounts: [
    (g) => `(${arithmetic(g, 2)})`,
    (g) => `(-${1 + g.dice.below(5)})`,
    (g) => g.dice.pick(['0', '(3 : int)', '(- (-2))', '(+4)']),
    (g) => g.dice.pick(WRAPPING),
    (g, isAnyType) => isAnyType && g.dice.pick(FLOATS),
  ],
  expressions: [
    (g, type) => {
      const { isTick } = g.scope.values.get('tick') ?? {};
      return isTick && `let fee = ${arithmetic(g, 1)} in tick (fee + 1); ${g.expression(type)}`;
    },
  ],
  bindings: [(g) => g.dice.pick([standInBinding, alias, impostor])(g)],
};
