import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verify } from '../../../src/library/verify.js';
import { typesOf } from '../../infer/support.js';
import { proveText } from '../../prove/support.js';
import { execute } from '../../support/cli.js';
import { temporaryFolder } from '../../support/folders.js';
import { needing } from '../../support/tools.js';

const withOcaml = needing(test, 'ocaml');
const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
const claimedIn = (text) => [...text.matchAll(/\bval (\w+) : /g)].map(([, name]) => name);

async function statusesOf(text) {
  const { claims, certificate } = await proveText(text, { file: 'a.ml', stated: true });
  return {
    certificate,
    statuses: claimedIn(text).map((name) => [name, claims.find((each) => each.name === name).status]),
  };
}

function printedByOcaml(text) {
  const { stdout, stderr } = execute('ocaml', ['-w', '-a', 'a.ml'], { cwd: temporaryFolder({ 'a.ml': text }) });
  assert.is(stderr, '');
  return stdout.trim().split('\n');
}

test('sizes and potentials go through the containers', async () => {
  const { statuses, certificate } = await statusesOf(read('true-claims.ml'));
  assert.equal(
    statuses.filter(([, status]) => status !== 'proved'),
    [],
  );
  assert.is((await verify(certificate, {})).status, 'valid');
});

test("no claim is proved that OCaml's containers break", async () => {
  const { statuses } = await statusesOf(read('false-claims.ml'));
  assert.equal(
    statuses.filter(([, status]) => status !== 'refuted' && status !== 'unknown'),
    [],
  );
});

withOcaml('OCaml does break each of those claims', () => {
  const text = read('false-claims.ml');
  const claims = [...text.matchAll(/\bval (\w+) : unit -\[(\d+)\]/g)];
  const counting = text.replace('let tick _ = ()', 'let spent = ref 0 let tick n = spent := !spent + n');
  const runs = claims.map(
    ([, name, bound]) => `let () = spent := 0; ${name} (); if !spent > ${bound} then print_endline "${name}"\n`,
  );
  assert.equal(printedByOcaml(counting + runs.join('')), claimedIn(text));
});

withOcaml("OCaml's sorts of arrays stay within their bounds, whatever the comparison answers", async () => {
  const source = ['stable_sort', 'sort'].map((name) => `let ${name} a = Array.${name} (fun _ _ -> tick 1; 0) a\n`);
  const types = typesOf(await proveText(source.join('')));
  assert.match(types.stable_sort, '-[Array.length a * clog2 (Array.length a) + Array.length a]->');
  assert.match(types.sort, '-[2 * Array.length a * clog2 (Array.length a) + 2 * Array.length a]->');
  const adversary = `let rec clog2 n = if n <= 1 then 0 else 1 + clog2 ((n + 1) / 2)
let within factor sort =
  let answers = [compare; Fun.flip compare; (fun _ _ -> 1); (fun _ _ -> -1); (fun _ _ -> Random.int 3 - 1)] in
  List.init 300 Fun.id @ [1024; 29524; 65536] |> List.for_all (fun n ->
    answers |> List.for_all (fun answer ->
      let count = ref 0 in
      sort (fun a b -> incr count; answer a b) (Array.init n (fun _ -> Random.bits ()));
      !count <= factor * (n * clog2 n + n)))
let () = Printf.printf "%b\\n%b" (within 1 Array.stable_sort) (within 2 Array.sort)`;
  assert.equal(printedByOcaml(adversary), ['true', 'true']);
});

test('an operation that takes constant time in OCaml costs a constant in every metric', async () => {
  const source = `let on_queue q = Queue.add 1 q; ignore (Queue.pop q, Queue.length q); Queue.transfer q (Queue.create ())
let on_stack s = Stack.push 1 s; ignore (Stack.pop s, Stack.length s, Stack.copy s)
let on_table h = Hashtbl.replace h 1 (Hashtbl.find h 2 + Hashtbl.length h); Hashtbl.remove h 3; Hashtbl.add h 4 0
let on_buffer b = Buffer.add_char b (Buffer.nth b (Buffer.length b - 1)); Buffer.clear b
let on_bytes b = Bytes.set b 0 (Bytes.get b (Bytes.length b - 1)); Bytes.unsafe_to_string b`;
  for (const metric of ['operations', 'calls', 'heap', 'stack']) {
    const { claims } = await proveText(source, { file: 'a.ml', metric });
    assert.is(claims.length, 5);
    for (const { type = 'none', name } of claims)
      assert.match(type, /^[^[]*(-\[\d+( => \d+)?\])?->[^[]*$/, `${name}: ${type}`);
  }
});

test.run();
