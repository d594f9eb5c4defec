import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { elaborate } from '../../src/elaborate/elaborate.js';
import { run } from '../../src/library/run.js';
import { prove } from '../../src/prove/prove.js';
import { differingCalls, refute } from '../../src/refute/refute.js';
import { definitionsIn } from '../../src/run/machine/machine.js';
import { corpusFiles } from '../support/paths.js';

const HELPERS = `let rec walk xs = match xs with [] -> () | _ :: rest -> tick 1; walk rest
let rec toss () = tick 1; if not (Random.bool ()) then toss ()
`;

function claimIn(source) {
  const program = elaborate(HELPERS + source, { file: 'a.amor' });
  const f = definitionsIn(program).find(({ displayName }) => displayName === 'f');
  return [program, f, f.signature?.type ?? f.sort];
}

const costOf = (source, { call, draws }) => run(HELPERS + source, call, { draws }).net;

/** The message of the refutation of `f`, after checking that its call costs what it says. */
function messageFor(source) {
  const { message, counterexample } = refute(...claimIn(source)) ?? {};
  if (counterexample?.net) assert.is(costOf(source, counterexample), counterexample.net, message);
  return message;
}

test('a run that returns refutes a lower or an exact claim, with the draws that lead to it', () => {
  const cases = {
    'val lower f : (xs : int list) -[length xs + 1]-> unit let f xs = walk xs':
      '`f []` costs 0, but the signature says at least 1',
    'val exact f : int -> int -[3 => 2]-> unit let f _ _ = tick 2': '`f 0 0` costs 2, but the signature says exactly 1',
    'val lower f : unit -[2]-> unit let f () = tick 3; tick (-2)': '`f ()` costs 1, but the signature says at least 2',
    'val lower f : unit -[2]-> unit let f () = toss ()':
      '`f ()` with the draw 1 costs 1, but the signature says at least 2',
    'val f : unit -[2]-> unit let f () = toss ()': '`f ()` with the draws 0, 0, 1 costs 3, but the signature allows 2',
    'val lower f : (unit -[1]-> unit) -[1]-> unit let f g = try g () with _ -> ()':
      '`f (fun _ -> raise (Failure ""))` costs 0, but the signature says at least 1',
  };
  for (const [source, message] of Object.entries(cases)) assert.is(messageFor(source), message);
  const rare = 'val f : unit -[59]-> unit let f () = for _ = 1 to 60 do if Random.int 9 = 8 then tick 1 done';
  assert.match(messageFor(rare), /with the draws 8, 8, .*… costs 60/);
});

test('an expected claim is refuted by an exact sum', () => {
  assert.is(
    messageFor('val expected f : unit -[2]-> unit let f () = let c = Random.bool () in if c then (if c then tick 8)'),
    '`f ()` costs 4 on average, summed exactly over all its 2 outcomes, but the signature allows 2',
  );
  assert.match(
    messageFor('val expected f : unit -[1.999]-> unit let f () = toss ()'),
    /costs at least 1\.9999 on average, summed exactly over \d+ of its outcomes/,
  );
  assert.match(
    messageFor('val expected f : unit -[1 => r]-> (r : nat) let f () = Random.int 4'),
    'costs 3/2 on average with what it is said to leave',
  );
  assert.match(messageFor('val expected f : unit -[1]-> unit let f () = tick 2; failwith "no"'), '`f ()` costs 2, but');
  const writes =
    'val expected f : unit -[0.4]-> unit let f () = let r = ref 0 in if Random.bool () then incr r; if !r > 0 then tick 1';
  assert.match(messageFor(writes), 'costs 1/2 on average');
});

test('what looks like a breach in another sense refutes nothing', () => {
  const sources = [
    'val expected f : unit -[2]-> unit let f () = toss ()',
    'val expected f : unit -[1]-> unit let f () = if Random.int 1000 = 0 then tick 1000',
    // The outcomes that have not been summed would give it all back.
    'val expected f : unit -[1]-> unit let f () = tick 9; ignore (Random.int 100000000); tick (-9)',
    'val lower f : unit -[5]-> unit let f () = if Random.bool () then failwith "early" else tick 5',
    'val exact f : unit -[1]-> unit let f () = tick 9; tick (-8)',
    // OCaml makes 6 comparisons here, and the model of its sort 4.
    'val exact f : unit -[6]-> int array let f () = let a = [|4; 3; 2; 1|] in Array.sort (fun x y -> tick 1; compare x y) a; a',
    'val exact f : forall (c : cost). (unit -[c]-> unit) -[2 * c]-> unit let f g = g (); g ()',
  ];
  for (const source of sources) assert.is(messageFor(source), undefined, source);
});

/** The two calls, and the text at which they part, after checking their costs. */
function differenceIn(source) {
  const found = differingCalls(...claimIn(source));
  if (!found) return undefined;
  const { calls, branch } = found;
  for (const call of calls) assert.is(costOf(source, call), call.net);
  assert.is.not(calls[0].net, calls[1].net);
  const { line, column, endColumn } = branch.at;
  const text = (HELPERS + source).split('\n')[line - 1].slice(column - 1, endColumn - 1);
  return [...calls.map(({ call, draws }) => (draws ? `${call} @ ${draws}` : call)), `${branch.kind} ${text}`];
}

test('two calls of the same sizes show the branch that makes a cost vary', () => {
  const cases = {
    'let rec f x ys = match ys with [] -> false | y :: rest -> tick 1; x = y || f x rest': [
      'f 0 [0; 0]',
      'f 0 [1; 0]',
      'test x = y',
    ],
    'let f xs = List.exists (fun x -> tick 1; x > 0) xs': [
      'f [0; 0]',
      'f [1; 0]',
      'library call List.exists (fun x -> tick 1; x > 0) xs',
    ],
    'let f () = if Random.bool () then tick 1': ['f () @ 1', 'f () @ 0', 'test Random.bool ()'],
    'let f xs = try List.iter (fun x -> ignore (1 / x); tick 1) xs with _ -> ()': ['f [0]', 'f [1]', 'raise 1 / x'],
    'let rec f e = if e > 0 then (tick 1; if e mod 2 = 1 then tick 1; f (e / 2))': ['f 2', 'f 3', 'test e mod 2 = 1'],
    'val exact f : int -[1]-> unit let f key = if key <> 77 then tick 1': ['f 0', 'f 77', 'test key <> 77'],
  };
  for (const [source, expected] of Object.entries(cases)) assert.equal(differenceIn(source), expected);
});

test('a branch whose sides cost the same is not blamed, nor is a larger input', () => {
  const balanced = 'let f a = let big = if a then (tick 1; true) else (tick 1; false) in if not big then tick 2';
  assert.equal(differenceIn(balanced), ['f false', 'f true', 'test not big']);
  assert.is(differenceIn('let f xs = List.iter walk xs; walk xs'), undefined);
  assert.is(differenceIn('val exact f : (n : nat) -[n]-> unit let f n = for _ = 1 to n do tick 1 done'), undefined);
});

test('each false claim of the corpus is refuted, and the JSON says how', async () => {
  const found = {};
  for (const path of corpusFiles('senses-false')) {
    const { claims } = await prove(readFileSync(path, 'utf8'), { file: 'a.ml', stated: true, solver: false });
    assert.is(claims.at(-1).status, 'refuted', path);
    found[basename(path, '.ml')] = claims.at(-1);
  }
  assert.equal(found.doubling_stakes.counterexample, { call: 'f 3', budget: '1', mean: '3/2' });
  assert.match(found.average_used_as_worst.diagnostic.hint, /-e 'twice \(\)' --draws [01,]+ --budget 4$/);
  const { difference, diagnostic } = found.early_mismatch;
  assert.equal([difference.branch.ways, difference.branch.at], [['true', 'false'], diagnostic.at]);
});

test('where inference finds no exact cost, two calls say why', async () => {
  const source = 'let rec mem x = function [] -> false | y :: rest -> tick 1; x = y || mem x rest';
  const [{ status, diagnostic, message }] = (await prove(source, { file: 'a.amor', bound: 'exact' })).claims;
  assert.equal([status, diagnostic.code], ['unknown', 'no-exact-cost']);
  assert.match(message, /^`mem 0 \[0; 0\]` costs 1 and `mem 0 \[1; 0\]` costs 2, .*they part at 1:61/);
});

test.run();
