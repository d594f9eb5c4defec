// Integers, booleans, tuples, lists and options, with `let`, `if` and `;`.
import { definition } from '../generate/calls.js';
import { Scope } from '../generate/scope.js';
import { BOOL, INT, isComparable, list, option, STRING, tuple, UNIT } from '../generate/types.js';

/** A form for the types with this head. */
export const on =
  (head, form) =>
  (g, type, ...more) =>
    type.head === head ? form(g, type, ...more) : undefined;

const CONSTANTS = {
  int: ['0', '1', '2', '3', '5', '(-1)', '(-2)'],
  bool: ['true', 'false'],
  unit: ['()'],
  string: ['""', '"a"', '"ab"', '"b a"', '"12"', '"Hello, é"'],
  char: ["'a'", "'b'", "' '", "'Z'", "'1'"],
  float: ['0.', '1.5', '2.', '(-0.25)'],
};

function leaf(g, { head, parts }) {
  if (head === '*') return `(${parts.map((part) => g.leaf(part)).join(', ')})`;
  if (head === 'list') return `[${g.several(0, g.depth < -2 ? 0 : 3, () => g.leaf(parts[0])).join('; ')}]`;
  if (head === 'option') return g.depth < -2 || g.dice.oneIn(3) ? 'None' : `(Some ${g.leaf(parts[0])})`;
  return CONSTANTS[head] && g.dice.pick(CONSTANTS[head]);
}

function comparison(g) {
  const type = g.type(1);
  return isComparable(type) && g.expressions([type, type]).join(g.dice.pick([' = ', ' <> ', ' < ', ' >= ', ' > ']));
}

function localLet(g, type) {
  const [text, added] = g.form('bindings');
  return `let ${text} in ${g.with(added).expression(type)}`;
}

function value(g) {
  const type = g.type();
  return definition(g, g.nameFor(type), type);
}

function destructuring(g) {
  const type = g.type();
  const [pattern, bindings] = g.pattern(type, false);
  return [`${pattern} = ${g.annotated(g.expression(type), type)}`, Scope.ofValues(bindings)];
}

/** `let … and`, whose right sides do not see each other. */
function simultaneous(g) {
  const [[first, one], [second, other]] = g.several(2, 2, () => g.dice.pick([value, destructuring])(g));
  return [...other.values.keys()].every((name) => !one.values.has(name)) && [`${first} and ${second}`, one.plus(other)];
}

function letItem(g) {
  const [text, added] = g.form('bindings');
  return [`let ${text}`, added];
}

function listMatch(g, type) {
  const element = g.type(1);
  const cases = `[] -> ${g.expression(type)} | y :: ys -> `;
  const inside = g.binding(['y', element], ['ys', list(element)]);
  return `match ${g.expression(list(element))} with ${cases}${inside.expression(type)}`;
}

const tuplePattern = on('*', (g, { parts }, ...how) => parts.map((part) => g.subpattern(part, ...how)).join(', '));

export const basics = {
  types: [
    () => BOOL,
    () => UNIT,
    () => STRING,
    () => list(INT),
    (g) => g.depth >= 0 && list(g.type()),
    (g) => g.depth >= 0 && option(g.type()),
    (g) => g.depth >= 0 && tuple(...g.several(2, 3, () => g.type())),
  ],
  leaves: [leaf],
  expressions: [
    localLet,
    localLet,
    listMatch,
    (g, type) => `${g.tick()}; ${g.expression(type)}`,
    (g, type) => `if ${g.expression(BOOL)} then ${g.expression(type)} else ${g.expression(type)}`,
    on('int', (g) => g.expressions([INT, INT]).join(g.dice.pick([' + ', ' - ']))),
    on('int', (g) => `${g.expression(INT)} ${g.dice.pick(['*', '/', 'mod'])} ${g.dice.pick(['2', '3', '(-2)'])}`),
    on('bool', comparison),
    on('bool', comparison),
    on('bool', (g) => g.expressions([BOOL, BOOL]).join(g.dice.pick([' && ', ' || ']))),
    on('unit', (g) => `if ${g.expression(BOOL)} then ${g.tick()}`),
    on('unit', (g) => `ignore ${g.expression(g.type())}`),
    on('string', (g) => g.expressions([STRING, STRING]).join(' ^ ')),
    on('*', (g, { parts }) => g.expressions(parts).join(', ')),
    on('*', (g, { parts }) => g.expressions(parts).join(', ')),
    on('list', (g, type) => g.expressions([type.parts[0], type]).join(' :: ')),
    on('list', (g, type) => g.expressions([type, type]).join(' @ ')),
    on('list', (g, { parts }) => `[${g.several(1, 3, () => g.expression(parts[0])).join('; ')}]`),
    on('option', (g, { parts }) => `Some ${g.expression(parts[0])}`),
  ],
  patterns: [tuplePattern, tuplePattern],
  totalPatterns: [tuplePattern, on('unit', () => '()')],
  bindings: [value, destructuring, simultaneous],
  items: [letItem, letItem, letItem],
};
