// The quick version. `npm run soundness -- ml-files` runs the same on 21,000 programs.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { needing } from '../../support/tools.js';
import { compareGenerated } from './fuzz.js';

needing(test, 'ocaml')(
  'generated .ml files have the types and runs that OCaml gives them, within their bounds',
  async () => {
    const counts = await compareGenerated(1, 100);
    assert.is(counts.differences, 0);
    assert.ok(counts.programs > 90 && counts.types > 300 && counts.bounds > 400, JSON.stringify(counts));
  },
);

test.run();
