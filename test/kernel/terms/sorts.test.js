import { test } from 'uvu';
import { certificate, datatype, LENGTH, LIST, measures } from '../dsl/declarations.js';
import * as t from '../dsl/nodes.js';
import { accepts, refuses } from '../dsl/verdicts.js';

const { int, bool, real, alpha, bound } = t;
const [n, p, b] = [t.variable('n'), t.variable('p', real), t.variable('b', bool)];
const [xs, f] = [t.variable('xs', t.list(int)), t.variable('f', t.mapping(int))];
const DECLARATIONS = [
  LIST,
  LENGTH,
  datatype('box', [], { Box: [int] }),
  measures({ name: 'zero', typeParameters: [alpha], body: t.number(0) }),
];
const WRONG_SORT = 'a term has the wrong sort';
const NOT_A_VALUE = 'a real or a ghost function cannot be part of a value';
const OTHER_SORT = 'a bound variable has another sort than its binder';

/** What is wrong with a node, and the node. */
const ILL_FORMED = {
  'a base type that is not built in': [t.node('base', { label: 'nat' }), 'there is no such base type'],
  'a tuple type of one part': [t.product(int), 'a tuple cannot have exactly one part'],
  'a tuple of reals': [t.product(real, int), NOT_A_VALUE],
  'a list of reals': [t.list(real), NOT_A_VALUE],
  'a list with no argument': [t.data('list'), 'list has another number of type parameters'],
  'a ghost function of a real': [t.mapping(real), NOT_A_VALUE],
  'a function of a real': [t.arrow(real, int), NOT_A_VALUE],
  'a number as the fact of an arrow': [t.arrow(int, int, { requires: 1 }), WRONG_SORT],
  'a fact as the bound of an arrow': [t.arrow(int, int, { need: true }), WRONG_SORT],
  'a number as the fact of a ghost': [t.forall('i', int, 1, t.costing(0)), WRONG_SORT],
  'a ghost over data': [t.forall('i', int, false, int), 'only a function can take a ghost'],
  'a constructor of another type': [t.construct('Box', t.list(int), 1), 'Box is a constructor of another type'],
  'a constructor with too few fields': [t.construct('Box', t.data('box')), 'Box has another number of arguments'],
  'a real in a field': [t.construct('Box', t.data('box'), p), WRONG_SORT],
  'a field that is not there': [t.field('[]', 0, xs), '[] has no such field'],
  'a measure of the wrong list': [t.length(xs, bool), WRONG_SORT],
  'a measure at the type real': [t.call('zero', [real]), NOT_A_VALUE],
  'a fun that gives a tuple': [t.lambda(int, t.tuple(0, 0)), WRONG_SORT],
  'a ghost function of the wrong argument': [t.apply(f, b), WRONG_SORT],
  'a sum of facts': [t.plus(b, 1), WRONG_SORT],
  'a quotient of reals': [t.quot(p, 2), WRONG_SORT],
  'a logarithm of a fact': [t.log2(b), WRONG_SORT],
  'a power of a variable': [t.power(n, 2), 'the base of a power must be a constant, at least 1'],
  'a power of a fraction below 1': [
    t.power(t.number('99/100'), n),
    'the base of a power must be a constant, at least 1',
  ],
  'a power of 0': [t.power(0, n), 'the base of a power must be a constant, at least 1'],
  'a conjunction of numbers': [t.and(n, b), WRONG_SORT],
  'a negated number': [t.not(n), WRONG_SORT],
  'an equality across sorts': [t.equal(xs, b), WRONG_SORT],
  'a number as a condition': [t.conditional(n, 1, 2), WRONG_SORT],
  'an if with branches of two sorts': [t.conditional(b, xs, 2), WRONG_SORT],
  'an if between ghost functions': [t.conditional(b, f, t.lambda(int, 0)), NOT_A_VALUE],
  'a universal number': [t.all(int, n), WRONG_SORT],
  'a real binder with an integer variable': [t.all(real, t.atLeast(bound(0), 0)), OTHER_SORT],
  'an argument at the sort of the result': [t.arrow(bool, int, { left: bound(1) }), OTHER_SORT],
  'a ghost at another sort further in': [t.forall('i', real, true, t.costing(bound(1))), OTHER_SORT],
  'a term in the place of a type': [t.list(n), 'a term stands where a type belongs'],
  'a type in the place of a term': [t.abs(int), 'a type stands where a term belongs'],
  'a fraction over 0': [t.number('1/0'), 'division by zero'],
  'a decimal fraction': [t.number('0.5'), 'a number must be written as'],
};

for (const [fault, [node, reason]] of Object.entries(ILL_FORMED)) {
  test(`${fault} is refused, even where nothing uses it`, () => refuses(certificate(DECLARATIONS, [node]), reason));
}

test('an integer may stand where a real is wanted', () => {
  accepts(certificate(DECLARATIONS, [t.log2(n), t.conditional(b, n, p), t.lambda(int, bound(0)), t.equal(n, p)]));
});

test.run();
