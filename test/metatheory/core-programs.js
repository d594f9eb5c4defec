// Well-typed closed programs of the core language, with each kind of expression and each operator of `COQ_OPERATORS`.
import { Rational } from '../../src/kernel/terms/rational.js';

const TICKS = [[1n], [2n], [1n, 2n], [-1n], [-5n, 3n], [0n]].map((parts) => Rational.of(...parts));
/** Few names, so that they often shadow each other. */
const NAMES = ['a', 'b', 'c', 'd', 'e'];
const COMPARISONS = ['=', '<>', '<', '<=', '>', '>='];

/** `fn` is `int -> int`, `hook` is `fn ref`, and `tag` is the constructor of an exception that holds an `int`. */
const TYPES = ['int', 'bool', 'string', 'char', 'unit', 'pair', 'list', 'fn', 'ref', 'hook', 'array', 'tag', 'exn'];

export const CONSTRUCTORS = [{ name: '[]' }, { name: '::' }];
const [NIL, CONS] = CONSTRUCTORS;

const variable = (name) => ({ kind: 'variable', name });
const integer = (value) => ({ kind: 'integer', value: BigInt(value) });
const string = (text) => ({ kind: 'opaque', base: 'string', text });
const tuple = (...parts) => ({ kind: 'tuple', parts });
const operate = (operator, ...parts) => ({ kind: 'operate', operator, parts });
const apply = (callee, argument) => ({ kind: 'apply', callee, argument });
const choose = (condition, whenTrue, whenFalse) => ({ kind: 'if', condition, whenTrue, whenFalse });

/** Ways to make a value of each type from smaller expressions. The first needs no type that needs this one. */
function formsOf(type, dice, sub) {
  const small = () => operate('mod', sub('int'), integer(4));
  const index = () => (dice.oneIn(3) ? small() : integer(0));
  const unsafe = () => (dice.oneIn(4) ? 'unsafe_' : '');
  const predefined = () => operate(dice.pick(['Division_by_zero', 'Failure', 'Invalid_argument']));
  const compared = dice.pick(['int', 'int', 'bool']);
  const name = dice.pick(NAMES);
  return {
    int: [
      () => integer(dice.below(9) - 2),
      () => operate(dice.pick(['+', '-', '/', 'mod', 'min', 'max', 'land']), sub('int'), sub('int')),
      // One factor is a literal, so that a loop cannot square a number again and again. Strings are alike.
      () => operate('*', sub('int'), integer(dice.below(7) - 3)),
      () => operate(dice.pick(['abs', '~-', 'Random.int']), sub('int')),
      () => apply(sub('fn'), sub('int')),
      () => apply(sub('fn'), sub('int')),
      () => ({ kind: 'project', index: 0, tuple: sub('pair') }),
      () => operate('!', sub('ref')),
      () => operate(`Array.${unsafe()}get`, sub('array'), index()),
      () =>
        dice.either(
          () => operate('Array.length', sub('array')),
          () => operate('String.length', sub('string')),
          () => operate('Exception.payload', sub('tag'), sub('exn')),
        ),
    ],
    bool: [
      () => ({ kind: 'boolean', value: dice.oneIn(2) }),
      () => operate(dice.pick(COMPARISONS), sub(compared), sub(compared)),
      () => operate('not', sub('bool')),
      () => ({ kind: 'project', index: 1, tuple: sub('pair') }),
      () => operate('Exception.is', dice.oneIn(2) ? sub('tag') : predefined(), sub('exn')),
    ],
    string: [() => string(dice.pick(['', 'x', 'abc'])), () => operate('^', sub('string'), string('yz'))],
    char: [() => operate('char_of_int', sub('int')), () => operate('String.get', sub('string'), index())],
    unit: [
      () => tuple(),
      () => operate(':=', sub('ref'), sub('int')),
      () => operate(':=', sub('hook'), sub('fn')),
      () => operate(`Array.${unsafe()}set`, sub('array'), index(), sub('int')),
    ],
    pair: [() => tuple(sub('int'), sub('bool'))],
    list: [
      () => ({ kind: 'construct', tag: NIL, parts: [] }),
      () => ({ kind: 'construct', tag: CONS, parts: [sub('int'), sub('list')] }),
    ],
    fn: [() => ({ kind: 'fun', name, body: sub('int', { [name]: 'int' }) }), () => operate('!', sub('hook'))],
    ref: [() => operate('ref', sub('int'))],
    hook: [() => operate('ref', sub('fn'))],
    array: [
      () => operate('Array.of', ...Array.from({ length: dice.pick([2, 3, 1, 0]) }, () => sub('int'))),
      () => operate('Array.make', small(), sub('int')),
    ],
    tag: [() => operate('Exception.fresh', string('Declared'))],
    exn: [
      () => operate('Exception.apply', sub('tag'), sub('int')),
      () => operate('Exception.apply', operate('Failure'), sub('string')),
    ],
  }[type];
}

/** One or two functions that call each other. Most count down, and some may go on for ever. */
function recursion(type, dice, sub) {
  const names = dice.pick([['a'], ['b', 'c'], ['e', 'a']]);
  const group = Object.fromEntries(names.map((name) => [name, 'fn']));
  const inner = { ...group, d: 'int' };
  const again = () => apply(variable(dice.pick(names)), operate('-', variable('d'), integer(1)));
  const body = () =>
    choose(operate('<=', variable('d'), integer(0)), sub('int', inner), operate('+', sub('int', inner), again()));
  const bindings = names.map((name) => ({ name, bound: { kind: 'fun', name: 'd', body: body() } }));
  return { kind: 'fix', bindings, body: sub(type, group) };
}

/** Ways to make a value of any type. */
function generalForms(type, dice, sub) {
  const [x, y, bound] = [dice.pick(NAMES), dice.pick(NAMES), dice.pick(TYPES)];
  const tick = () => ({ kind: 'tick', amount: dice.pick(TICKS), body: sub(type) });
  const named = () => ({ kind: 'let', name: x, bound: sub(bound), body: sub(type, { [x]: bound }) });
  const branches = () => [
    { tag: NIL, names: [], body: sub(type) },
    { tag: CONS, names: [x, 'rest'], body: sub(type, { [x]: 'int', rest: 'list' }) },
  ];
  const attempt = () => (dice.oneIn(3) ? operate('raise', sub('exn')) : sub(bound));
  return [
    tick,
    tick,
    tick,
    named,
    named,
    () => ({ kind: 'let', name: '_', bound: sub('unit'), body: sub(type) }),
    () => choose(sub('bool'), sub(type), sub(type)),
    () => ({ kind: 'match', scrutinee: sub('list'), branches: branches() }),
    () => recursion(type, dice, sub),
    () => ({
      kind: 'try',
      attempt: attempt(),
      name: x,
      returned: sub(type, { [x]: bound }),
      caught: y,
      handler: sub(type, { [y]: 'exn' }),
    }),
    () => (dice.oneIn(8) ? { kind: 'fail', message: 'failed' } : tick()),
  ];
}

function expression(type, dice, scope, depth) {
  const sub = (inner, more) => expression(inner, dice, { ...scope, ...more }, depth - 1);
  const names = Object.keys(scope).filter((name) => scope[name] === type);
  if (names.length > 0 && (depth <= 0 || dice.oneIn(3))) return variable(dice.pick(names));
  const forms = formsOf(type, dice, sub);
  if (depth <= 0) return forms[0]();
  return dice.either(...(dice.oneIn(2) ? forms : generalForms(type, dice, sub)));
}

/** It starts with one cell of each kind, and gives them back beside its result, so that each write can show. */
export function coreProgram(dice) {
  const cells = { ref: 'ref', hook: 'hook', array: 'array', tag: 'tag' };
  const [first, second] = ['int', dice.pick(TYPES)].map((type) => expression(type, dice, cells, 3 + dice.below(3)));
  return Object.keys(cells).reduce(
    (body, name) => ({ kind: 'let', name, bound: expression(name, dice, {}, 0), body }),
    tuple(first, second, variable('ref'), variable('array')),
  );
}
