import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { elaborate } from '../../src/elaborate/elaborate.js';
import { Rational } from '../../src/kernel/terms/rational.js';
import { STYLES, SystematicChoices } from '../../src/run/inputs/choices.js';
import { ValueMaker } from '../../src/run/inputs/generate.js';
import { sampleValues } from '../../src/run/inputs/samples.js';
import { showValue } from '../../src/run/show.js';
import { TermEvaluator } from '../../src/run/terms/evaluate.js';
import { Interval } from '../../src/run/terms/interval.js';

const PREAMBLE = `type tree = Leaf | Node of tree * tree
type rose = Rose of rose list
type 'a nest = Flat of 'a | Deep of ('a * 'a) nest
measure nodes (t : tree) = match t with Leaf -> 0 | Node (l, r) -> 1 + nodes l + nodes r\n`;

const lemmaOf = (text) => elaborate(`${PREAMBLE}lemma l ${text}`, { file: 'a.amor' }).declarations.at(-1).lemma;
const sortOf = (type) => lemmaOf(`(x : ${type}) : true`).variables[0].sort;

function truthAt(text, ...values) {
  const { variables, fact } = lemmaOf(text);
  return new TermEvaluator().holds(fact, new Map(values.map((value, index) => [variables[index], value])));
}

test('facts are evaluated exactly', () => {
  assert.is(truthAt('(n : int) : n / 3 + n / 6 = 1 / 2 && 2 ^ (n - 5) = 1 && clog2 (n + 4) = 3', 1n), true);
  assert.is(truthAt('(n : int) : n mod 2 = 1', -1n), false);
  assert.is(truthAt('(n : int) : total (fun x -> max x n) [1; 5] = 8', 3n), true);
  assert.is(truthAt('(t : tree) : nodes t = 9', ...sampleValues([sortOf('tree')], 9, 18)), true);
});

test('there is no answer where the logic gives none', () => {
  assert.is(truthAt('(n : int) : 5 mod n = 0', 0n), undefined);
  assert.is(truthAt('(n : int) (m : int) : n < m', 0n), undefined);
  assert.is(truthAt('(n : int) (m : int) : n < m || n = 0', 0n), true);
  assert.is(truthAt('(n : int) : 2 * log2 n >= log2 (n * n)', 3n), undefined);
  assert.is(truthAt('(n : int) : log2 n > 1.5849625 && log2 n < 1.5849626', 3n), true);
});

test('the interval of a logarithm holds it, and is narrow', () => {
  for (let n = 1n; n < 2000n; n += 7n) {
    const { low, high } = new Interval(Rational.of(n, 3n)).log2();
    const [below, above] = [low, high].map((end) => new Interval(end).toNumber());
    const real = Math.max(0, Math.log2(Number(n) / 3));
    assert.ok(below <= real + 1e-14 && real - 1e-14 <= above && above - below < 1e-11, `${n}`);
  }
});

test('samples have the size asked for, in the regular shapes too', () => {
  const shapes = (type, size) =>
    Array.from({ length: STYLES }, (_, seed) => showValue(sampleValues([sortOf(type)], size, seed)[0]));
  for (const list of ['[1; 2; 3]', '[3; 2; 1]', '[1; 1; 1]']) assert.ok(shapes('int list', 3).includes(list), list);
  assert.equal(
    new Set(shapes('tree', 2)),
    new Set(['Node (Leaf, Node (Leaf, Leaf))', 'Node (Node (Leaf, Leaf), Leaf)']),
  );
  assert.is(shapes('rose', 0)[0], 'Rose []');
  assert.is(shapes('bool nest', 1)[2], 'Deep (Flat (false, false))');
  assert.is(sampleValues([sortOf('(int -> int) list')], 1, 0), undefined);
});

test('systematic choices reach every small value, and end on a finite type', () => {
  const valuesOf = (type, trials) => {
    const [sort, maker, choices] = [sortOf(type), new ValueMaker(), new SystematicChoices()];
    const seen = [];
    do seen.push(showValue(maker.make(sort, undefined, choices)));
    while (seen.length < trials && choices.advance());
    return [...new Set(seen)];
  };
  assert.is(valuesOf('bool option * bool', Number.POSITIVE_INFINITY).length, 6);
  assert.equal(valuesOf('int list', 8), ['[]', '[0]', '[1]', '[-1]', '[0; 0]']);
  assert.is(valuesOf('tree', 100).filter((tree) => tree.split('Node').length === 5).length, 14);
});

test.run();
