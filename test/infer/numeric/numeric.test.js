import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { messagesOf } from '../../prove/support.js';
import { corpusPath } from '../../support/paths.js';
import { inferAndAnnotate, inferText } from '../support.js';

const costOf = ({ claims }) => /.*-\[(.*?)\]->/.exec(claims.at(-1).type)?.[1];

for (const name of [
  'euclid',
  'seven_bit_groups',
  'trial_division',
  'index_up_to_length',
  'balanced_search',
  'two_filters',
]) {
  test(`the claim in ${name}.ml follows from inferred signatures, which can be read back`, async () => {
    await inferAndAnnotate(readFileSync(corpusPath(`tight/${name}.ml`), 'utf8'), 'a.ml');
  });
}

const WORK = 'let rec work n = if n > 0 then (tick 1; work (n - 1))\n';
const BITS = 'let rec bits n = if n > 0 then (tick 1; bits (n / 2))\n';
const MEMBER = `type tree = Leaf | Node of tree * int * tree
let rec member x = function Leaf -> false | Node (l, y, r) -> tick 1; x = y || member x (if x < y then l else r)\n`;

const COSTS = {
  'two thirds': ['let rec f n = if n > 1 then (tick 1; f (2 * n / 3))', '1.71 * log2 n'],
  'a shift': ['let rec f n = if n > 1 then (tick 1; f (n asr 1))', 'log2 n'],
  tripling: ['let rec up w n = if w <= n then (tick 1; up (3 * w) n)\nlet f n = up 1 n', '0.631 * log2 n + 1'],
  doubling: ['let rec up w n = if w < n then (tick 1; up (2 * w) n)\nlet f n = up 1 n', 'clog2 n'],
  'a variable base': ['let rec f b n = if n > 0 then (tick 1; f b (n / b))', 'clog2 (n + 1)'],
  'halving only even numbers': [
    'let rec g n = if n > 0 then (tick 1; if n mod 2 = 0 then g (n / 2) else g (n - 1))\nlet f n = g n',
    '2 * log2 n + 1',
  ],
  'a quotient as the test': ['let f n = let rec go d = d > n / d || (tick 1; go (d + 2)) in go 2', 'sqrt n / 2'],
  'a root in each round of a loop': [
    'let rec go n d = d * d > n || (tick 1; go n (d + 1))\nlet f n = for i = 1 to n do ignore (go i 1) done',
    'max 0 n * sqrt n',
  ],
  'a range in either direction': [
    'let rec f a b = if a <> b then (tick 1; if a < b then f (a + 1) b else f (a - 1) b)',
    'max 0 (a - b) + max 0 (b - a)',
  ],
  'three thirds': [
    `${WORK}let rec f n = if n > 2 then (work n; f (n / 3); f (n / 3); f (n / 3))`,
    '0.631 * max 0 n * log2 n',
  ],
  'three halves': [
    'let rec f n = if n > 1 then (tick 1; f (n / 2); f (n / 2); f (n - n / 2))',
    '(3 ^ clog2 n - 1) / 2',
  ],
  'a stride that the caller chooses': [
    'let rec every i n s = if i < n then (tick 1; every (i + s) n s)\nlet f n = every 0 n 4',
    'max 0 (quot (n + 3) 4)',
  ],
  'a logarithm at each halving': [
    `${BITS}let rec f n = if n > 0 then (bits n; f (n / 2))`,
    'clog2 (n + 1) * (clog2 (n + 1) + 1) / 2',
  ],
  'a logarithm for each element': [`${BITS}let f xs = List.iter bits xs`, 'total (fun x -> clog2 (x + 1)) xs'],
  'a loop that asks for a length': [
    'let f xs = let i = ref 0 in while !i < List.length xs do tick 1; incr i done',
    'length xs',
  ],
  'a test and a step that are arguments': [
    `let rec until stop step x = if stop x then x else (tick 1; until stop step (step x))
let f n = until (fun k -> k >= n) (fun k -> 2 * k) 1`,
    'clog2 n',
  ],
  'division down to 0, from either side': [
    'let rec g n = if n <> 0 then (tick 1; g (n / 2))\nlet f xs = List.iter g xs',
    'total (fun x -> clog2 (abs x + 1)) xs',
  ],
  'a list of digits': [
    'let rec digits n = if n <= 0 then [] else n mod 10 :: digits (n / 10)\nlet f n = List.iter (fun _ -> tick 1) (digits n)',
    '0.302 * log2 n + 1',
  ],
  'a tree that is built from a count beside a list': [
    `${MEMBER}let of_list xs =
  let rec take n l =
    if n = 0 then (Leaf, l) else
    match take (n / 2) l with
    | _, [] -> assert false
    | left, x :: l -> let right, l = take (n - n / 2 - 1) l in (Node (left, x, right), l) in
  fst (take (List.length xs) xs)
let f xs k = member k (of_list xs)`,
    'clog2 (length xs + 1)',
  ],
};

for (const [kind, [text, cost]] of Object.entries(COSTS)) {
  test(`${kind}: ${cost}`, async () => {
    const result = await inferText(text);
    assert.is(result.outcome, 'proved', messagesOf(result));
    assert.is(costOf(result), cost);
  });
}

test('a merge sort that ends only if its count is at most the length of its list', async () => {
  const result = await inferText(`let rec merge a b = match a, b with
  | [], l | l, [] -> l
  | x :: s, y :: t -> tick 1; if x <= y then x :: merge s b else y :: merge a t
let sort xs =
  let rec first n l = match n, l with
    | 1, x :: rest -> ([x], rest)
    | _ -> let a, l = first (n asr 1) l in let b, l = first (n - n asr 1) l in (merge a b, l) in
  let n = List.length xs in
  if n = 0 then [] else fst (first n xs)`);
  assert.is(result.outcome, 'proved', messagesOf(result));
  assert.match(costOf(result), /^length xs \* clog2 \(length xs\)/);
});

test('a step that does not make progress gets no bound', async () => {
  const { claims } = await inferText('let rec f n = if n > 1 then (tick 1; f ((2 * n + 2) / 3))');
  assert.match(claims[0].message, 'found no bound for `f`');
});

test.run();
