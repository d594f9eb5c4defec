import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../../src/kernel/verify.js';
import { annotate } from '../../../src/library/annotate.js';
import { compareWithSource } from '../../../src/prove/certificate/compare.js';
import { corpusFiles, ROOT } from '../../support/paths.js';
import { messagesOf, proveFile, proveText } from '../support.js';

const OWN = ['from_below.ml', 'random.ml'].map((name) => join(ROOT, 'test', 'prove', 'senses', name));
const ML = { file: 'a.ml', counterexamples: false };

for (const path of [...corpusFiles('senses'), ...OWN]) {
  test(`${basename(path)} is proved with no solver, and its certificate is about it`, async () => {
    const result = await proveFile(path, { stated: true });
    assert.is(result.outcome, 'proved', messagesOf(result));
    const { status, certificate } = verifyCertificate(result.certificate);
    assert.is(status, 'valid');
    const { difference } = await compareWithSource(certificate, readFileSync(path, 'utf8'), { file: basename(path) });
    assert.is(difference, undefined);
  });
}

for (const path of corpusFiles('senses-false')) {
  test(`the claim of ${basename(path)} is read, and not proved`, async () => {
    const { claims, certificate } = await proveFile(path, { stated: true, counterexamples: false });
    assert.equal(
      claims.filter(({ inferred }) => !inferred).map(({ status }) => status),
      ['unknown'],
    );
    assert.is(certificate, undefined);
  });
}

async function inferred(text, bound, options = ML) {
  const result = await proveText(text, { ...options, bound });
  assert.is(result.outcome, 'proved', messagesOf(result));
  return result.claims.map(({ sense = 'upper', name, plain }) => `${sense} ${name} : ${plain}`);
}

const RANGES = `let tick _ = ()
let rec member x = function [] -> false | y :: rest -> tick 1; x = y || member x rest
let rec map f = function [] -> [] | x :: rest -> tick 1; let y = f x in y :: map f rest
let rec suffixes = function [] -> () | _ :: rest -> ignore (map (fun y -> y) rest); suffixes rest
let rec twice n = if n > 0 then (twice (n - 1); tick 1; twice (n - 1))
let churn xs = List.iter (fun _ -> tick 2; tick (-1)) xs
`;

test('both ends are inferred, and where they meet the cost is exact', async () => {
  assert.equal(await inferred(RANGES, 'both'), [
    "upper member : 'a -> (xs : 'a list) -[length xs]-> bool",
    "lower member : 'a -> (xs : 'a list) -[min 1 (length xs)]-> bool",
    "exact map : forall c. ('a -[c]-> 'b) -> (xs : 'a list) -[(c + 1) * length xs]-> 'b list",
    "exact suffixes : (xs : 'a list) -[length xs * (length xs - 1) / 2]-> unit",
    'exact twice : (n : int) -[2 ^ n - 1]-> unit',
    "upper churn : (xs : 'a list) -[length xs + 1]-> unit",
    "lower churn : (xs : 'a list) -[length xs]-> unit",
  ]);
});

test('what is inferred in any sense can be written back, and is then proved as it stands', async () => {
  const { annotations } = await proveText(RANGES, { ...ML, bound: 'both', attributes: true });
  const again = await proveText(annotate(RANGES, annotations), ML);
  assert.is(again.outcome, 'proved', messagesOf(again));
  const written = again.claims.filter((claim) => !claim.inferred).map(({ sense = 'upper' }) => sense);
  assert.equal(written, ['upper', 'lower', 'exact', 'exact', 'exact', 'upper', 'lower']);
});

test('a function whose cost depends on its data has no exact bound', async () => {
  const { claims } = await proveText(RANGES, { ...ML, bound: 'exact', only: 'member' });
  assert.equal([claims[0].sense, claims[0].status], ['exact', 'unknown']);
  assert.match(claims[0].message, 'found no exact bound for `member`');
});

test("expected bounds are inferred for RaML's coins", async () => {
  const text = `type state = Start | Near | Won | Lost
let rec game s = match s with
  | Start -> if Rprob.flip (1, 3) then game Near else game Lost
  | Near -> if Rprob.flip (1, 1) then game Won else game Start
  | Won -> Raml.tick 7.0
  | Lost -> ()
let play () = game Start
let rec dig () = if Rprob.flip (1, 2) then Raml.tick 3.0 else (Raml.tick 6.0; dig ())
let rec days xs = match xs with
  | [] -> Raml.consume xs
  | _ :: rest -> let () = if Rprob.flip (1, 1) then dig () else () in days rest
let named () = let p = Rprob.create (1, 4) in if Rprob.flip p then Raml.tick 10.0
`;
  assert.equal((await inferred(text, 'expected', { file: 'a.raml' })).slice(1), [
    'expected play : unit -[1]-> unit',
    'expected dig : unit -[15]-> unit',
    "expected days : (xs : 'a list) -[15 * length xs / 2]-> unit",
    'expected named : unit -[2]-> unit',
  ]);
});

test('a random helper hands on potential with its result', async () => {
  const text = `let tick _ = ()
let biased () = tick 1; Random.int 4 = 0
let rec fair () = let a = biased () in let b = biased () in if a = b then fair () else a
let roll () = tick 1; Random.int 6 + 1
let rec six () = if roll () <> 6 then six ()
let coin = Random.bool
let rec heads () = tick 1; if coin () then heads ()
`;
  const found = await inferred(text, 'expected');
  assert.equal(
    [found[1], found[3], found[5]],
    ['expected fair : unit -[16 / 3]-> bool', 'expected six : unit -[6]-> unit', 'expected heads : unit -[2]-> unit'],
  );
});

test('a helper with a claim of another sense lends its facts, and a caller with no claim follows its callee', async () => {
  const text = `let tick _ = ()
[@@@amor {| val work : (n : nat) -[2 * n]-> unit |}]
let rec work n = if n <> 0 then (tick 1; work (n - 1))
[@@@amor {| val lower least : (n : nat) -[n]-> unit |}]
let least n = work n
[@@@amor {| val expected retry : unit -[12]-> unit |}]
let rec retry () = work 3; if Random.bool () then retry ()
let again () = retry (); retry ()
`;
  assert.equal(await inferred(text, undefined), [
    'upper work : (n : nat) -[2 * n]-> unit',
    'expected work : (n : int | n >= 0) -[2 * n]-> unit',
    'lower work : (n : int | n >= 0) -[n]-> unit',
    'lower least : (n : nat) -[n]-> unit',
    'expected retry : unit -[12]-> unit',
    'expected again : unit -[24]-> unit',
  ]);
});

test.run();
