import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { errorOf, run } from './support.js';

const TEXT = `
let rec append xs ys = match xs with [] -> ys | x :: rest -> tick 5; x :: append rest ys
let twice xs = append (append xs []) []
let adder n = let add m = n + m in add
let pairs xs = List.map (fun x -> (x, x)) xs`;

function measured(expression, options) {
  const { peak, net } = run(TEXT, expression, options);
  return `${peak} ${net}`;
}

test('ticks count the ticks alone', () => {
  assert.is(measured('twice [1; 2; 3]'), '30 30');
});

test('a call is charged once, when the function has all its parameters', () => {
  const metric = 'calls';
  assert.is(measured('append [1; 2; 3] [4]', { metric }), '4 4');
  assert.is(measured('append [1; 2; 3]', { metric }), '0 0');
  assert.is(measured('adder 1 2', { metric }), '2 2');
  assert.is(measured('List.map succ [1; 2]', { metric }), '3 3');
});

test('the stack gives each frame back', () => {
  assert.is(measured('twice [1; 2; 3]', { metric: 'stack' }), '5 0');
  assert.is(measured('adder 1 2', { metric: 'stack' }), '1 0');
});

test('the heap counts the cells that calls build, and not their arguments', () => {
  assert.is(measured('append [1; 2; 3] [4]', { metric: 'heap' }), '3 3');
  assert.is(measured('pairs [1; 2]', { metric: 'heap' }), '5 5');
});

test('steps count every construct of the branches that are taken', () => {
  assert.is(measured('append [] []', { metric: 'steps' }), '3 3');
  assert.is(measured('append [1] []', { metric: 'steps' }), '12 12');
});

test("the user's costs are exact, and lie over the metric's", () => {
  assert.is(measured('append [1] []', { costs: { call: 0.1, constructor: '1/3' } }), '83/15 83/15');
  assert.is(
    measured('append [1] []', { metric: 'stack', costs: { return: 0, tick: 1e-7 } }),
    '4000001/2000000 4000001/2000000',
  );
});

test('an unknown metric is refused', () => {
  assert.is(errorOf('', { metric: 'time' }).message, 'there is no metric `time`');
});

test.run();
