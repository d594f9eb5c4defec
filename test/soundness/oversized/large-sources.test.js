// `npm run oversized` runs these at full size through the built commands, against a clock and a heap limit.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { prove } from '../../../src/prove/prove.js';
import { HOSTILE, LARGE } from './large-sources.js';

const options = { file: 'large.amor', solver: false };

for (const name of ['10,000 statements in a body', 'a list literal of 10,000 elements', '200 nested brackets']) {
  test(`${name} can be proved and verified`, async () => {
    assert.is((await prove(LARGE[name](), options)).outcome, 'proved');
  });
}

const REFUSED = {
  '100,000 nested brackets': '256 nested brackets',
  '200,000 statements in a body': '150000 expressions in one definition',
  'a number of 100,000 digits': '1000 digits in a number',
  'a bound of degree 1,000': '32 factors in a product',
  'a power of a sum of many terms': '20000 terms in a polynomial',
};

for (const [name, limit] of Object.entries(REFUSED)) {
  test(`${name} is refused, with the name of the limit`, async () => {
    const { outcome, diagnostics } = await prove(HOSTILE[name](), options);
    assert.is(outcome, 'malformed');
    assert.match(diagnostics[0].message, `past the limit of ${limit}`);
  });
}

test('a constant, a type or a power that explodes is not expanded', async () => {
  for (const name of ['a constant that is squared 40 times', 'a type that doubles 60 times', 'a tower of powers']) {
    assert.is((await prove(HOSTILE[name](), options)).outcome, 'proved', name);
  }
});

test.run();
