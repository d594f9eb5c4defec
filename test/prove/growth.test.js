import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Rational } from '../../src/kernel/terms/rational.js';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { prove } from '../../src/prove/prove.js';
import { Interval } from '../../src/run/terms/interval.js';
import { conditionsOf } from '../smt/corpus.js';
import { answersOf } from '../smt/support.js';
import { needing } from '../support/tools.js';

const trial = (bound) => `
val trial : (n : nat) -> (i : nat) -[max 0 (sqrt n - i + 1)]-> unit
let rec trial n i = if i * i <= n then (tick 1; trial n (i + 1))
val all : (n : nat) -[${bound}]-> unit
let all n = trial n 0`;
const twice = (base) => `
val grow : (n : nat) -[2 * ${base} ^ n - 1]-> unit
let rec grow n = tick 1; if n > 1 then (grow (n - 2); grow (n - 2))`;
const shrink = (factor) => `
val shrink : (n : nat) -[${factor} * log2 n + 1]-> unit
let rec shrink n = tick 1; if n >= 2 then shrink (3 * n / 4)`;
const LAME = `
val gcd : (a : nat) -> (b : nat | b <= a) -[if b = 0 then 0 else 1.0423 * log2 a + 0.3982 * log2 b + 1]-> int
let rec gcd a b = if b = 0 then a else (tick 1; gcd b (a mod b))`;
const LAWS = `
lemma four (n : nat) : 4 ^ n = 2 ^ (2 * n)
lemma harmonic (n : nat) (i : int | i >= 2) : quot n i <= n * (log2 i - log2 (i - 1))`;
const SOURCES = [trial('sqrt n + 1'), twice(1.5), shrink(2.41), LAME, LAWS];

const proved = (text) => prove(text, { file: 'test.amor', solver: false });

async function verified(text) {
  const { certificate, claims } = await proved(text);
  assert.equal([...new Set(claims.map(({ status }) => status))], ['proved'], text);
  const verdict = verifyCertificate(certificate);
  assert.is(verdict.status, 'valid');
  return { ...verdict, version: JSON.parse(certificate).version };
}

test('roots, fractions as bases, and every base of logarithms are proved, in format 2', async () => {
  for (const text of SOURCES) assert.is((await verified(text)).version, 2);
});

test('a bound that is too low is refuted by a run', async () => {
  for (const text of [trial('sqrt n + 0.999'), twice(1.2), shrink(1)]) {
    assert.is((await proved(text)).claims.at(-1).status, 'refuted', text);
  }
});

test('rounding refutes no bound that is met exactly', async () => {
  const text = 'val f : (n : nat) -[sqrt (sqrt (n + 2)) ^ 4 - n + log2 (sqrt 2) - 0.5]-> unit\nlet f n = tick 2';
  assert.is.not((await proved(text)).claims[0].status, 'refuted');
});

test('the interval of a root holds it, and is exact for a square', () => {
  for (const text of ['1/1000', '2', '9/4', '99', `${10n ** 40n + 1n}`]) {
    const number = Rational.parse(text);
    const { low, high } = new Interval(number).sqrt();
    assert.ok(low.times(low).compare(number) <= 0 && number.compare(high.times(high)) <= 0, text);
    assert.is(low.equals(high), text === '9/4');
  }
});

test("a user's own sqrt keeps its meaning, and its format", async () => {
  for (const text of [
    'measure sqrt (xs : int list) = 0 - length xs\nlemma own (xs : int list) : sqrt xs + length xs = 0',
    'measure at sqrt (n : int) = sqrt n\nlemma own (n : int) : at (fun x -> x + 1) n = n + 1',
    'val f : (sqrt : nat) -[sqrt]-> unit\nlet rec f n = if n > 0 then (tick 1; f (n - 1))',
    'val f : forall (sqrt : int -> cost). ((x : int) -[sqrt x]-> unit) -> (n : int) -[sqrt n]-> unit\nlet f g n = g n',
  ]) {
    assert.is((await verified(text)).version, 1, text);
  }
});

test('a measure named sqrt may follow a use of the square root', async () => {
  await verified(
    'lemma root (n : nat) : sqrt n >= 0\nmeasure sqrt (n : int) = 0 - n\nlemma own (n : nat) : sqrt n <= 0',
  );
});

for (const solver of ['z3', 'cvc5']) {
  needing(test, solver)(`${solver} finds each of their side conditions unsat`, async () => {
    for (const text of SOURCES) {
      const scripts = (await conditionsOf(text)).map((file) => file.text);
      assert.equal(
        answersOf(solver, scripts),
        scripts.map(() => 'unsat'),
        text,
      );
    }
  });
}

test.run();
