import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { annotate } from '../../../src/library/annotate.js';
import { messagesOf, proveText } from '../../prove/support.js';
import { corpusPath, ROOT } from '../../support/paths.js';

async function plainOf(text, options) {
  const result = await proveText(text, options);
  assert.is(result.outcome, 'proved', messagesOf(result));
  return Object.fromEntries(result.claims.map(({ name, plain }) => [name, plain]));
}

/** Claims each plain signature of a second name for its definition, which has the whole one. */
async function provesAgain(text, file, options) {
  const found = await proveText(text, { file, ...options });
  assert.is(found.outcome, 'proved', messagesOf(found));
  const latest = new Map(found.claims.filter(({ order }) => order).map((claim) => [claim.name, claim]));
  const simpler = [...latest.values()].filter(({ plain, type }) => plain !== type);
  assert.ok(simpler.length > 0, 'some signature is simplified');
  const claims = simpler.map(({ name, plain }) => `val plain_${name} : ${plain}\nlet plain_${name} = ${name}\n`);
  const source = `${annotate(text, found.annotations)}\n${claims.join('')}`;
  const again = await proveText(source, { file, ...options });
  assert.is(again.outcome, 'proved', messagesOf(again));
}

const programs = ['folds', 'amortized', 'lists_of_trees', 'continuations', 'integer_loops'];
for (const path of [
  ...programs.map((name) => join(ROOT, 'test/infer/programs', `${name}.ml`)),
  ...['infer/app_par.ml', 'infer/curry.ml', 'infer/traverse.ml', 'infer/difference_list.ml'].map(corpusPath),
])
  test(`the plain signatures of ${basename(path)} are proved as claims`, () =>
    provesAgain(readFileSync(path, 'utf8'), basename(path)));

const STREAMS = `type 'a node = Nil | Cons of 'a * (unit -> 'a node)
let rec map f s () = match s () with Nil -> Nil | Cons (x, rest) -> Cons (f x, map f rest)
let rec count s = match s () with Nil -> 0 | Cons (_, rest) -> tick 1; 1 + count rest
let doubled s = count (map (fun x -> tick 1; 2 * x) s)
`;

const MAP = 'let rec map f = function [] -> [] | x :: rest -> let y = f x in y :: map f rest\n';

test('so are those of streams, and those under a metric that gives back', async () => {
  await provesAgain(STREAMS, 'a.ml');
  await provesAgain(`${MAP}let twice f xs = map f (map f xs)\n`, 'a.ml', { metric: 'stack' });
});

test('a length stays only where the cost depends on it', async () => {
  const { map, count } = await plainOf(STREAMS);
  assert.is(map, "forall c h. ('a -[c]-> 'b) -> (unit -[h]-> 'a node[h]) -> unit -[c + h]-> 'b node[c + h]");
  assert.match(count, "'a node[h, len]");
});

test('a fold has one ghost, whatever its callers need', async () => {
  const { fold } = await plainOf(`let rec fold f acc = function [] -> acc | x :: rest -> fold f (f acc x) rest
let rec append xs ys = match xs with [] -> ys | x :: rest -> tick 1; x :: append rest ys
let flatten rows = fold append [] rows`);
  assert.is(fold, "forall c. ('a -> 'b -[c]-> 'a) -> 'a -> (xs : 'b list) -[c * length xs]-> 'a");
});

test('no cost of a function argument is hidden, and no precondition', async () => {
  const plain = await plainOf(`let unused f x = ignore f; if false then f x else ()
let staged f x = let g = f x in fun y -> g y + g y
let slow x = tick 1; fun y -> tick 1; x + y
let user () = staged slow 1 2
let rec factorial n = if n = 0 then 1 else (tick 1; n * factorial (n - 1))`);
  assert.match(plain.unused, "('a -[c]-> unit)");
  assert.match(plain.staged, "('a -[b]-> 'b -[c]-> int)");
  assert.is(plain.factorial, '(n : int | n >= 0) -[n]-> int');
});

test('what is written stays, and a conjunct that follows from the others goes', async () => {
  const written = "(xs : 'a list) -[length xs => 0]-> (r : int | r >= 0)";
  const plain = await plainOf(`val count : ${written}
let rec count = function [] -> 0 | _ :: rest -> tick 1; 1 + count rest
val sized : (xs : 'a list) -[?]-> (r : int | r >= 0)
let sized xs = count xs
val down : (n : int | n >= 0 && n >= -1) -[?]-> unit
let rec down n = if n <> 0 then (tick 1; down (n - 1))`);
  assert.is(plain.count, written);
  assert.match(plain.sized, 'r >= 0');
  assert.is(plain.down, '(n : int | n >= 0) -[n]-> unit');
});

test('the signatures that callers needed are listed beside the first', async () => {
  const { claims } =
    await proveText(`let rec until_empty step xs = match xs with [] -> () | _ -> tick 1; until_empty step (step xs)
let clear xs = until_empty List.tl xs
let halve xs = until_empty (function _ :: _ :: rest -> rest | _ -> []) xs`);
  const [{ plain, also }] = claims;
  assert.match(plain, 'length r', 'what it asks of its argument stays');
  assert.ok(also.length > 0 && also.every((type) => type.includes('length r')));
});

test('inside a functor, names are as short as they are there', async () => {
  const plain = await plainOf(
    `module Make (Element : sig type t val leq : t -> t -> bool end) = struct
  type t = Leaf | Node of t * Element.t * t
  let rec mem x = function Leaf -> false | Node (l, y, r) -> mem x (if Element.leq x y then l else r)
end`,
    { file: 'a.ml' },
  );
  assert.is(plain['Make.mem'], "forall c. ('e -> 'e -[c]-> bool) -> 'e -> (t : 'e t) -[c * depth t]-> bool");
});

test('only the measures that the plain signatures use are listed with them', async () => {
  const { derivedMeasures, plainMeasures } = await proveText(`type t = Leaf | Node of t * t
let rec build = function [] -> Leaf | _ :: rest -> tick 1; Node (Leaf, build rest)
let rec left = function Leaf -> 0 | Node (l, r) -> tick 1; if l = r then left l else left r`);
  assert.ok(derivedMeasures.some((text) => text.startsWith('measure size')));
  assert.equal(
    plainMeasures.map((text) => text.split(' ')[1]),
    ['depth'],
  );
});

test.run();
