import { seededDice } from '../../dice.js';
import { ALWAYS, OPTIONAL } from '../features/index.js';
import { signatureOf } from '../features/signatures.js';
import { standIn } from '../features/ticks.js';
import { fullUse } from './calls.js';
import { Generator } from './generator.js';
import { asName, Scope } from './scope.js';
import { replaceable } from './text.js';
import { INT, isPrintable, list } from './types.js';

const ROLLS = 6000;
const MOST_PROBES = 8;
/** These bring in much of the prelude, whose bounds are slow to find, so fewer programs have them. */
const SLOW = ['collections'];

/** Each program ends in these functions, which are called on each of the inputs. */
export const MAINS = ['main1', 'main2'];
export const INPUTS = [
  [0, []],
  [3, [1, 2]],
  [-2, [0, -3, 4]],
  [1, [5, 1, -1, 0, 1]],
];

/** A body that calls some of the latest definitions, and gives what can be printed of their results. */
function mainBody(start) {
  let g = start;
  const results = [];
  const lines = g.several(1, 3, (i) => {
    const value = g.recent(start.values().filter(({ path }) => path !== 'n' && path !== 'xs'));
    const own = g.type(1);
    const [text, type] = value && !g.dice.oneIn(4) ? fullUse(g.atDepth(1), value) : [g.expression(own), own];
    g = g.binding([`r${i}`, type]);
    if (isPrintable(type)) results.push(`r${i}`);
    return `  let r${i} = ${replaceable(text, '0')} in\n`;
  });
  return `${lines.join('')}  (${[...results, g.expression(INT)].join(', ')})`;
}

/** Another file, perhaps with an interface, and the module that it is. */
function libraryFile(g) {
  const [first, start] = g.after(standIn(g));
  const [items, { exports }] = start.items(1, 3);
  const files = { 'lib.ml': first + items };
  const module = start.exports.plus(exports);
  if (g.dice.oneIn(4)) return [files, module];
  const [signature, sealed] = signatureOf(g, module);
  return [{ ...files, 'lib.mli': signature }, sealed];
}

/**
 * The program for `seed`, as `files` with the marks of text.js. Each has only some of the features, so that those meet
 * each other often. `library` is the scope that OCaml starts in.
 */
export function generate(seed, library) {
  const dice = seededDice(seed, ROLLS);
  const optional = Object.keys(OPTIONAL).filter((name) => dice.below(SLOW.includes(name) ? 25 : 5) < 2);
  const features = [...Object.keys(ALWAYS), ...optional];
  const forms = {};
  for (const [kind, more] of features.flatMap((name) => Object.entries(ALWAYS[name] ?? OPTIONAL[name]))) {
    forms[kind] = [...(forms[kind] ?? []), ...more];
  }
  const program = { dice, features, forms, declared: 0, isExact: true };
  const outside = new Generator(program, library, 2);
  const [others, module] = outside.has('signatures') && dice.oneIn(3) ? libraryFile(outside) : [];
  const around = module ? outside.with(new Scope({ modules: [['Lib', module]] })) : outside;
  const [first, start] = around.after(standIn(around));
  const [items, end] = start.items(2, 4);
  const inMain = end.binding(['n', INT], ['xs', list(INT)]).atDepth(2 + dice.below(2));
  const mains = MAINS.map((name) => `let ${name} (n : int) (xs : int list) =\n${replaceable(mainBody(inMain), '0')}\n`);
  const probed = end
    .shuffled(end.values())
    .slice(0, MOST_PROBES)
    .map(({ path }) => path);
  const probes = [...MAINS, ...probed].map((path, i) => replaceable(`let probe${i} = ${asName(path)}\n`, ''));
  const files = { ...others, 'main.ml': first + items + mains.join('') + probes.join('') };
  const sharesLazy = /lazy/i.test([items, ...Object.values(others ?? {})].join());
  const agreement = program.isExact ? (sharesLazy ? 'but for forcings' : 'exactly') : 'in no way';
  return { seed, files, features, agreement };
}
