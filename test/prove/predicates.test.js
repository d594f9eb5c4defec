import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { messagesOf, proveText, statuses } from './support.js';

const PREDICATES = `measure count (p : 'a -> bool) (xs : 'a list) = match xs with [] -> 0 | x :: r -> (if p x then 1 else 0) + count p r
measure every (p : 'a -> bool) (xs : 'a list) = match xs with [] -> true | x :: r -> p x && every p r
measure pos (x : int) = x > 0
lemma few (p : 'a -> bool) (xs : 'a list) : count p xs <= length xs
lemma whole (p : 'a -> bool) (xs : 'a list) : not (every p xs) || count p xs = length xs
lemma split (p : 'a -> bool) (xs : 'a list) : count p xs + count (fun x -> not (p x)) xs = length xs
lemma one : count pos [1; -1] = 1
val keep : forall (p : 'a -> bool). ((x : 'a) -> (b : bool | b = p x)) -> (xs : 'a list) -> (r : 'a list | length r = count p xs && every p r)
let rec keep f xs = match xs with [] -> [] | x :: r -> if f x then x :: keep f r else keep f r
val small : (xs : int list) -> (r : int list | every (fun x -> x < 3) r)
let small xs = keep (fun x -> x < 3) xs
val named : (xs : int list) -> (r : int list | length r = count (fun x -> x > 0) xs)
let named xs = keep #(fun x -> x > 0) (fun x -> x > 0) xs
let loose xs = List.iter (fun _ -> tick 1) (keep (fun x -> x > 0) xs)
`;

const LIBRARY = `val kept : (xs : int list) -> (r : int list | total (fun x -> if x < 3 then 0 else 1) r = 0)
let kept xs = List.filter (fun x -> x < 3) xs
val parted : (xs : int list) -[total (fun x -> if x < 3 then 1 else 0) xs]-> unit
let parted xs = let (a, _) = List.partition (fun x -> x < 3) xs in List.iter (fun _ -> tick 1) a
val shifted : (xs : int list) -> (r : int list | total (fun x -> x) r = total (fun x -> x) xs + length xs)
let shifted xs = List.map (fun x -> x + 1) xs
`;

async function proved(text) {
  const result = await proveText(text);
  assert.is(messagesOf(result), '');
  assert.is(verifyCertificate(result.certificate).status, 'valid');
  return result;
}

test('measures, lemmas and ghosts take predicates, which a call reads off its function', async () => {
  await proved(PREDICATES);
});

test('a claim can use what filter, partition and map keep', async () => {
  await proved(LIBRARY);
});

test('what is false of a predicate, a filter or a map is refuted', async () => {
  const result = await proveText(`${PREDICATES}
lemma all_pass (p : int -> bool) (xs : int list) : count p xs = length xs
val wrong : (xs : int list) -> (r : int list | every (fun x -> x < 2) r)
let wrong xs = keep (fun x -> x < 3) xs
val overlap : (xs : int list) -[length xs]-> unit
let overlap xs = List.iter (fun _ -> tick 1) (List.filter (fun x -> x <= 0) xs @ List.filter (fun x -> x >= 0) xs)
val grown : (xs : int list list) -> (r : int list list | total length r = total length xs)
let grown xs = List.map (fun x -> 0 :: x) xs`);
  assert.equal(Object.values(statuses(result)).slice(-4), Array(4).fill('refuted'));
});

test('a test of which nothing is known may pass both times', async () => {
  const result = await proveText(`val both : (int -> bool) -> (xs : int list) -> (r : int list | length r <= length xs)
    let both f xs = List.filter f xs @ List.filter f xs`);
  assert.is.not(statuses(result).both, 'proved');
});

test('the exact types change no inferred signature', async () => {
  const users = `let rows xss = List.iter (List.iter (fun _ -> tick 1)) (List.map (fun xs -> 0 :: xs) xss)
    let halves xs = List.partition (fun x -> tick 1; x > 0) (List.filter (fun x -> x <> 0) xs)`;
  const typesIn = async (text) => (await proved(text)).claims.slice(-2).map(({ type }) => type);
  assert.equal(await typesIn(LIBRARY + users), await typesIn(users));
  const [, alias] = await typesIn(`${LIBRARY}let filter = List.filter`);
  assert.not.match(alias, 'passes');
});

test('a predicate is no number, and a number no predicate', async () => {
  for (const wrong of ['total p xs = 0', 'count length [xs] = 0', 'p 0 + 1 = 1', 'count (fun x -> x) [1] = 0']) {
    const result = await proveText(`${PREDICATES}lemma wrong (p : int -> bool) (xs : int list) : ${wrong}`);
    assert.equal(
      result.diagnostics.map(({ code }) => code),
      ['type-mismatch'],
      wrong,
    );
  }
});

test.run();
