// These certificates were written by the first release, whose front end read some OCaml otherwise.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { compareWithSource } from '../../src/prove/certificate/compare.js';
import { ROOT } from '../support/paths.js';

/** Compares a frozen certificate with the source that it holds, after `edit`. */
function compared(path, file, edit = (text) => text) {
  const { status, certificate } = verifyCertificate(readFileSync(join(ROOT, 'test', 'format', path), 'utf8'));
  assert.is(status, 'valid');
  return compareWithSource(certificate, edit(certificate.sources[0].text), { file });
}

for (const name of readdirSync(join(ROOT, 'test', 'format', 'version-1'))) {
  test(`${name} is still about its source`, async () => {
    assert.is((await compared(`version-1/${name}`, 'a.amor')).difference, undefined);
  });
}

test("claims that hold in OCaml's order too are accepted, with a note on the old order", async () => {
  const { difference, note } = await compared('earlier-reading/reordered.cert.json', 'a.ml');
  assert.is(difference, undefined);
  assert.match(note, 'old evaluation order');
});

test('an edited source is refused, even if the claims hold of it', async () => {
  const edit = (text) => text.replace('1 + walk', '2 + walk');
  const { difference } = await compared('earlier-reading/reordered.cert.json', 'a.ml', edit);
  assert.is(difference, 'the definition of `walk` has changed');
});

test('a claim that holds only from left to right is refused, and the order is blamed', async () => {
  const { difference } = await compared('earlier-reading/evaluation_order.cert.json', 'a.ml');
  assert.match(difference, /old evaluation order.*the claim of `g` is not proved/);
});

test('a certificate about the wrong program is refused', async () => {
  const { difference } = await compared('earlier-reading/or_pattern_with_guard.cert.json', 'a.ml');
  assert.match(difference, /read the source otherwise.*the claim of `f` is not proved/);
});

test("a functor's body, which that release passed over, is named as left out", async () => {
  const { leftOut } = await compared('earlier-reading/functor_body.cert.json', 'a.ml');
  assert.equal(leftOut, ['Make.mem', 'Make.add']);
});

for (const [name, what] of [
  ['own_ref_type', "has types of the user's that are named like cells"],
  ['unused_state_types', 'declares mutable fields, arrays and references, which that release passed over'],
  ['exception_values', 'passes exceptions around, which were strings'],
]) {
  test(`the claims of a file that ${what} are proved again, of the same source alone`, async () => {
    const path = `earlier-reading/${name}.cert.json`;
    const { difference, note } = await compared(path, 'a.ml');
    assert.is(difference, undefined);
    assert.match(note, 'its claims were proved again');
    const edited = await compared(path, 'a.ml', (text) => text.replace('tick 1', 'tick 0'));
    assert.match(edited.difference, /^(it says nothing of|the definition of|`\w+` is not in the source)/);
  });
}

test.run();
