import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { elaborate } from '../../src/elaborate/elaborate.js';
import { OPERATORS } from '../../src/kernel/terms/operators.js';
import { Rational } from '../../src/kernel/terms/rational.js';
import { Machine } from '../../src/run/machine/machine.js';
import { primitive } from '../../src/run/machine/operators/primitives.js';
import { runSource } from '../../src/run/source.js';
import { corpusPath } from '../support/paths.js';

const run = (source, expression, options = {}) => runSource(source, expression, { file: 'a.ml', ...options });
const costOf = ({ peak, net }) => `peak ${peak}, net ${net}`;
const budget = (text) => ({ budget: Rational.parse(text) });

function checkValues(source, cases) {
  for (const [expression, value] of Object.entries(cases)) assert.is(run(source, expression).value, value, expression);
}

test('insertion sort needs exactly its peak', () => {
  const source = readFileSync(corpusPath('paper/insertion_sort.amor'), 'utf8');
  const sorted = (options) => run(source, 'sort0 [4; 3; 2; 1]', { file: 'a.amor', ...options });
  assert.is(sorted().value, '[1; 2; 3; 4]');
  assert.is(sorted().peak, '14');
  assert.is(sorted(budget('14')).outcome, 'returned');
  assert.is(sorted(budget('13')).outcome, 'out-of-budget');
});

test('a .ml file is run from right to left', () => {
  assert.is(costOf(run('', '(tick 1, tick (-1))')), 'peak 0, net 0');
  assert.is(costOf(run('', '(tick (-1), tick 1)')), 'peak 1, net 0');
  assert.is(costOf(run('', '(tick 2; fun x -> x) (tick (-3))')), 'peak 0, net -1');
});

test('the peak is exact, and a .amor file is run from left to right', () => {
  const run = (source, expression) => runSource(source, expression, { file: 'a.amor' });
  assert.is(costOf(run('', '(tick 1, tick (-1))')), 'peak 1, net 0');
  assert.is(costOf(run('', '(tick (-1), tick 1)')), 'peak 0, net 0');
  assert.is(costOf(run('', '(tick 2; fun x -> x) (tick (-3))')), 'peak 2, net -1');
  assert.is(costOf(run('', 'tick 0.1; tick 0.2; tick (1 / 3)')), 'peak 19/30, net 19/30');
  assert.is(costOf(run('', 'tick 9007199254740993')), 'peak 9007199254740993, net 9007199254740993');
});

test('a run that stops says where and why, and keeps its cost', () => {
  const stuck = run('let f () = tick 1;\n  tick 2', 'f ()', budget('5/2'));
  assert.is(stuck.diagnostic.message, 'out of budget: this needs 2, but 3/2 is left');
  assert.is(stuck.diagnostic.at.line, 2);
  const failures = {
    '1 / 0': 'Division_by_zero',
    'failwith "no"': 'no',
    'match 1 with 0 -> 0': 'no case',
    'not = not': 'Invalid_argument "compare: functional value"',
  };
  for (const [expression, message] of Object.entries(failures)) {
    const failed = run('', `tick 3; ${expression}`);
    assert.equal([failed.outcome, failed.peak], ['failed', '3']);
    assert.match(failed.diagnostic.message, message);
  }
});

test('only the definitions that are needed are evaluated, at no charge', () => {
  const source = 'let broken = failwith "start"\nlet table = tick 5; [1; 2]\nlet f x = tick 1; x :: table';
  const result = run(source, 'f 0', budget('1'));
  assert.equal([result.value, costOf(result)], ['[0; 1; 2]', 'peak 1, net 1']);
  assert.match(run(source, 'broken + 1').diagnostic.message, 'start');
});

test('closures keep what they captured', () => {
  checkValues('let rec adders n = if n = 0 then [] else (let k = n * 10 in fun x -> x + k) :: adders (n - 1)', {
    'List.map (fun f -> f 1) (adders 3)': '[31; 21; 11]',
    'let f = (if true then let a = 1 in fun () -> a else fun () -> 0) in let b = 2 in (f (), b)': '(1, 2)',
    'let rec even n = n = 0 || odd (n - 1) and odd n = n <> 0 && even (n - 1) in even 10': 'true',
  });
});

test('operators are those of OCaml, on unbounded integers', () => {
  for (const name of OPERATORS.keys()) assert.type(primitive(name), 'function');
  checkValues('type t = A of int | B | C', {
    '(-7 / 2, -7 mod 2, 7 mod -2, 1 lsl 70, -8 asr 1, -1 lsr 62)': '(-3, -1, 1, 1180591620717411303424, -4, 1)',
    '(C < A 0, B < C, [1] < [1; 0], (1, "b") > (1, "a"), compare (Some 2) None)': '(true, true, true, true, 1)',
    '(0. /. 0. = 0. /. 0., compare (0. /. 0.) 1., B == B, A 1 == A 1)': '(false, -1, true, false)',
    '(0.1 +. 0.2, 1e22, -0x1.8p1, string_of_float (1. /. 3.))': '(0.30000000000000004, 1e+22, -3., "0.333333333333")',
  });
});

test('values are written as OCaml writes them', () => {
  checkValues('type t = L | N of t * int * t\ntype r = { a : int; b : t }', {
    'Some { b = L; a = -1 }': 'Some { a = -1; b = L }',
    '[Some (Some (-1)); None]': '[Some (Some (-1)); None]',
    'Some (N (L, -1, L), [[]], ())': 'Some (N (L, -1, L), [[]], ())',
    '("a\\"\\n\\027", \'\\\'\', fun x -> x + 1)': '("a\\"\\n\\027", \'\\\'\', <fun>)',
  });
});

test('recursion, comparison and printing go a million deep', () => {
  const source = 'type n = Z | S of n\nlet rec make k = if k = 0 then Z else (tick 1; S (make (k - 1)))';
  const { value, peak } = run(source, 'let n = make 1000000 in (n = n, n)');
  assert.equal([value.slice(0, 12), value.length, peak], ['(true, S (S ', 4_000_007, '1000000']);
});

test('long bodies and list literals run', () => {
  assert.is(run(`let f () = ${'tick 1; '.repeat(10_000)} 0`, 'f ()').peak, '10000');
  assert.is(run(`let xs = [${'1; '.repeat(10_000)}]`, 'List.length xs').value, '10000');
});

test('fuel ends a loop, also one whose numbers explode', () => {
  const machine = Machine.of(elaborate('let rec spin n = spin n\nlet rec square n = square (n * n)', { file: 'a.ml' }));
  for (const name of ['spin', 'square']) {
    assert.is(machine.call(name, [3n], { fuel: 10_000 }).message, 'past the limit of 10000 steps in a run');
  }
});

test('a trace shows each call with its arguments, and each tick', () => {
  const lines = [];
  const source = 'let rec add a b =\n  if a = 0 then b else (tick 0.5; 1 + add (a - 1) b)';
  run(source, 'add 1 (-2)', { onTrace: (line) => lines.push(line) });
  assert.equal(lines, ['          add 1 (-2)', '2:25      tick 1/2  (net 1/2, peak 1/2)', '2:39        add 0 (-2)']);
});

test.run();
