import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verify } from '../../src/library/verify.js';
import { runSource } from '../../src/run/source.js';
import { proveText } from './support.js';

const SCAN = `val scan : (s : string) -> (i : nat) -[max 0 (String.length s - i)]-> unit
let rec scan s i = if i < String.length s then (tick 1; scan s (i + 1))
val all : (s : string) -[String.length s]-> unit
let all s = scan s 0
`;
const versionOf = ({ certificate }) => JSON.parse(certificate).version;
const typesOf = ({ claims }) => Object.fromEntries(claims.map(({ name, type }) => [name, type]));

test('claims speak of lengths, which literals and `^` settle in bytes', async () => {
  const source = `${SCAN}
val joined : (a : string) -> (b : string) -[String.length a + String.length b + 6]-> unit
let joined a b = all (a ^ "é\\200\\u{20ac}" ^ b)
val each : (xs : string list) -[total String.length xs]-> unit
let each xs = List.iter all xs
val last : (s : string) -> (i : int) -> (r : int | r > 0 && r <= String.length s)
let last s i = let _ = s.[i] in i + 1
module S = String
measure width (xs : string list) = match xs with [] -> 0 | x :: rest -> S.length x + width rest
lemma same (xs : string list) : width xs = total String.length xs`;
  const result = await proveText(source);
  assert.equal([result.outcome, versionOf(result)], ['proved', 2]);
  assert.is((await verify(result.certificate, { source, file: 'a.amor' })).status, 'valid');
  assert.is(runSource(source, 'joined "a" ""', { file: 'a.amor' }).peak, '7');
  const changed = await verify(result.certificate, { source: source.replace('é', 'e'), file: 'a.amor' });
  assert.match(changed.message, 'the definition of `joined` has changed');
});

test('a false claim about a length is refuted by a string that is long enough', async () => {
  const { claims } = await proveText(`${SCAN}
val doubled : (s : string) -[String.length s]-> unit
let doubled s = all (s ^ s)
val short : string -[9]-> unit
let short s = all s
val accented : unit -[1]-> unit
let accented () = all "é"
lemma empty (s : string) : String.length s <= 3`);
  assert.equal(
    claims.slice(2).map(({ status, counterexample }) => [status, counterexample?.call]),
    [
      ['refuted', 'doubled "a"'],
      ['refuted', 'short "aaaaaaaaaa"'],
      ['refuted', 'accented ()'],
      ['refuted', undefined],
    ],
  );
});

test('inference finds bounds and facts in lengths', async () => {
  const result = await proveText(`
let count s = let n = String.length s in let rec go i = if i < n then (tick 1; go (i + 1)) in go 0
let rec skip s i = tick 1; if s.[i] = ' ' then skip s (i + 1) else i
let backward s = let rec go i = if i >= 0 then (tick 1; go (i - 1)) in go (String.length s - 1)
let rec join = function [] -> "" | s :: rest -> s ^ join rest
let whole xs = count (join xs)
let rec repeat n s = if n <= 0 then "" else s ^ repeat (n - 1) s
let repeated n s = count (repeat n s)`);
  const types = typesOf(result);
  assert.is(types.count, '(s : string) -[String.length s]-> unit');
  assert.match(types.skip, '-[max 0 (String.length s - i) + 1');
  assert.is(types.backward, '(s : string) -[String.length s]-> unit');
  assert.is(types.whole, '(xs : string list) -[total String.length xs]-> unit');
  assert.match(types.repeated, '-[max 0 n * String.length s]->');
});

test('a certificate stays in format 1 unless a length matters', async () => {
  const plain = `let greet name = tick 1; "hello, " ^ name
val width : string -[1]-> int
let width s = tick 1; if s.[0] = 'a' then String.length (greet "") - 1 else 0`.replace('-[1]->', '-[2]->');
  assert.is(versionOf(await proveText(plain)), 1);
  const needy = await proveText(`${plain}
val take : nat -> unit
let take n = ()
val use : string -> unit
let use s = take (String.length s)`);
  assert.equal([needy.outcome, versionOf(needy)], ['proved', 2]);
});

test("a function of the user's that is named `String.length` is not the built-in one", async () => {
  const own = 'module String = struct let length (s : string) = 5 end\n';
  const { diagnostics } = await proveText(`${own}val f : (s : string) -[String.length s]-> int\nlet f s = 0`);
  assert.match(diagnostics[0].message, '`String.length` belongs to the program');
});

test.run();
