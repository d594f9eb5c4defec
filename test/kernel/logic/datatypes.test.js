import { test } from 'uvu';
import { datatype, datatypes, LIST } from '../dsl/declarations.js';
import * as t from '../dsl/nodes.js';
import { accepts, refuses } from '../dsl/verdicts.js';

const { int, alpha, data } = t;
const BOX = datatype('box', [alpha], { Box: [alpha] });

test('datatypes may be mutual, nested, irregular, or recursive through an arrow', () => {
  accepts([datatypes(['a', [], { A: [data('b')] }], ['b', [], { B: [data('a')], Stop: [] }])]);
  accepts([LIST, datatype('rose', [], { Rose: [t.list(data('rose'))] })]);
  accepts([datatype('nest', [alpha], { One: [alpha], More: [data('nest', t.product(alpha, alpha))] })]);
  accepts([datatype('self', [], { Self: [t.arrow(data('self'), data('self'))] })]);
});

test('a datatype must have a finite value', () => {
  const reason = 'the datatype a has no finite value';
  refuses([datatype('a', [], {})], reason);
  refuses([datatype('a', [], { A: [t.product(int, data('a'))] })], reason);
  refuses([datatypes(['a', [], { A: [data('b')] }], ['b', [], { B: [data('a')] }])], reason);
  refuses([BOX, datatype('a', [], { A: [data('box', data('a'))] })], reason);
  refuses([datatype('a', [alpha], { A: [data('a', data('a', alpha))] })], reason);
});

test("a datatype's parameters are distinct type variables, and its fields mention nothing else", () => {
  refuses([datatype('a', [alpha, alpha], { A: [] })], "the name 'a is not fresh");
  refuses([datatype('a', [int], { A: [] })], 'only a variable can be declared');
  refuses([datatype('a', [], { A: [alpha] })], "'a is not in scope");
  refuses([datatype('a', [], { A: [t.costing(t.variable('n'))] })], 'n is not in scope');
});

test('a field holds a value', () => {
  refuses([datatype('a', [], { A: [t.real] })], 'cannot be part of a value');
  refuses([datatype('a', [], { A: [t.mapping(int)] })], 'cannot be part of a value');
});

test('a field mentions no later datatype, and no constructor of its own group', () => {
  refuses([datatype('a', [], { A: [data('box', int)] }), BOX], 'box is not declared before it is used');
  const requires = t.equal(t.bound(0, data('a')), t.construct('A', data('a')));
  refuses([datatype('a', [], { A: [], B: [t.arrow(data('a'), int, { requires })] })], 'A is not declared before');
});

test('no datatype or constructor is defined twice, or in place of a built-in', () => {
  refuses([BOX, datatype('box', [], { Other: [] })], 'box is defined already');
  refuses([BOX, datatype('other', [], { Box: [] })], 'Box is defined already');
  refuses([datatype('cost', [], { Minus: [] })], 'cost is defined already');
});

test.run();
