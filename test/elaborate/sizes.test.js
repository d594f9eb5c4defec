import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { elaborate } from '../../src/elaborate/elaborate.js';
import { runSource } from '../../src/run/source.js';
import { definitionsOf, errorOf } from './support.js';

const repeat = (count, part, separator = ' ') => Array.from({ length: count }, (_, i) => part(i)).join(separator);
const valueOfCall = (text, call, metric) => runSource(text, call, { file: 'a.amor', metric }).value;

test('long sequences need no deep stack', () => {
  const n = 10_000;
  const cases = [
    [`let f x = ${repeat(n, () => 'tick 1; let Some x = Some (x + 1) in')} x`, '10000'],
    [`let f x = ${repeat(n, () => '(x + 1)', ' + ')}`, '10000'],
    [`let f x = ${repeat(n, () => 'x = 0', ' && ')}`, 'true'],
    [`let f x = List.length [${repeat(n, (i) => `x + ${i}`, '; ')}]`, '10000'],
    [`let f x = List.length (${repeat(n, () => '[x]', ' @ ')})`, '10000'],
    [`let f x = ${repeat(n, (i) => `if x + ${n} = ${i} then ${i} else`)} 7`, '7'],
    [`let f x = match x + ${n - 1} with ${repeat(n, (i) => `| ${i} -> ${i + 1}`)} | _ -> 0`, '10000'],
  ];
  for (const [text, value] of cases) assert.is(valueOfCall(text, 'f 0', 'stack'), value, text.slice(0, 60));
});

test('200 nested brackets are read', () => {
  assert.is(valueOfCall(`let f x = ${'(1 + '.repeat(200)}x${')'.repeat(200)}`, 'f 0'), '200');
});

test('thousands of definitions are read, even under one name', () => {
  const program = elaborate(`let f x = x ${repeat(2000, () => 'let f x = f (f x)')}`, { file: 'a.amor' });
  assert.is(definitionsOf(program).at(-1).name, "f'2001");
});

test('a type with shared parts is not expanded', () => {
  const doubled = (name) => repeat(100, () => `let ${name} = (${name}, ${name}) in`);
  const program = elaborate(`let f a b = ${doubled('a')} ${doubled('b')} a = b`, { file: 'a.amor' });
  assert.is(definitionsOf(program).length, 1);
});

test('what grows exponentially is refused at a limit that is named', () => {
  const flags = repeat(24, () => '(true | false)', ', ');
  const nested = `type t = A | B | C let f x = ${repeat(30, () => 'match x with A -> 0 | _ ->')} 1`;
  const cases = [
    [`let f = function (${flags}) -> 0`, /steps to compile one match/],
    [nested, /expressions copied/],
    [`let f x = (x, x) ${repeat(30, () => 'let f x = f (f x)')}`, /levels in a term or type/],
    [
      `measure m ${repeat(20, (i) => `(x${i} : int list)`)} = ${repeat(20, (i) => `(match x${i} with [] -> 0 | _ -> 1)`, ' + ')}`,
      /cases in a measure/,
    ],
    ['val f : (n : int) -[n ^ 1000000000]-> int let f n = n', /factors in a product/],
  ];
  for (const [text, limit] of cases) {
    const { code, message } = errorOf(text);
    assert.is(code, 'limit');
    assert.match(message, limit);
  }
});

test.run();
