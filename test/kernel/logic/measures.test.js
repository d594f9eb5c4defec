import { test } from 'uvu';
import { cases, datatype, LENGTH, LIST, lemmas, measures } from '../dsl/declarations.js';
import * as t from '../dsl/nodes.js';
import { accepts, refuses } from '../dsl/verdicts.js';

const { int, alpha } = t;
const ints = t.list(int);
const [xs, ys, rest] = ['xs', 'ys', 'rest'].map((name) => t.variable(name, ints));
const [x, n] = ['x', 'n'].map((name) => t.variable(name));
const NOT_SMALLER = 'the measure m is not applied to a proper part of the argument';
const m = (...terms) => t.call('m', [], ...terms);
const onList = (whole, empty, other) => cases(whole, [[], t.term(empty)], [[x, rest], other]);
const measure = (fields) => [LIST, measures({ name: 'm', parameters: [xs], ...fields })];

test('a measure may recurse on a proper part, with its other arguments free', () => {
  accepts([LIST, LENGTH]);
  accepts(measure({ parameters: [n, xs], decreasing: 1, body: onList(xs, n, m(t.plus(n, x), rest)) }));
});

test('a part of a tuple in a field is a proper part', () => {
  const tree = t.data('tree');
  const TREE = datatype('tree', [], { Leaf: [], Node: [t.product(tree, tree)] });
  const [whole, pair] = [t.variable('t', tree), t.variable('pair', t.product(tree, tree))];
  const body = cases(whole, [[], t.number(0)], [[pair], m(t.project(pair, 1))]);
  accepts([TREE, measures({ name: 'm', parameters: [whole], body })]);
});

test('a measure cannot recurse on its argument, a rebuilt one, or a part of another', () => {
  refuses(measure({ body: t.plus(1, m(xs)) }), NOT_SMALLER);
  refuses(measure({ body: onList(xs, 0, m(t.cons(int, x, rest))) }), NOT_SMALLER);
  refuses(measure({ parameters: [xs, ys], body: onList(ys, 0, m(rest, ys)) }), NOT_SMALLER);
  refuses(measure({ parameters: [xs, ys], body: onList(xs, 0, m(ys, rest)) }), NOT_SMALLER);
  refuses(measure({ decreasing: 1, body: onList(xs, 0, m(rest)) }), NOT_SMALLER);
  refuses(measure({ parameters: [], body: t.plus(1, m()) }), NOT_SMALLER);
});

test('recursion is found in a scrutinee, under a fun, and through the group', () => {
  refuses(measure({ result: ints, body: onList(m(xs), t.cons(int, 0, xs), t.nil(int)) }), NOT_SMALLER);
  const p = t.variable('p', t.mapping(ints));
  const at = measures({ name: 'at', parameters: [p, xs], result: t.real, body: t.apply(p, xs) });
  const body = t.plus(1, t.call('at', [], t.lambda(ints, m(t.bound(0, ints))), xs));
  refuses([LIST, at, measures({ name: 'm', parameters: [xs], result: t.real, body })], NOT_SMALLER);
  const first = { name: 'first', parameters: [xs], body: t.plus(1, m(xs)) };
  refuses([LIST, measures(first, { name: 'm', parameters: [xs], body: t.call('first', [], xs) })], NOT_SMALLER);
});

test('a measure cannot use a later one', () => {
  refuses([...measure({ body: t.length(xs) }), LENGTH], 'length is not declared before it is used');
});

test("a measure's match misses no case, and binds fresh variables of the fields' sorts", () => {
  const zero = t.number(0);
  const matching = (...variables) => measure({ body: cases(xs, [[], zero], [variables, zero]) });
  refuses(measure({ body: cases(xs, [[], zero]) }), 'a match needs one branch for each constructor');
  refuses(measure({ parameters: [n], body: cases(n) }), 'a match needs one branch for each constructor');
  refuses(matching(x), ':: has another number of arguments');
  refuses(matching(x, xs), 'the name xs is not fresh');
  refuses(matching(x, n), 'a term has the wrong sort');
  refuses(matching(zero, rest), 'only a variable can be declared');
});

test('a measure mentions only its own variables and type variables', () => {
  refuses(measure({ body: n }), 'n is not in scope');
  refuses(measure({ body: onList(ys, 0, x) }), 'ys is not in scope');
  refuses(measure({ parameters: [t.variable('a', alpha)], body: t.number(0) }), "'a is not in scope");
  refuses(measure({ result: alpha, body: t.number(0) }), "'a is not in scope");
});

test('a measure of sort int gives only integers, and none gives a ghost function', () => {
  accepts(measure({ result: t.real, body: t.number('1/2') }));
  refuses(measure({ body: t.number('1/2') }), 'a term has the wrong sort');
  refuses(measure({ result: t.mapping(int), body: t.lambda(int, 0) }), 'cannot be part of a value');
});

test('no measure is defined twice, or in place of a built-in', () => {
  refuses([LIST, LENGTH, LENGTH], 'length is defined already');
  refuses(measure({ name: 'log2', body: t.number(0) }), 'log2 is defined already');
});

test("a measure's equation holds only where its matches go its way", () => {
  const equation = (list) => [
    ['equation', 'length', 0, [int], [list]],
    ['resolve', 0, [1]],
  ];
  const isEmpty = (list) => lemmas({ variables: [xs], fact: t.equal(t.length(list), 0), witnesses: [equation(list)] });
  accepts([LIST, LENGTH, isEmpty(t.nil(int))]);
  refuses([LIST, LENGTH, isEmpty(xs)], 'the witness does not end in a contradiction');
});

test.run();
