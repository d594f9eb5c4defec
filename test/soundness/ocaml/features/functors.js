// Functors with bodies that tick, applied more than once, included, and applied inside expressions.
import { definition } from '../generate/calls.js';
import { asName, Scope } from '../generate/scope.js';
import { arrow, BOOL, INT, list, named, rewrite, UNIT } from '../generate/types.js';
import { SCHEMES } from './functions.js';
import { includeItem, localModule, moduleItem, moduleScope } from './modules.js';

const ANY = named("'a");

/** A parameter's signature, and the module that the body sees. It may have a type `key`, and a type `'a box`. */
function parameter(g) {
  const key = g.dice.oneIn(2) ? g.newType('key') : undefined;
  const box = g.dice.oneIn(5) ? g.newType('box', ANY) : undefined;
  const plain = () => g.dice.pick([INT, INT, BOOL, UNIT, list(INT), key ?? INT, key ?? INT]);
  const types = g.several(0, 2, () =>
    g.dice.either(
      plain,
      () => arrow(plain(), plain()),
      () => arrow(plain(), arrow(plain(), plain())),
      () => g.dice.pick(SCHEMES),
    ),
  );
  const values = [
    ...(key ? [['zero', key]] : []),
    ...(box
      ? [
          ['wrap', arrow(ANY, box)],
          ['size', arrow(box, INT)],
        ]
      : []),
    ...new Map(types.map((type) => [g.nameFor(type), type])),
  ];
  const declared = Object.entries({ key, box }).filter(([, type]) => type);
  const abstract = new Scope({ types: declared.map(([name, type]) => [name, { kind: 'abstract', type }]) });
  const lines = [
    ...declared.map(([name]) => `type ${name === 'box' ? "'a " : ''}${name}`),
    ...values.map(([name, type]) => `val ${asName(name)} : ${abstract.write(type, ([first]) => first)}`),
  ];
  return { text: `sig ${lines.join(' ')} end`, key, box, values, module: abstract.plus(Scope.ofValues(values)) };
}

/** A structure that fits a parameter, and how it replaces that one's types. It may have more than is asked for. */
function argument(g, { key, box, values }) {
  const [element, container] = [g.dice.pick([INT, INT, BOOL, named('string')]), g.dice.pick(['list', 'option'])];
  const replace = (type) =>
    type.head === key?.head ? element : type.head === box?.head ? named(container, ...type.parts) : undefined;
  const extra = g.dice.oneIn(3) ? [[g.dice.pick(['f', 'g', 'h']), arrow(INT, INT)]] : [];
  let place = g.atDepth(Math.min(g.depth, 1));
  const definitions = [...extra, ...values].map(([name, type]) => {
    const [text, added] = definition(place, name, rewrite(type, replace));
    place = place.with(added);
    return `let ${text}\n`;
  });
  const types = `${key ? `type key = ${element.head}\n` : ''}${box ? `type 'a box = 'a ${container}\n` : ''}`;
  // Its own types come last, so that they hide nothing from the definitions.
  return [`struct\n${definitions.join('')}${types}end`, replace];
}

/** Each level may hold several applications of the next, so a module's size is exponential in this. */
const DEEPEST_FUNCTOR = 8;

function functorItem(g) {
  const name = g.unusedName('modules', ['F', 'G']);
  const { nesting = 0 } = g.program;
  if (!name || g.depth < 1 || nesting >= DEEPEST_FUNCTOR) return undefined;
  const firstOwn = g.program.declared;
  const parameters = g.several(g.dice.oneIn(6) ? 0 : 1, g.dice.oneIn(3) ? 2 : 1, (i) => ({
    ...parameter(g),
    name: 'XY'[i],
  }));
  const inside = parameters.reduce((place, each) => place.with(moduleScope(each.name, each.module)), g);
  const first = parameters[0] && g.dice.oneIn(3) ? g.dice.pick(['open', 'include']) : '';
  g.program.nesting = nesting + 1;
  const [items, { exports }] = (first ? inside.with(parameters[0].module) : inside).items(1, 3);
  g.program.nesting = nesting;
  if (first === 'include' && [...exports.types.keys()].some((each) => parameters[0].module.types.has(each)))
    return undefined;
  const work = g.dice.oneIn(2) ? `let () = ${inside.tick()}\n` : '';
  const body = `struct\n${work}${first && `${first} X\n`}${items}end`;
  const written = parameters.map((each) => `(${each.name} : ${each.text})`).join(' ') || '()';
  const result = first === 'include' ? parameters[0].module.plus(exports) : exports;
  const text = g.dice.pick([`module ${name} ${written} = ${body}`, `module ${name} = functor ${written} -> ${body}`]);
  return [text, moduleScope(name, { parameters, result, own: [firstOwn, g.program.declared] })];
}

/** The types that a functor's body declares are new in each application. No functor's body may apply one to `()`. */
function application(g) {
  const found = g.recent(g.scope.reachable('modules').filter(({ entry }) => entry.parameters));
  if (!found) return undefined;
  const { parameters, result, own } = found.entry;
  if (parameters.length === 0 && g.scope.modules.has('X')) return undefined;
  const given = parameters.map((each) => argument(g, each));
  const copies = new Map();
  const copy = (type) => {
    const [name, number] = type.head.split('#');
    if (!(number > own[0] && number <= own[1])) return undefined;
    if (!copies.has(number)) copies.set(number, g.newType(name).head);
    return { ...type, head: copies.get(number) };
  };
  const module = result.rewritten((type) => given.map(([, replace]) => replace(type)).find(Boolean) ?? copy(type));
  // A replaced type is no longer a declaration that a signature could list.
  const types = [...module.types].map(([name, entry]) => [
    name,
    entry.type && !entry.type.head.includes('#') && entry.kind === 'abstract' ? {} : entry,
  ]);
  const text = `${found.prefix}${found.name} ${given.map(([each]) => `(${each})`).join(' ') || '()'}`;
  return [text, new Scope({ ...module, types })];
}

/** A functor with two applications after it. */
function appliedTwice(g) {
  const [text, added] = functorItem(g) ?? [];
  if (!text) return undefined;
  let [all, place] = g.after([text, added]);
  let exported = added;
  for (const make of [moduleItem, g.dice.pick([moduleItem, includeItem])]) {
    const item = make(place, application);
    if (!item) continue;
    const [more, next] = place.after(item);
    [all, place, exported] = [all + more, next, exported.plus(item[1])];
  }
  return [all, exported];
}

export const functors = {
  modules: [application, application],
  expressions: [(g, type) => localModule(g, type, application)],
  items: [
    functorItem,
    appliedTwice,
    appliedTwice,
    (g) => moduleItem(g, application),
    (g) => includeItem(g, application),
  ],
};
