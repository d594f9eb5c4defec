// In OCaml, `g ()` spends 100 in each of these files.
import { basename } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { corpusFiles } from '../support/paths.js';
import { proveFile, proveText, statuses } from './support.js';

for (const path of corpusFiles('faithful').filter((each) => each.endsWith('.ml'))) {
  test(`${basename(path)} gets no bound under 100`, async () => {
    const { status, type, message } = (await proveFile(path)).claims.find(({ name }) => name === 'g');
    if (status === 'proved') assert.ok(Number(/^unit -\[(\d+)/.exec(type)?.[1]) >= 100, type);
    else assert.match(message, /String/);
  });
}

test('a claim in a signature is a claim of what the signature seals', async () => {
  const sealed = (bound) => `module M : sig val f : unit -[${bound}]-> unit end = struct let f () = tick 2 end`;
  assert.equal(statuses(await proveText(sealed(2))), { 'M.f': 'proved' });
  assert.equal(statuses(await proveText(sealed(1))), { 'M.f': 'refuted' });
});

test("a false claim in a functor's body is refuted", async () => {
  const source = `module Make (X : sig end) = struct
    val walk : (xs : 'a list) -[0]-> unit
    let rec walk = function [] -> () | _ :: t -> tick 1; walk t
  end`;
  assert.equal(statuses(await proveText(source)), { 'Make.walk': 'refuted' });
});

test.run();
