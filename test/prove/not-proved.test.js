import { basename } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { corpusFiles } from '../support/paths.js';
import { matchSnapshot } from '../support/snapshots.js';
import { messagesOf, proveFile, proveText, statuses, WALK } from './support.js';

test('each false claim of the corpus is refuted, and the true ones beside it are proved', async () => {
  const messages = [];
  for (const path of corpusFiles('refuse')) {
    const result = await proveFile(path);
    const { bad, ...others } = statuses(result);
    assert.is(bad, 'refuted', basename(path));
    assert.ok(
      Object.values(others).every((status) => status === 'proved'),
      basename(path),
    );
    assert.is(result.certificate, undefined);
    messages.push(messagesOf(result));
  }
  matchSnapshot(import.meta.url, 'refuted', messages.join('\n'));
});

test('values with no name are told apart in a message', async () => {
  const tree = `type t = Leaf | Node of t * t
measure size (t : t) = match t with Leaf -> 0 | Node (l, r) -> 1 + size l + size r
measure depth (t : t) = match t with Leaf -> 0 | Node (l, r) -> 1 + max (depth l) (depth r)
`;
  const lemma = messagesOf(await proveText(`${tree}lemma l (t : t) : size t <= 2 ^ depth t`));
  assert.match(lemma, 't = Node (part.1, part.2)');
  assert.match(lemma, 'size part.2 <= 2 ^ depth part.2');
  const wildcards = `${tree}val f : (t : t) -[depth t]-> unit\nlet f t = match t with Leaf -> () | Node (_, _) -> tick 2`;
  assert.match(messagesOf(await proveText(wildcards)), 't = Node (_1, _2)');
});

const UNKNOWN = {
  'a callee that states no size': [
    `${WALK}val copy : 'a list -> 'a list
let rec copy xs = match xs with [] -> [] | x :: rest -> x :: copy rest
val f : (xs : int list) -[length xs]-> unit
let f xs = let ys = copy xs in walk ys`,
    'the signature of `copy` states nothing of the length of its result',
  ],
  'a fact that a callee keeps to itself': [
    `measure sum (xs : int list) = match xs with [] -> 0 | x :: rest -> x + sum rest
val squares : int list -> int list
let rec squares xs = match xs with [] -> [] | x :: rest -> x * x :: squares rest
val f : int list -> (r : int list | sum r >= 0)
let f xs = match squares xs with [] -> [] | x :: _ -> [x]`,
    'cannot show that this result meets the stated fact',
  ],
  'a ghost that nothing settles': [
    `val g : forall (ys : int list). unit -[length ys]-> unit
let g () = ()
val f : unit -> unit
let f () = g ()`,
    'write the ghost ys yourself',
  ],
};

for (const [name, [source, reason]] of Object.entries(UNKNOWN)) {
  test(`${name} leaves a true claim unknown, and says so`, async () => {
    const result = await proveText(source);
    assert.is(statuses(result).f, 'unknown');
    assert.match(messagesOf(result), reason);
    matchSnapshot(import.meta.url, name.replaceAll(' ', '-'), messagesOf(result));
  });
}

test('what relies on a false claim is not proved, and the rest of the file is', async () => {
  const result = await proveText(`val bad : unit -> unit
let bad () = tick 1
val user : bool -> unit
let user b = if b && not b then bad ()
val hidden : unit -> unit
let hidden () = bad ()
${WALK}`);
  assert.equal(statuses(result), { bad: 'refuted', user: 'unknown', hidden: 'refuted', walk: 'proved' });
  assert.match(result.claims[1].message, '`user` relies on `bad`, whose claim is false');
});

test('one false member of a recursive group leaves the other unproved', async () => {
  const result = await proveText(`val even : (n : int | n >= 0) -[n]-> bool
val odd : (n : int | n >= 0) -[n]-> bool
let rec even n = n = 0 || (tick 1; odd (n - 1))
and odd n = n <> 0 && ((if n * n * n = 1000003000003000001 then tick 2 else tick 1); even (n - 1))`);
  assert.is(statuses(result).even, 'unknown');
  assert.is.not(statuses(result).odd, 'proved');
  assert.match(result.claims[0].message, '`even` relies on `odd`');
});

test("a claim that only Z3 vouches for is conditional, and so are its users'", async () => {
  const result = await proveText(
    `${WALK}val f : (xs : int list) -[2 * length xs]-> unit\nlet f xs = walk xs\nlet g = 1`,
    { solver: true, workLimit: 1 },
  );
  assert.is(result.outcome, 'conditional');
  assert.equal(statuses(result), { walk: 'conditional', f: 'conditional', g: 'proved' });
  assert.is(verifyCertificate(result.certificate).status, 'conditional');
});

test('a precondition that nothing meets gets a warning', async () => {
  const result = await proveText('val f : (n : int | n > 0) -> (m : int | m > n && m < 2) -> unit\nlet f n m = tick 9');
  assert.is(result.outcome, 'proved');
  assert.match(messagesOf(result), 'a.amor:1:1: warning: no arguments meet the precondition of `f`');
  assert.equal((await proveText('val f : (n : int | n > 0) -[1]-> unit\nlet f n = tick 1')).diagnostics, []);
});

test('a ghost argument where none is taken is malformed', async () => {
  const result = await proveText(`${WALK}val f : int list -> unit\nlet f xs = walk #1 xs`);
  assert.is(result.outcome, 'malformed');
  assert.match(messagesOf(result), /a\.amor:4:\d+: error: .*ghost/);
});

test.run();
