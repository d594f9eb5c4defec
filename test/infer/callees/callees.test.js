// A callee is inferred again where its caller needs another signature.
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../../src/kernel/verify.js';
import { compareWithSource } from '../../../src/prove/certificate/compare.js';
import { messagesOf, statuses } from '../../prove/support.js';
import { corpusPath } from '../../support/paths.js';
import { inferAndAnnotate, inferredTypes, inferText, typesOf, WALK } from '../support.js';

const folder = new URL('programs/', import.meta.url);
const tight = (name) => readFileSync(corpusPath(`tight/${name}.ml`), 'utf8');
const statementOf = ({ certificate }) => verifyCertificate(certificate).statement;
const timesIn = (text, part) => text.split(part).length - 1;

async function differenceFrom({ certificate }, text) {
  return (await compareWithSource(verifyCertificate(certificate).certificate, text, { file: 'a.ml' })).difference;
}

for (const name of [
  'binary_numbers',
  'costly_comparison',
  'groups_then_pairs',
  'named_step',
  'state_with_two_parts',
  'step_that_shrinks',
]) {
  test(`the claim in ${name}.ml is proved, for that source, and again once it is annotated`, async () => {
    const { result } = await inferAndAnnotate(tight(name), 'a.ml');
    assert.is(await differenceFrom(result, tight(name)), undefined);
  });
}

for (const name of readdirSync(folder)) {
  test(`the claim in ${name} follows from inferred signatures`, async () => {
    const result = await inferText(readFileSync(new URL(name, folder), 'utf8'), { stated: true });
    assert.is(result.outcome, 'proved', messagesOf(result));
  });
}

const BITS = `type bits = Top | Zero of bits | One of bits
let rec bump a = tick 1; match a with Top -> Zero Top | Zero r -> One r | One r -> Zero (bump r)
`;
const counter = (name) => `let rec ${name} n a = if n <= 0 then a else ${name} (n - 1) (bump a)\n`;

test('a bound is lowered where a leftover of the callee allows it', async () => {
  const { bump, count } = await inferredTypes(BITS + counter('count'));
  assert.match(bump, '-[ones a + 1]->');
  assert.match(count, '-[2 * max 0 n + ones a');
});

test('an iterator over a tree pays for each node once, and not for a depth at each step', async () => {
  const { count } = await inferredTypes(`type tree = Leaf | Node of tree * tree
type path = End | More of tree * path
let rec descend t p = match t with Leaf -> p | Node (l, r) -> tick 1; descend l (More (r, p))
let rec count p = match p with End -> 0 | More (r, rest) -> 1 + count (descend r rest)`);
  assert.match(count, /^\(p : path\) -\[\w+ p\]-> int$/);
});

test('a signature that many callers need is proved once', async () => {
  const callers = Array.from({ length: 8 }, (_, i) => counter(`count${i}`));
  assert.is(timesIn(statementOf(await inferText(BITS + callers.join(''))), 'also val bump'), 1);
});

test('a chain of calls gets one more signature for each link', async () => {
  const links = Array.from({ length: 20 }, (_, i) => `let bump${i + 1} a = bump${i || ''} a\n`);
  const result = await inferText(BITS + links.join('') + counter('count').replace('bump', 'bump20'));
  assert.match(typesOf(result).count, '-[2 * max 0 n + ones a');
  assert.is(timesIn(statementOf(result), 'also val'), 21);
});

test('a claim that is too low is still refuted', async () => {
  const { claims } = await inferText(tight('binary_numbers').replace('2 * length xs', 'length xs'));
  assert.equal(statuses({ claims }), { bump: 'proved', count: 'refuted' });
});

test('a claim that follows from a stronger signature is in the certificate as it is written', async () => {
  const text = tight('binary_numbers');
  const result = await inferText(text);
  assert.match(statementOf(result), 'also val count : (xs : int list) -[2 * length xs]-> bits\n');
  const other = text.replace('2 * length xs', '3 * length xs');
  assert.is(await differenceFrom(result, other), 'the claim of `count` has changed');
});

test('a function with no bound of its own gets that of its first caller, and serves others too', async () => {
  const result =
    await inferText(`let rec until_empty step xs = match xs with [] -> () | _ -> tick 1; until_empty step (step xs)
let numbers (xs : int list) = until_empty List.tl xs
let words (xs : string list) = until_empty (function _ :: _ :: rest -> rest | _ -> []) xs
let never xs = until_empty (fun l -> l) xs`);
  assert.equal(statuses(result), { until_empty: 'proved', numbers: 'proved', words: 'proved', never: 'unknown' });
  assert.match(typesOf(result).until_empty, 'length r = length xs - 1');
});

test('a val that says nothing of its result, or states what an argument costs, is all that callers know', async () => {
  const hidden = await inferText(`${WALK}[@@@amor {| val keep : int list -> int list |}]
let keep xs = xs
let f xs = walk (keep xs)`);
  assert.match(hidden.claims[2].message, 'no template pays for the call `walk (keep xs)`');
  const free = await inferText(`[@@@amor {| val apply : (unit -> unit) -> unit |}]
let apply f = f ()
let g () = apply (fun () -> tick 1)`);
  assert.match(messagesOf(free), 'the `val` of `apply` says that this function is free');
});

test('a sort learns nothing of the answers of its comparison, since OCaml merges from the other end', async () => {
  const result = await inferText(`${WALK}let rec count n = if n > 0 then (tick 1; count (n - 1))
let ranked rows = List.sort (fun a _ -> walk a; count 0; 0) rows`);
  const signatures = statementOf(result)
    .split('\n')
    .filter((line) => line.startsWith('also val List.sort'));
  assert.is(signatures.length, 1);
  assert.match(signatures[0], /\]-> int\) -> /);
});

test('a sort leaves nothing that depends on the order of its result', async () => {
  // With the longest row first and least, and the others falling, OCaml spends about 5/3 of `length * total`.
  const source = `${WALK}let rec each row = function [] -> () | _ :: rest -> walk row; each row rest
let rec pairs = function [] -> () | row :: rest -> each row rest; pairs rest
[@@@amor {| val f : (rows : int list list) -[(length rows + clog2 (length rows)) * total length rows]-> unit |}]
let f rows = pairs (List.sort (fun a b -> walk a; compare a b) rows)`;
  const { status, message } = (await inferText(source, { degree: 2, solver: false, counterexamples: false })).claims.at(
    -1,
  );
  assert.equal([status, message], ['unknown', 'cannot pay for this call']);
});

test('naming a lambda does not change a bound', async () => {
  const step = 'fun acc x -> f x :: acc';
  const user = 'let after xs = List.iter (fun _ -> tick 1) (image succ xs)';
  const [unnamed, named] = [`List.fold_left (${step})`, `let step = ${step} in List.fold_left step`];
  assert.equal(
    await inferredTypes(`let image f xs = ${named} [] xs\n${user}`),
    await inferredTypes(`let image f xs = ${unnamed} [] xs\n${user}`),
  );
});

test('code that cannot tick costs 0, though it may not end', async () => {
  const types =
    await inferredTypes(`let rec collatz n = if n = 1 then [] else n :: collatz (if n mod 2 = 0 then n / 2 else 3 * n + 1)
let rec fixpoint f x = let y = f x in if y = x then x else fixpoint f y`);
  assert.equal(types, { collatz: 'int -> int list', fixpoint: "('a -> 'a) -> 'a -> 'a" });
});

test('the calls of a function that does not recurse add up past the highest degree', async () => {
  const text = `let rec count n = if n > 0 then (tick 1; count (n - 1))
let rec pairs n = if n > 0 then (count (n - 1); pairs (n - 1))
let f a b c = pairs (a * b * c)`;
  assert.match((await inferredTypes(text)).f, '-[max 0 (a * b * c) * (max 0 (a * b * c) - 1) / 2]->');
});

test('a polymorphic callee that changes a cell shows its further signature at the type of its use', async () => {
  const result = await inferText(`let swap a b = let x = !a in a := !b; b := x
let rec last k cell = if k <= 0 then swap cell cell else last (k - 1) cell
let main n = let rounds = ref n in last 0 rounds; for _ = 1 to !rounds do tick 4 done`);
  assert.is(result.outcome, 'proved', messagesOf(result));
  const [also] = result.claims.find(({ name }) => name === 'last').also;
  assert.match(also, '(cell : int ref)');
  assert.match(also, '!(new cell)');
});

test.run();
