// The quick version. `npm run soundness -- sorts` tries 50 programs.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { needing } from '../../../support/tools.js';
import { compareSorts } from './fuzz.js';

needing(test, 'ocaml')('generated sorts keep to their bounds in OCaml, and claims that a run breaks fail', async () => {
  assert.equal(await compareSorts(4, 2), { programs: 2, unsupported: 0, 'false claims': 1, proved: 1, differences: 0 });
});

test.run();
