import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { axiom } from '../../src/kernel/logic/axioms.js';
import * as arithmetic from '../../src/kernel/terms/arithmetic.js';
import { above, all, and, atLeast, choice, conditional, equal, not } from '../../src/kernel/terms/facts.js';
import { Rational } from '../../src/kernel/terms/rational.js';
import {
  ARRAY_LENGTH,
  apply,
  arrayLength,
  bound,
  construct,
  field,
  lambda,
  measure,
  project,
  STRING_LENGTH,
  tuple,
  variable,
} from '../../src/kernel/terms/terms.js';
import {
  BOOL,
  cell,
  data,
  EXN,
  FALSE,
  INT,
  mapping,
  parameter,
  plainArrow,
  product,
  REAL,
  STRING,
  UNIT,
  ZERO,
} from '../../src/kernel/terms/types.js';
import { comment } from '../../src/smt/names.js';
import { needing } from '../support/tools.js';
import { answersOf, scriptFor } from './support.js';

const { abs, clog2, integer, log2, max, min, minus, ONE, plus, power, quot, rem, scaled, times } = arithmetic;
const [a, b, c] = ['a', 'b', 'c'].map((name) => variable(name, INT));
const r = variable('r', REAL);
const A = parameter("'a");
const is = (term, value) => equal(term, integer(value));

function datatype(name, parameters, constructorsOf) {
  const type = { name, parameters, constructors: [] };
  const entries = Object.entries(constructorsOf(type));
  type.constructors = entries.map(([tag, fields]) => ({ name: tag, datatype: type, fields }));
  return type;
}

const list = datatype('List', [A], (self) => ({ '[]': [], '::': [A, data(self, [A])] }));
const [nil, cons] = list.constructors;
const ints = data(list, [INT]);
const xs = variable('xs', ints);
const nest = datatype('nest', [A], (self) => ({ Flat: [A], Deep: [data(self, [product([A, A])])] }));
const lazy = datatype('lazy', [], (self) => ({ Later: [plainArrow(data(self, []), data(self, []))] }));
const size = { name: 'abs', typeParameters: [A], parameters: [variable('x', A), r], result: INT };
const sizeOf = (term, weight = ZERO) => measure(size, [term.sort], [term, weight]);

/** Each case is the answer that both solvers must give, the facts, the goal, and perhaps a witness. */
function solversAgree(name, cases) {
  for (const solver of ['z3', 'cvc5']) {
    needing(test, solver)(`${name} (${solver})`, () => {
      const scripts = cases.map(([, ...condition]) => scriptFor(...condition));
      const wanted = cases.map(([answer]) => answer);
      assert.equal(answersOf(solver, scripts), wanted);
    });
  }
}

solversAgree(
  'division rounds toward zero',
  [7, -7, 6, 0].flatMap((x) =>
    [2, -2].flatMap((y) => {
      const exact = and([is(quot(a, b), Math.trunc(x / y)), is(rem(a, b), x % y)]);
      const facts = [is(a, x), is(b, y)];
      return [
        ['unsat', facts, exact],
        ['sat', facts, not(exact)],
      ];
    }),
  ),
);

solversAgree('nothing is known of a division by zero, except that it is a function', [
  ['sat', [], is(quot(a, ZERO), 0)],
  ['sat', [is(b, 0)], equal(rem(a, b), a)],
  ['sat', [is(b, 0)], equal(rem(a, b), quot(a, b))],
  ['unsat', [equal(a, c)], equal(quot(a, ZERO), quot(c, ZERO))],
]);

solversAgree('integers and reals stay apart', [
  ['unsat', [above(scaled(a, Rational.of(1n, 2n)), ZERO)], atLeast(a, ONE)],
  ['sat', [above(r, ZERO)], atLeast(r, ONE)],
  ['unsat', [], atLeast(max(a, r), min(r, a))],
  ['sat', [], atLeast(min(a, r), max(r, a))],
  ['unsat', [], atLeast(abs(r), minus(ZERO, r))],
  ['unsat', [is(a, -3)], is(abs(a), 3)],
  ['unsat', [], atLeast(conditional(above(r, a), r, a), a)],
  ['unsat', [equal(r, a)], and([equal(log2(r), log2(a)), equal(sizeOf(xs, a), sizeOf(xs, r))])],
  ['sat', [atLeast(a, integer(2n ** 64n))], atLeast(a, integer(2n ** 64n + 1n))],
]);

const [flat, deep] = nest.constructors;
const nested = variable('n', data(nest, [INT]));
const unfolded = [nested, field(deep, 0, nested), field(deep, 0, field(deep, 0, nested))];
const pair = variable('p', product([INT, BOOL]));

solversAgree('datatypes', [
  ['unsat', [equal(xs, construct(cons, ints, [a, xs]))], FALSE],
  ['unsat', [equal(xs, construct(cons, ints, [a, construct(nil, ints, [])]))], equal(field(cons, 0, xs), a)],
  ['sat', [equal(xs, construct(nil, ints, []))], is(field(cons, 0, xs), 0)],
  ['unsat', [], and(unfolded.map((term) => axiom('shape', [term])))],
  ['sat', [], equal(nested, construct(flat, nested.sort, [a]))],
  ['unsat', [], axiom('shape', [variable('l', data(lazy, []))])],
  ['unsat', [equal(pair, tuple([a, above(a, b)])), project(pair, 1)], above(project(pair, 0), b)],
  ['sat', [], equal(sizeOf(tuple([])), sizeOf(xs))],
  ['sat', [], equal(variable('f', plainArrow(A, A)), variable('g', plainArrow(A, A)))],
]);

const ghost = variable('cost', mapping(INT));
const everywhere = all(INT, atLeast(apply(ghost, bound(0, INT)), ZERO));
const instance = { open: true, lines: [['axiom', 'instance', [everywhere, a]]] };

solversAgree('only the instances given are known of uninterpreted terms', [
  ['sat', [], atLeast(sizeOf(xs), ZERO)],
  ['sat', [], equal(log2(a), clog2(a))],
  ['sat', [], equal(power(integer(2), a), power(integer(3), a))],
  ['sat', [], equal(lambda(INT, a), lambda(INT, b))],
  ['sat', [], is(choice(everywhere), 0)],
  ['sat', [everywhere], atLeast(apply(ghost, a), ZERO)],
  ['unsat', [everywhere], atLeast(apply(ghost, a), ZERO), instance],
]);

const [v, w] = ['v', 'w'].map((name) => variable(name, cell('array', INT)));
const holder = datatype('holder', [], (self) => ({ Holder: [cell('ref', data(self, [])), v.sort, EXN] }));
const held = variable('held', data(holder, []));
const inside = (index) => field(holder.constructors[0], index, held);
const citing = (name, term) => ({ open: true, lines: [['axiom', name, [term]]] });

solversAgree('cells and exceptions are opaque, and an array has a length', [
  ['unsat', [], atLeast(arrayLength(v), ZERO), citing('arrayLength', v)],
  ['sat', [], atLeast(arrayLength(v), ONE), citing('arrayLength', v)],
  ['unsat', [equal(inside(1), v), is(arrayLength(v), 3)], is(arrayLength(inside(1)), 3)],
  ['sat', [equal(arrayLength(v), arrayLength(w))], equal(v, w)],
  ['sat', [is(arrayLength(v), 3)], is(arrayLength(variable('v', cell('array', BOOL))), 3)],
  ...[inside(0), inside(2), variable('tag', cell('exception', UNIT))].flatMap((term) => {
    const same = equal(term, variable('other', term.sort));
    return [
      ['sat', [], same],
      ['sat', [], not(same)],
    ];
  }),
]);

const text = variable('text', STRING);
const namesake = (builtIn, term) => measure({ ...builtIn }, term.sort.types, [term]);

solversAgree('a measure that is named like a built-in length is not taken for it', [
  ['sat', [], atLeast(namesake(ARRAY_LENGTH, v), ZERO), citing('arrayLength', v)],
  ['sat', [], atLeast(namesake(STRING_LENGTH, text), ZERO), citing('stringLength', text)],
]);

const rewriting = (from, to) => ({
  open: false,
  lines: [
    ['fact', 1],
    ['rewrite', 0, 1, from, to],
  ],
});
const shifted = (term) => lambda(INT, plus(bound(0, INT), term));
const assuming = {
  open: true,
  lines: [['assume', FALSE], ['sum', [[Rational.one, [0, 0]]]], ['resolve', 1, []], ['close']],
};

solversAgree('what the kernel computes in a witness, the solver can follow', [
  ['unsat', [is(a, 3)], is(power(integer(2), a), 8), rewriting(a, integer(3))],
  ['unsat', [is(a, 8)], is(plus(log2(a), clog2(a)), 6), rewriting(a, integer(8))],
  ['unsat', [equal(a, b)], equal(shifted(a), shifted(b)), rewriting(a, b)],
  ['sat', [], atLeast(times(a, b), ZERO), assuming],
]);

const awkward = ["x'", 'x_', 'x.', '+|', 'assert', 'x_!2', 'é\n(assert false)'].map((name) => variable(name, INT));

solversAgree('different names stay different', [
  ...awkward.slice(1).map((other) => ['sat', [], equal(awkward[0], other)]),
  ['sat', [variable('a', BOOL)], is(a, 0)],
  ['sat', [], equal(variable('x'.repeat(80), INT), variable('x'.repeat(81), INT))],
]);

test('a comment cannot be ended from inside', () => {
  assert.is(comment('a\r\n(assert false)\u2028\u001b≤'), '; a (assert false) ??');
});

test('a shared term is written once', () => {
  let term = a;
  for (let i = 0; i < 100; i++) term = max(plus(term, b), minus(c, term));
  assert.ok(scriptFor([], atLeast(term, ZERO)).length < 100_000);
});

test('a huge context gives only the facts that the condition rests on', () => {
  const noise = Array.from({ length: 1000 }, (_, i) => atLeast(variable(`noise${i}`, INT), ZERO));
  const facts = [atLeast(a, b), atLeast(b, ONE), ...noise];
  const asserted = (witness) => scriptFor(facts, atLeast(a, ZERO), witness).match(/^\(assert/gm).length - 1;
  assert.is(asserted(), 2);
  assert.is(asserted({ open: true, lines: [['fact', 500]] }), 3);
  const sum = ['sum', [0, 1, 2].map((line) => [Rational.one, [line]])];
  assert.is(asserted({ open: false, lines: [['fact', 1], ['fact', 2], sum] }), 2);
});

test.run();
