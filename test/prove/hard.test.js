// Textbook results: those in hard/ need no help, and those in guided/ a few proof steps or none.
import { basename } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { corpusFiles } from '../support/paths.js';
import { messagesOf, proveFile } from './support.js';

for (const path of corpusFiles('hard', 'guided')) {
  test(`${basename(path)} is proved with no solver`, async () => {
    const result = await proveFile(path);
    assert.is(result.outcome, 'proved', messagesOf(result));
  });
}

test.run();
