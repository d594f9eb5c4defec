import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { axiom } from '../../../src/kernel/logic/axioms.js';
import { log2Bounds } from '../../../src/kernel/logic/logarithm.js';
import { constant } from '../../../src/kernel/terms/arithmetic.js';
import { Rational } from '../../../src/kernel/terms/rational.js';
import { verifyCertificate } from '../../../src/kernel/verify.js';
import { certificate, inFormat2, lemmas, measures } from '../dsl/declarations.js';
import * as t from '../dsl/nodes.js';
import { cannotRead, refuses } from '../dsl/verdicts.js';

const n = t.variable('n');
const citing = (name, ...terms) => [
  lemmas({ variables: [n], fact: t.atLeast(n, 0), witnesses: [{ open: [['axiom', name, terms.map(t.term)]] }] }),
];
const scaledBounds = (c) => log2Bounds(c).map((bound) => bound.times(Rational.of(2n ** 32n)).numerator);

test('only a constant from 1 on has bounds on its logarithm', () => {
  for (const c of [n, '99/100', 0, -3]) {
    refuses(inFormat2(citing('log2Constant', c)), 'only the logarithm of a constant, at least 1, has bounds');
  }
});

test('the bounds hold on both sides of a power of 2, however near', () => {
  const far = 2n ** 200n;
  for (const k of [1n, 2n, 64n, 1000n]) {
    const [exact, near] = [k << 32n, (offset) => scaledBounds(Rational.of((far << k) + offset, far))];
    assert.equal(near(0n), [exact, exact + 1n]);
    assert.equal(near(1n), [exact, exact + 1n]);
    assert.equal(near(-1n), [exact - 1n, exact]);
  }
  assert.equal(scaledBounds(Rational.one), [0n, 1n]);
});

test('the bounds hold on both sides of the square root of 2, nearer than the rounding', () => {
  let [p, q] = [1n, 1n];
  for (let i = 0; i < 120; i++) {
    [p, q] = [p + 2n * q, p + q];
    const [low, high] = scaledBounds(Rational.of(p, q));
    assert.ok(p * p > 2n * q * q ? high > 2n ** 31n : low < 2n ** 31n, `${p}/${q}`);
    assert.ok(high - low <= 2n);
  }
});

test('the bounds agree with floating point', () => {
  for (let p = 7; p < 3000; p += 3) {
    const [low, high] = scaledBounds(Rational.of(BigInt(p), 7n)).map(Number);
    const value = Math.log2(p / 7) * 2 ** 32;
    assert.ok(low <= value && value <= high && high - low === 1, `${p}/7`);
  }
});

/** The value of a term with no variable, in floating point. Comparisons allow for its rounding. */
function approximate({ kind, terms, numbers }) {
  const parts = terms.map(approximate);
  const [first] = parts;
  const [start, ...factors] = numbers.map(({ numerator, denominator }) => Number(numerator) / Number(denominator));
  return {
    sum: () => parts.reduce((total, part, i) => total + part * factors[i], start),
    times: () => parts.reduce((a, b) => a * b),
    log2: () => Math.log2(Math.max(first, 1)),
    sqrt: () => Math.sqrt(Math.max(first, 0)),
    and: () => parts.every(Boolean),
    or: () => parts.some(Boolean),
    not: () => !first,
    zero: () => Math.abs(first) < 1e-12,
    nonnegative: () => first > -1e-12,
    positive: () => first > 1e-12,
  }[kind]();
}

const numbers = (text) => text.split(' ').map((one) => constant(Rational.parse(one)));
const AROUND_ONE = numbers('-3 0 1/2 99/100 1 101/100 2 3');
const WEIGHTS = numbers('-1 0 1/3 2');
const BOUNDARIES = {
  log2Product: [AROUND_ONE, AROUND_ONE],
  log2OfPower: [numbers('1 101/100 2 3'), numbers('-2 -1 0 1 2 7')],
  log2Strict: [AROUND_ONE, AROUND_ONE],
  log2Constant: [numbers('1 101/100 2 3 10')],
  sqrt: [AROUND_ONE],
  log2Mean: [WEIGHTS, WEIGHTS, numbers('0 1 3'), numbers('0 1 3'), numbers('0 1 3/2 2 3')],
};

for (const [name, choices] of Object.entries(BOUNDARIES)) {
  test(`${name} is true on each side of its premises`, () => {
    const lists = choices.reduce((heads, next) => heads.flatMap((head) => next.map((one) => [...head, one])), [[]]);
    for (const terms of lists) assert.ok(approximate(axiom(name, terms)), `${terms.map(approximate)}`);
  });

  test(`format 1 lacks ${name}`, () => {
    cannotRead(citing(name, ...choices.map(() => 2)), `but the axiom ${name} needs version 2`);
  });
}

const root = t.node('sqrt', { terms: [n] });

test('format 1 lacks the square root', () => {
  cannotRead(certificate([], [root]), 'but a square root needs version 2');
});

test('the square root of what is no number is refused', () => {
  refuses(inFormat2([], [t.node('sqrt', { terms: [t.term(true)] })]), 'sort');
});

test('a measure named sqrt cannot pass for the square root', () => {
  const own = measures({ name: 'sqrt', parameters: [n], result: t.int, body: n });
  const stated = lemmas({ variables: [n], fact: t.atLeast(root, t.call('sqrt', [], n)), witnesses: [{ open: [] }] });
  assert.match(verifyCertificate(inFormat2([own, stated])).statement, ': sqrt n <= (* not the measure *) sqrt n');
});

test.run();
