// Each limit is lowered here, so that the tests are small. `npm run oversized` meets the real ones.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { LIMITS } from '../../src/kernel/limits.js';
import { certificate, datatype, define, given } from './dsl/declarations.js';
import * as e from './dsl/expressions.js';
import * as t from './dsl/nodes.js';
import { TInt, TLet, TRelax } from './dsl/steps.js';
import { accepts, cannotRead, refuses } from './dsl/verdicts.js';
import { OVERSIZED } from './oversized.js';

const { int } = t;
const n = t.variable('n');
const withUnused = (node) => certificate([], [node]);

function withLimit(name, value, task) {
  const usual = LIMITS[name];
  LIMITS[name] = value;
  try {
    task();
  } finally {
    LIMITS[name] = usual;
  }
}

const variables = (count) => t.repeat(count, (i) => t.variable(`x${i}`));
const nested = (count) => t.iterate(count, t.variable('nested'), (term) => t.abs(term));
const relaxed = (count) => [
  define(
    'it',
    int,
    0,
    t.iterate(count - 1, TInt(), (premise) => TRelax(premise)),
  ),
];
const doubled = (count) => [
  given(
    'it',
    t.iterate(count, int, (type) => t.product(type, type)),
  ),
];

/** A limit, a lower value for it, an input within that, and one past it. */
const CASES = [
  ['characters in a certificate', 200, certificate([]), certificate([]).padEnd(201)],
  ['values in a certificate', 20, certificate([]), withUnused(t.plus(n, n))],
  ['different orders of keys', 10, certificate([]), withUnused(n)],
  ['levels of JSON nesting', 3, certificate([]), withUnused(n)],
  ['levels in a term or type', 3, withUnused(nested(2)), withUnused(nested(3))],
  ['levels in a derivation', 5, relaxed(5), relaxed(6)],
  ['factors in a product', 3, withUnused(t.times(n, n, n)), withUnused(t.times(n, n, n, n))],
  ['terms in a polynomial', 3, withUnused(t.plus(...variables(3))), withUnused(t.plus(...variables(4)))],
  ['terms in a printed statement', 100, doubled(5), doubled(6)],
  ['units of work', 5000, relaxed(2), relaxed(200)],
];

for (const [name, value, within, past] of CASES) {
  test(`the limit on ${name} lets through what is within it, and is named past it`, () => {
    withLimit(name, value, () => {
      accepts(within);
      cannotRead(past, `past the limit of ${value} ${name}`);
    });
  });
}

test('a number has at most 4096 bits, whether it is written or worked out', () => {
  const reason = 'past the limit of 4096 bits in a number';
  accepts(withUnused(t.number(2n ** 4096n - 1n)));
  for (const text of [2n ** 4096n, -(2n ** 4096n), `1/${2n ** 4096n}`, `${'0'.repeat(2000)}1`]) {
    cannotRead(withUnused(t.number(text)), reason);
  }
  cannotRead(withUnused(t.iterate(13, t.number(2), (x) => t.times(x, x))), reason);
});

test('a power too large to write down stays a power', () => {
  const { statement } = accepts([given('f', t.costing(t.power(2, t.power(2, 64))))]);
  assert.match(statement, '-[2 ^ 18446744073709551616]->');
});

test('a derivation may be far deeper than the call stack', () => {
  const body = t.iterate(10_000, 0, (rest) => e.letIn('_', 0, rest));
  const proof = t.iterate(10_000, TInt(), (rest) => TLet(TInt(), rest));
  assert.is(accepts([define('it', int, body, proof)]).steps, 20_001);
});

test('what would overflow the call stack is refused', () => {
  const wrappers = t.repeat(6000, (i) => {
    return datatype(`w${i}`, [t.alpha], { [`W${i}`]: [i === 0 ? t.alpha : t.data(`w${i - 1}`, t.alpha)] });
  });
  const knot = datatype('knot', [], { Knot: [t.data('w5999', t.data('knot'))] });
  cannotRead([...wrappers, knot], 'past the limit of the call stack');
});

test('a refusal shows only the start of a term that is shared into a huge one', () => {
  const huge = t.iterate(200, int, (type) => t.product(type, type));
  refuses([define('it', huge, 0, TInt())], '…');
});

for (const [name, make] of Object.entries(OVERSIZED)) {
  test(`${name} is stopped by a limit`, () => {
    withLimit('units of work', 200_000, () => cannotRead(make(0.01), 'past the limit of'));
  });
}

test.run();
