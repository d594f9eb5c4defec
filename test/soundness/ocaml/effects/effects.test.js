// The quick version. `npm run soundness -- effects` runs the same on 50,000 programs.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { needing } from '../../../support/tools.js';
import { compareEffects } from './fuzz.js';

needing(test, 'ocaml')('generated programs with effects run as in OCaml, within their bounds', async () => {
  const counts = await compareEffects(1, 40);
  assert.is(counts.differences, 0);
  assert.ok(counts['cached runs'] > 150 && counts.proved >= 10 && counts.bounds >= 50, JSON.stringify(counts));
});

test.run();
