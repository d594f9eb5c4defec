import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { elaborate } from '../../src/elaborate/elaborate.js';
import { Rational } from '../../src/kernel/terms/rational.js';
import { refute, refuteLemma } from '../../src/refute/refute.js';
import { definitionsIn } from '../../src/run/machine/machine.js';
import { runSource } from '../../src/run/source.js';
import { corpusFiles } from '../support/paths.js';

const FILE = { file: 'a.amor' };
const WALK = 'let rec walk xs = match xs with [] -> () | _ :: rest -> tick 1; walk rest\n';

/** The refutation of `bad`, after checking that its call does what it says. */
function refuteBad(source, hints) {
  const program = elaborate(source, FILE);
  const bad = definitionsIn(program).find(({ displayName }) => displayName.endsWith('bad'));
  const found = bad && refute(program, bad, bad.signature.type, hints);
  if (!found) return undefined;
  const { call, budget, peak } = found.counterexample;
  const { outcome } = runSource(source, call, { ...FILE, budget: Rational.parse(budget) });
  assert.is(outcome, found.overspends ? 'out-of-budget' : 'returned', call);
  if (peak) assert.is(runSource(source, call, FILE).peak, peak, call);
  return found;
}

const messageFor = (source, hints) => refuteBad(source, hints)?.message;

test('the false claims of the corpus are refuted, and those that overspend run out of budget', () => {
  const unrefuted = [];
  const withinBudget = [];
  for (const path of corpusFiles('refuse')) {
    const found = refuteBad(readFileSync(path, 'utf8'));
    if (!found?.overspends) (found ? withinBudget : unrefuted).push(basename(path, '.amor'));
  }
  assert.equal(unrefuted, ['false_lemma']);
  assert.equal(withinBudget, ['leftover_from_nothing', 'wrong_size_fact']);
});

test('no true claim of the corpus is refuted', () => {
  for (const path of corpusFiles('paper', 'classic', 'growth')) {
    const program = elaborate(readFileSync(path, 'utf8'), FILE);
    const last = definitionsIn(program).findLast(({ signature }) => signature);
    assert.is(refute(program, last, last.signature.type)?.message, undefined, path);
  }
});

test('the message says what is broken', () => {
  const cases = {
    'val bad : (xs : int list) -[length xs / 2]-> unit let bad xs = walk xs':
      '`bad [0]` costs 1, but the signature allows 1/2',
    'val bad : int -[1 => 1]-> unit let bad _ = tick 1':
      '`bad 0` is given 1 and spends 1, but the signature says that it leaves 1',
    'val bad : (n : int) -> ((a, b) : int * int | a <= n && b <= n) let bad n = (n, 0)':
      '`bad (-1)` returns `(-1, 0)`, for which `b <= n` is false',
    'val bad : unit -[5]-> unit -> unit let bad () () = tick 1':
      'the last application in `bad () ()` costs 1, but its arrow allows 0',
    'val bad : (n : int | n > 2) -[log2 n]-> unit let bad _ = tick 2':
      '`bad 3` costs 2, but the signature allows about 1.585',
    'val bad : forall (c : cost). (int -[c]-> int) -[c]-> int let bad f = f (f 0)':
      'with c = 1, `bad (fun _ -> tick 1; 0)` costs 2, but the signature allows 1',
    'val bad : unit -> int * (unit -> unit) list let bad () = (0, [fun () -> tick 1])':
      '`(match bad () with (_, (f :: _)) -> f) ()` costs 1, but the signature allows 0',
    'val bad : (n : int | n > 3) let bad = 3': '`bad` is `3`, for which `bad >= 4` is false',
  };
  for (const [source, message] of Object.entries(cases)) assert.is(messageFor(WALK + source), message);
});

test('a loop that passes its bound refutes it', () => {
  assert.match(messageFor('val bad : unit -[100000]-> unit let rec bad () = tick 1; bad ()'), 'is still running');
  assert.is(messageFor('val bad : unit -[1]-> unit let rec bad () = tick 1; tick (-1); bad ()'), undefined);
});

test('inputs go beyond the smallest', () => {
  const sources = [
    'val bad : int -> unit let bad n = if n = 123456 then tick 1',
    'val bad : int list -> unit let bad xs = match xs with [_; 77; 99] -> tick 1 | _ -> ()',
    'val bad : string -> char -> unit let bad s c = if s = "key" && c = \'!\' then tick 1',
    'val bad : int list -[1000]-> unit let bad xs = walk xs',
    'val bad : (xs : int list) -> (ys : int list | length ys = length xs) -[length xs + 9]-> unit let bad xs ys = walk xs; walk ys',
    `val bad : (xs : int list) -[20 * length xs]-> unit
     let rec bad xs = match xs with [] -> () | _ :: rest -> walk rest; bad rest`,
    'type r = { name : string; items : int list } val bad : r -[2]-> unit let bad r = walk r.items',
    'module M = struct type t = A | B of t val bad : t -> unit let bad t = if t = B A then tick 1 end',
  ];
  for (const source of sources) assert.is(refuteBad(WALK + source)?.overspends, true, source);
  const obscure = 'val bad : int -> unit let bad n = if n * n = 1522756 then tick 1';
  assert.is(refuteBad(obscure, { arguments: [1234n] }).counterexample.call, 'bad 1234');
});

test('what looks like a breach but is none refutes nothing', () => {
  const sources = [
    'val bad : (n : int | n > 5) -[n - 5]-> unit let bad _ = tick 1',
    'val bad : unit -[3]-> unit -> unit let bad () = tick 3; fun () -> tick (-1); tick 1',
    'val bad : (unit -[2 => 2]-> unit) -[2]-> unit let bad f = f (); f ()',
    'val bad : ((n : int) -> (r : int | r > n)) -> unit let bad f = if f 5 <= 5 then tick 1',
    'val bad : int -> (r : int | false) let bad _ = failwith "never"',
    'let limit = tick 7; 2 val bad : unit -[limit]-> int let bad () = tick 2; limit',
    'val bad : (n : int | n > 1) -[2 * log2 n - log2 (n * n)]-> unit let bad _ = ()',
    'val bad : int list -[?]-> unit let bad xs = walk xs',
  ];
  for (const source of sources) assert.is(messageFor(WALK + source), undefined, source);
});

test('the message says when a later definition hides the one at fault', () => {
  const program = elaborate('val f : int -> unit let f _ = tick 1 let f = 0', FILE);
  const [first] = definitionsIn(program);
  assert.match(refute(program, first, first.signature.type).message, 'rename the later `f`');
});

test('a lemma is refuted by values', () => {
  const verdict = (text) => {
    const program = elaborate(`lemma l ${text}`, FILE);
    return refuteLemma(program, program.declarations.at(-1).lemma);
  };
  assert.is(verdict("(xs : 'a list) : length xs * length xs <= length xs"), 'the lemma is false for `xs = [0; 0]`');
  assert.is(verdict('(n : nat) (p : int -> cost) : total p [n] + n >= 0'), undefined);
});

test.run();
