// The quick version. `npm run soundness -- senses` runs the same on 20,000 programs.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { needing } from '../../../support/tools.js';
import { compareSenses } from './fuzz.js';

needing(test, 'ocaml')('generated programs keep to their lower, exact and expected bounds in OCaml', async () => {
  const counts = await compareSenses(1, 40);
  assert.is(counts.differences, 0);
  const { lower, exact, expected } = counts;
  assert.ok(lower >= 5 && exact >= 2 && expected >= 5 && counts['false claims'] >= 3, JSON.stringify(counts));
});

test.run();
