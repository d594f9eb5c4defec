// The quick version. `npm run soundness -- cycles` tries 200 programs.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { needing } from '../../../support/tools.js';
import { compareCycles } from './fuzz.js';

needing(test, 'ocaml')('generated walks over cyclic constants keep to their bounds in OCaml', async () => {
  const counts = await compareCycles(0, 10);
  assert.is(counts.differences, 0);
  assert.ok(counts.proved >= 3 && counts.unsupported >= 2, JSON.stringify(counts));
});

test.run();
