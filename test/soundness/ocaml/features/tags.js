// Polymorphic variants, with a declared type and without.
import { Scope } from '../generate/scope.js';
import { INT, list, named } from '../generate/types.js';
import { on } from './basics.js';

const TAGS = [['`Stop'], ['`Go', INT], ['`Wait'], ['`All', list(INT)]];
const TAGGED = named('[ `Stop | `Go of int | `Wait | `All of int list ]');

function tag(g, part) {
  const [name, field] = g.dice.pick(TAGS);
  return field ? `(${name} ${part(field)})` : name;
}

function matching(g, type) {
  const isClosed = g.dice.oneIn(2);
  const cases = g
    .shuffled(TAGS)
    .slice(isClosed ? 0 : 2)
    .map(([name, field]) => {
      return field ? `${name} y -> ${g.binding(['y', field]).expression(type)}` : `${name} -> ${g.expression(type)}`;
    });
  return `match ${g.expression(TAGGED)} with ${cases.join(' | ')}${isClosed ? '' : ` | _ -> ${g.expression(type)}`}`;
}

function declaration(g) {
  const name = g.unusedName('types', ['signal']);
  return name && [`type ${name} = ${TAGGED.head}`, Scope.ofType(name, { kind: 'alias', type: TAGGED })];
}

export const tags = {
  types: [() => TAGGED],
  leaves: [on(TAGGED.head, (g) => tag(g, (field) => g.leaf(field)))],
  expressions: [
    matching,
    on(TAGGED.head, (g) => tag(g, (field) => g.expression(field))),
    on('bool', (g) => g.expressions([TAGGED, TAGGED]).join(' < ')),
  ],
  items: [declaration],
};
