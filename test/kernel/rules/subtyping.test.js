import { test } from 'uvu';
import { datatype, datatypes, define, given, LIST } from '../dsl/declarations.js';
import * as t from '../dsl/nodes.js';
import { leftOpen, TSub, TVar } from '../dsl/steps.js';
import { accepts, asks, refuses } from '../dsl/verdicts.js';

const { int, bool, alpha, beta, arrow, bound, costing, data } = t;
const isNatural = t.atLeast(bound(0), 0);
const TOO_COSTLY = 'no witness that the function costs no more than its type allows';
const DATATYPES = [
  LIST,
  datatype('sink', [alpha], { Sink: [arrow(alpha, int)] }),
  datatype('wrapped', [alpha, beta], { Wrapped: [t.list(data('sink', t.list(alpha))), beta] }),
  datatypes(
    ['first', [alpha], { First: [data('second', alpha)] }],
    ['second', [alpha], { Second: [data('third', alpha)] }],
    ['third', [alpha], { Third: [arrow(alpha, int)] }],
  ),
];

function subtype(found, wanted, choices) {
  return [...DATATYPES, given('f', found), define('it', wanted, 'f', TSub({ type: wanted, ...choices }, TVar()))];
}

test('a function may cost less than its type allows, and not more', () => {
  accepts(subtype(costing(1), costing(2)));
  refuses(subtype(costing(2), costing(1)), TOO_COSTLY);
});

test('what a function is given beyond its need counts toward its leftover', () => {
  const found = arrow(int, int, { need: 2, left: 1 });
  accepts(subtype(found, arrow(int, int, { need: 5, left: 4 })));
  refuses(subtype(found, arrow(int, int, { need: 5, left: 5 })), 'the function leaves as much as its type says');
});

test('the four conditions of an arrow come in order, each under the facts known by then', () => {
  const [x, y] = [bound(1), bound(0)];
  const found = arrow(int, int, { requires: isNatural, need: bound(0), ensures: t.atLeast(y, x), left: y });
  const wanted = arrow(int, int, { requires: t.atLeast(bound(0), 1), need: 9, ensures: isNatural, left: 1 });
  asks(
    subtype(found, wanted, { witnesses: leftOpen(4) }),
    'x%1 >= 1 ⊨ x%1 >= 0',
    'x%1 >= 1 ⊨ x%1 <= 9',
    'x%1 >= 1, x%1 <= result%2 ⊨ result%2 >= 0',
    'x%1 >= 1, x%1 <= result%2 ⊨ x%1 <= result%2 + 8',
  );
});

test("an argument's fact cannot be dropped, nor a result's added", () => {
  refuses(subtype(arrow(int, int, { requires: isNatural }), costing(0)), 'the function accepts each argument');
  refuses(subtype(costing(0), arrow(int, int, { ensures: isNatural })), 'the result meets its fact');
});

test('arguments are contravariant, and results covariant', () => {
  accepts(subtype(arrow(costing(2), costing(1)), arrow(costing(1), costing(2))));
  refuses(subtype(arrow(costing(1), int), arrow(costing(2), int)), TOO_COSTLY);
  refuses(subtype(arrow(int, costing(2)), arrow(int, costing(1))), TOO_COSTLY);
});

test('tuples and lists are covariant', () => {
  accepts(subtype(t.product(int, t.list(costing(1))), t.product(int, t.list(costing(2)))));
  refuses(subtype(t.product(int, t.list(costing(2))), t.product(int, t.list(costing(1)))), TOO_COSTLY);
});

test('a parameter that reaches an arrow is invariant, through other datatypes too', () => {
  for (const name of ['sink', 'first']) refuses(subtype(data(name, costing(1)), data(name, costing(2))), TOO_COSTLY);
  refuses(subtype(data('wrapped', costing(1), int), data('wrapped', costing(2), int)), TOO_COSTLY);
  accepts(subtype(data('wrapped', int, costing(1)), data('wrapped', int, costing(2))));
});

const GHOSTLY = t.forall('i', int, isNatural, costing(bound(1)));

test('a ghost on the left is supplied, and its fact proved', () => {
  accepts(subtype(GHOSTLY, costing(3), { ghosts: [2] }));
  refuses(subtype(GHOSTLY, costing(0), { ghosts: [-1] }), 'the ghost i meets its fact');
});

test('a ghost on the right is assumed', () => {
  asks(subtype(costing(1), GHOSTLY, { witnesses: leftOpen(1) }), 'i%1 >= 0 ⊨ i%1 >= 1');
});

test('a variable that subtyping assumes cannot be one of the context', () => {
  refuses([given('x%2'), ...subtype(costing(1), costing(2))], 'the name x%2 is not fresh');
});

test('types of different shapes are refused', () => {
  const pairs = [
    [int, bool],
    [int, costing(0)],
    [t.list(int), data('sink', int)],
    [t.product(int, int), t.product(int, int, int)],
    [t.unit, int],
  ];
  for (const [found, wanted] of pairs) refuses(subtype(found, wanted), 'the types have different shapes');
});

test.run();
