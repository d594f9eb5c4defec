import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verify } from '../../src/library/verify.js';
import { runSource } from '../../src/run/source.js';
import { typesOf } from '../infer/support.js';
import { messagesOf, proveText } from '../prove/support.js';

const WALKS = { file: 'a.ml', costs: { walk: 1 } };
const walked = (source, call) => Number(runSource(source, `(fun () -> ${call}) ()`, WALKS).peak);

test('a comparison walks the constructors and the bytes that both values have', () => {
  const source = `type tree = Leaf | Node of tree * string * tree
type rose = Rose of int * rose list`;
  const cases = {
    '1 = 2': 0,
    '[1; 2; 3] = [1; 2]': 2,
    '[[1; 2]; [3]] < [[1; 2]; [3; 4]]': 5,
    '("abc", [1]) = ("abcde", [1])': 4,
    'compare (Node (Leaf, "ab", Leaf)) (Node (Leaf, "abc", Node (Leaf, "", Leaf)))': 3,
    'Rose (1, [Rose (2, [])]) = Rose (1, [Rose (2, [])])': 3,
    'max "abc" "abd"': 3,
    '[1; 2] == [1; 2]': 0,
    '(match "abc" with "ab" -> 0 | _ -> 1)': 2,
  };
  for (const [call, count] of Object.entries(cases)) assert.is(walked(source, call), count, call);
});

test('a primitive on strings walks what it copies', () => {
  const cases = { '"ab" ^ "cde"': 5, 'String.sub "abcde" 1 3': 3, "String.make 4 'a'": 4, 'print_string "abc"': 3 };
  for (const [call, count] of Object.entries(cases)) assert.is(walked('', call), count, call);
});

test('a comparison walks through cells and arrays', () => {
  const cases = {
    '[|1; 2; 3|] = [|1; 2; 4|]': 3,
    '[|"ab"; "c"|] < [|"ab"; "d"|]': 5,
    'ref [1; 2] = ref [1; 2]': 2,
    'ref 1 = ref 1': 0,
    '{ name = "abc"; next = None } = { name = "abc"; next = None }': 4,
    'List.mem (ref [|1; 2|]) [ref [|1; 2|]]': 2,
  };
  const source = 'type node = { mutable name : string; mutable next : node option }';
  for (const [call, count] of Object.entries(cases)) assert.is(walked(source, call), count, call);
});

test('a primitive on arrays, bytes or a buffer walks what it writes, and a table walks one key', () => {
  const source = `let a = [|1; 2; 3; 4|]
let text = Bytes.of_string "abcde"
let table = Hashtbl.of_seq (List.to_seq ["one", 1; "two", 2; "three", 3])`;
  const cases = {
    'Array.make 5 0': 5,
    'Array.make_matrix 2 3 0': 8,
    'Array.copy a': 4,
    'Array.append a a': 8,
    'Array.blit a 0 a 1 3': 3,
    'Array.fill a 0 2 0': 2,
    'Bytes.sub_string text 1 3': 3,
    'Bytes.get text 1': 0,
    'Bytes.to_string text': 5,
    'let b = Buffer.create 1 in Buffer.add_string b "abc"; Buffer.add_string b "de"; Buffer.contents b': 11,
  };
  for (const [call, count] of Object.entries(cases)) assert.is(walked(source, `ignore (${call})`), count, call);
  assert.is(walked(source, 'Hashtbl.find table "one"'), 3);
});

test('a polymorphic function walks the values that it is given, however it is reached', () => {
  const source = `let rec has x = function [] -> false | y :: rest -> x = y || has x rest
let alias = has
let local a b = let same = fun x y -> x = y in same a b && same [a] [b]
let rec even x = function [] -> true | y :: rest -> x <> y && odd x rest
and odd x = function [] -> false | _ :: rest -> even x rest`;
  const cases = {
    'has "abc" ["abd"; "a"]': 4,
    'alias [1; 2] [[3; 4]]': 2,
    'List.exists (has "ab") [["xy"]]': 2,
    'List.mem "abc" ["abc"]': 3,
    'local "ab" "ab"': 5,
    'odd "ab" ["x"; "xy"]': 2,
  };
  for (const [call, count] of Object.entries(cases)) assert.is(walked(source, call), count, call);
});

test('bounds count those walks, and the certificate is about its source', async () => {
  const source = `let same (a : int list) b = a = b
let seen (row : int list) rows = List.mem row rows
let rec dashes n = if n <= 0 then "" else "-" ^ dashes (n - 1)`;
  const result = await proveText(source, WALKS);
  const { same, seen, dashes } = typesOf(result);
  assert.match(same, '-[min (length a) (length b)]->');
  assert.match(seen, '-[total length rows]->');
  assert.match(dashes, '-[max 0 n * (max 0 n + 1) / 2]->');
  assert.is((await verify(result.certificate, { source, ...WALKS })).status, 'valid');
});

test('a written claim that leaves out a walk is refuted, and one on a type variable says what it takes as given', async () => {
  const { claims } = await proveText(
    `val same : int list -> int list -[20]-> bool\nlet same a b = a = b\nval any : 'a -> 'a -[20]-> bool\nlet any a b = a = b`,
    { metric: 'operations' },
  );
  assert.is(claims[0].status, 'refuted');
  assert.equal(
    [claims[1].type, claims[1].given],
    ["('a -> 'a -> unit) -> 'a -> 'a -[20]-> bool", ["what comparing 'a costs"]],
  );
});

test('what compares values of an unknown size has no bound', async () => {
  const { claims } = await proveText('let same (a : floatarray) b = a = b', WALKS);
  assert.match(claims[0].message, "relies on `compare'unknown`, which has no bound");
  for (const type of ['int list array', 'string ref list', 'exn']) {
    const source = `let same (a : ${type}) b = try a = b with Exit -> false`;
    assert.is((await proveText(source, WALKS)).claims[0].status, 'unknown', type);
  }
  assert.match(typesOf(await proveText('let same (a : int array) b = a = b', WALKS)).same, 'Array.length');
});

test('a metric of time says so where it leaves a walk out', async () => {
  const warned = async (source, metric) => messagesOf(await proveText(source, { file: 'a.ml', metric }));
  assert.match(await warned('let f a = a ^ "!"', 'calls'), 'the metric `calls` leaves out the work of `^`');
  assert.is(await warned('let f a = a ^ "!"', 'operations'), '');
  assert.is(await warned('let f a = Printf.sprintf "%d!" a', 'steps'), '');
});

test.run();
