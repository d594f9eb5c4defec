// These certificates were written by earlier releases, whose front ends read some OCaml otherwise.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { compareWithSource } from '../../src/prove/certificate/compare.js';
import { ROOT } from '../support/paths.js';

/** Compares a frozen certificate with the source that it holds, after `edit`. */
function compared(path, file, edit = (text) => text, options = {}) {
  const { status, certificate } = verifyCertificate(readFileSync(join(ROOT, 'test', 'format', path), 'utf8'));
  assert.ok(status === 'valid' || status === 'conditional');
  return compareWithSource(certificate, edit(certificate.sources[0].text), { file, ...options });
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

for (const [name, what, from, to] of [
  ['own_ref_type', "types of the user's that are named like cells", 'tick 1', 'tick 2'],
  ['cell_types', 'references, arrays and containers, which were opaque', 'Row of int', 'Row of bool'],
  ['mutable_fields', 'records with mutable fields, a measure of them and an assumption', '-[2]-> unit', '-[1]-> unit'],
  ['only_beside_handler', 'a raise, in a file whose handler was left out', 'Missing k', 'Missing 0'],
]) {
  test(`claims about ${what} are proved again, of the same source alone`, async () => {
    const path = `earlier-reading/${name}.cert.json`;
    const { difference, note } = await compared(path, 'a.ml');
    assert.is(difference, undefined);
    assert.match(note, 'by an earlier amor, which read the source otherwise; its claims were proved again');
    const edited = await compared(path, 'a.ml', (text) => text.replace(from, to));
    assert.match(edited.difference, /^(it says nothing of|the definition of|the source lacks|.* is not in the source)/);
  });
}

test('what was left out then is still named, and may be asked for', async () => {
  const path = 'earlier-reading/only_beside_handler.cert.json';
  assert.equal((await compared(path, 'a.ml')).leftOut, ['count', 'mem', 'sum']);
  const { difference } = await compared(path, 'a.ml', undefined, { stated: true });
  assert.is(difference, 'it says nothing of `count`, since it was made for `find` alone');
});

test('an assumption that differs from the one in the source is refused, though the source is the same', async () => {
  const { certificate } = verifyCertificate(
    readFileSync(join(ROOT, 'test/format/earlier-reading/mutable_fields.cert.json'), 'utf8'),
  );
  const text = certificate.sources[0].text.replace('-[2]-> unit', '-[1]-> unit');
  certificate.sources[0].text = text;
  assert.match(
    (await compareWithSource(certificate, text, { file: 'a.ml' })).difference,
    'what is assumed has changed',
  );
});

test.run();
