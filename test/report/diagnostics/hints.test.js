import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { prove } from '../../../src/prove/prove.js';

const proved = (text) => prove(text, { file: 'a.amor', solver: false });

/** The hint of the first fault. A refuted claim has it among its notes, before the command that shows the run. */
async function hintOf(text) {
  const { diagnostics, claims } = await proved(text);
  const { code, notes, hint } = [...claims.flatMap((claim) => claim.diagnostic ?? []), ...diagnostics][0];
  return code === 'refuted' ? notes.find((note) => note.startsWith('hint: '))?.slice('hint: '.length) : hint;
}

const claiming = (type, bound) => `val f : (x : ${type}) -[${bound}]-> unit\nlet f x = ()\n`;

async function assertProved(text) {
  const { outcome, diagnostics, claims } = await proved(text);
  assert.is(outcome, 'proved', `${text}\n${[...diagnostics, ...claims].map(({ message }) => message)}`);
}

test("a bound in OCaml's or a textbook's notation gets the term's own", async () => {
  const cases = [
    ['int list', ['List.length x', 'len x', 'size x', 'x', 'x.length'], '`length x`'],
    ['int list', ['|x|', '1 + |x|', '2 * |x| + 1'], '`length xs`'],
    ['int list', ['lenght x'], 'did you mean `length`?'],
    ['int list', ['O (length x)'], '`-[?]->`'],
    ['int array', ['length x', 'List.length x', 'x'], '`Array.length x`'],
    ['string', ['length x'], '`String.length x`'],
    ['nat', ['size x'], 'write `x`'],
    ['nat', ['log x', 'ln x', 'lg x', 'x * log10 x', 'Float.log x'], '`log2`'],
    ['nat', ['x ** 2', 'pow x 2', 'exp x', '1 lsl x', 'x⁴', '2ⁿ'], '`^`'],
    ['nat', ['x²'], '`^ 2`'],
    ['nat', ['√x'], '`sqrt`'],
    ['nat', ['ceil (log2 x)', '⌈log2 x⌉'], '`clog2 n`'],
    ['nat', ['x % 2'], '`a mod b`'],
    ['nat', ['x *. 2.0'], 'write `*`'],
    ['nat', ['Int.max x 1'], 'write `max`'],
    ['nat', ['float x'], 'leave it out'],
    ['nat', ['if x == 0 then 0 else 1'], 'write `=`'],
    ['nat', ['fib x'], 'define it with `measure`'],
  ];
  for (const [type, bounds, wanted] of cases)
    for (const bound of bounds)
      assert.match((await hintOf(claiming(type, bound))) ?? '', wanted, `${bound}: ${wanted}`);
});

test('a measure that is not defined gets a definition that fits the type, and has the right value', async () => {
  const ROSE = 'R [R []; R [R []]]';
  const cases = [
    ["type 'a t = L | N of 'a t * 'a * 'a t", 'int t', 'size', 'N (N (L, 1, L), 2, N (L, 3, L))', 3],
    ["type 'a t = L | N of 'a t * 'a * 'a t", 'int t', 'height', 'N (N (L, 1, L), 2, N (L, 3, L))', 2],
    ['type t = R of t list', 't', 'size', ROSE, 4],
    ['type t = R of t list', 't', 'depth', ROSE, 3],
    ['type t = T of bool * (int * t) list', 't', 'size', 'T (true, [(1, T (false, []))])', 2],
    ['type t = K of int | B of s list and s = Skip | Do of t * s option', 't', 'size', 'B [Do (K 1, Some Skip)]', 3],
    ["type 'a t = { f : 'a list; b : 'a list; n : int }", 'int t', 'size', '{ f = [1]; b = [2; 3]; n = 0 }', 3],
    ['module M = struct type t = L | N of { l : t; k : int } end', 'M.t', 'size', 'M.N { l = M.L; k = 1 }', 1],
  ];
  for (const [declaration, type, name, value, size] of cases) {
    const claim = claiming(type, `${name} x`);
    const [advice, ...measure] = (await hintOf(`${declaration}\n${claim}`)).split('\n');
    assert.is(advice, `define a measure of \`${type}\` before this, such as`);
    await assertProved([declaration, ...measure, `lemma it : ${name} (${value}) = ${size}`].join('\n'));
  }
});

test("a type's own measure is offered first, and a function of the program is no measure", async () => {
  const tree = 'type t = L | N of t\nlet rec count = function L -> 0 | N t -> 1 + count t\n';
  const nodes = 'measure nodes (t : t) = match t with L -> 0 | N t -> 1 + nodes t\n';
  for (const bound of ['size x', 'length x', 'x'])
    assert.is(await hintOf(tree + nodes + claiming('t', bound)), '`t` has a measure: write `nodes x`');
  assert.match(await hintOf(tree + claiming('t', 'count x')), '| N a -> 1 + count a');
});

/** Asserts the hint for `signature` and `code`, and that the signature which it gives is then proved. */
async function assertMended(signature, code, advice) {
  const [first, mended] = (await hintOf(`${signature}\n${code}`)).split('\n');
  assert.match(first, advice);
  await assertProved(`${mended}\n${code}`);
}

test('a costly function that is passed for a free one gets a ghost', async () => {
  const map = 'let rec map f = function [] -> [] | x :: r -> tick 1; f x :: map f r\n';
  const free = "val map : ('a -> 'b) -> (xs : 'a list) -[length xs]-> 'b list";
  const advice = 'says that this function is free. Let a ghost stand for its cost';
  const stated = 'val use : (xs : int list) -[2 * length xs]-> int list\n';
  await assertMended(free, `${map}let use xs = map (fun x -> tick 1; x + 1) xs`, advice);
  await assertMended(free, `${map}let succ x = tick 1; x + 1\n${stated}let use xs = map succ xs`, advice);
  await assertMended(free, `${map}val use : (int -[2]-> int) -[3]-> int list\nlet use g = map g [1]`, advice);
  await assertMended(
    "val fold : forall (c : nat).\n  (f : 'b -> 'a -> 'b) -> 'b -> (xs : 'a list) -[c]-> 'b",
    'let rec fold f a xs = match xs with [] -> a | x :: r -> fold f (f a x) r\nlet use = fold (fun a x -> tick 1; a + x) 0 [1]',
    advice,
  );
  assert.is(await hintOf(`${free}\n${map}val use : int list -> int list\nlet use xs = map (fun x -> x) xs`), undefined);
});

test('a cost on the wrong arrow is moved', async () => {
  const append = 'let rec append xs ys = match xs with [] -> ys | x :: r -> tick 1; x :: append r ys';
  const late = 'does nothing until it has 2 arguments, so move the cost to the arrow after argument 2';
  await assertMended("val append : (xs : 'a list) -[length xs]-> 'a list -> 'a list", append, late);
  await assertMended('val ( +! ) : (int -[1]-> int) -[2]-> int -> int', 'let ( +! ) f x = tick 1; f x', late);
  await assertMended('val set : int ref -[1]-> int -> unit', 'let set r x = tick 1; r := x', late);
  await assertMended("val lower append : (xs : 'a list) -[length xs]-> 'a list -> 'a list", append, late);
  const early = 'let add x = tick 1; fun y -> x + y';
  await assertMended('val add : int -> int -[1]-> int', early, 'does this before it takes argument 2');
  assert.match(await hintOf(`val add : int -> (y : nat) -[y]-> int\n${early}`), 'argument 1 needs a cost too');
  assert.is(await hintOf('val add : int -> int -[1]-> int\nlet add x y = tick 2; x + y'), undefined);
});

test('a bound that is negative for some integers gets `nat`, for those that need it', async () => {
  const down = 'let rec down n = if n > 0 then (tick 1; down (n - 1))';
  const loop = 'let down n = for i = 1 to n do tick 1 done';
  for (const code of [down, loop]) {
    assert.match(await hintOf(`val down : (n : int) -[n]-> unit\n${code}`), '`(n : nat)`, or the bound `max 0 n`');
    await assertProved(`val down : (n : nat) -[n]-> unit\n${code}`);
  }
  const two = (bound) => hintOf(`val f : (m : int) -> (n : int) -[${bound}]-> unit\nlet f m n = ()`);
  assert.match(await two('m * n'), 'write `(m : nat)` and `(n : nat)`,');
  assert.match(await two('abs m + n'), 'write `(n : nat)`,');
  assert.match(await two('n - m'), 'with a precondition, or write `max 0 (n - m)`');
  assert.is(await hintOf(`val down : (n : nat) -[n / 2]-> unit\n${down}`), undefined);
});

test.run();
