// The first line of each file says what a person expects of it.
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { proveText, statuses } from '../prove/support.js';
import { corpusPath } from '../support/paths.js';

const COSTS = {
  arrays: { total: 'Array.length a + 2', locate: 'clog2 (Array.length a + 1) + 2' },
  euclid: {
    common: 'clog2 (min (2 * a) b + 1) + clog2 (min a (2 * b) + 1) + 1 + (if b >= a + 1 then 1 else 0)',
    has_factor: 'max 0 (sqrt n - 1) + 2',
  },
  functor_applied: { 'Ints.smallest': '2 * length xs + 1', lowest: '2 * length xs + 2' },
  functor_body: { 'Make.mem': '(c + 1) * Make.depth t + 1', 'Make.add': '(c + 1) * Make.depth t + 1' },
  halving_sort: { halves: '3 * length xs / 2 + 6', sort: '7 * length xs * clog2 (length xs) + 1' },
  handler: {
    price_or_zero: 'length table + 2',
    price_opt: 'length table + 2',
    bill: 'length items * length table + 4 * length items + 2',
  },
  hashtbl_buffer: { index: '4 * length xs + 4', glue: '3 * length parts + 4' },
  include_hides: { weigh: 'length xs + 2' },
  inline_record: { find: 'depth d + 1', put: 'depth d + 1' },
  labelled_list: { small_evens: '8', size: 'length xs + 2' },
  lazy_stream: { delay_pair: '1', first: 'h + 1', prefix: '(h + 1) * max 0 n + 1' },
  local_ref_loop: { count_even: '2 * length xs + 2', sum_squares: 'max 0 n + 1' },
  poly_recursion: { count: 'size n + 1', plain: 'length xs + 1' },
  primitive_tables: { hypot_angle: '1', shout: '1' },
  printf: { show_all: '2 * length xs + 2', checked_sum: 'length xs + 1' },
  rose_append: { labels: 'size t ^ 2 / 2 + 7 * size t / 2 - 2', in_order: 'bin_size t * (bin_size t + 7) / 2 + 2' },
  sort_by_length: { shortest_first: 'length rows * (13 * clog2 (length rows) + 2 * total length rows) / 2 + 2' },
  stdlib_map: {
    tally: '6 * length words * clog2 (length words + 1) + 7 * length words + 2',
    has: '3 * clog2 (Map.cardinal m + 1) + 3',
  },
  string_index: { blanks: 'String.length s + 2', letters: 'String.length s + 3', fields: '4 * String.length line + 7' },
  swap_arguments: { meld: '2 * depth a + 2 * depth b + 1 + (if top_x b <= top_x a - 1 then 1 else 0)' },
  thunk_stream: { counting: '1', grab: '(h + 1) * max 0 n + 1', first_n: '3 * max 0 n + 3' },
  type_holds_ref: { height: 'nodes t', is_atom: '1' },
};

const counted = (text, metric = 'calls') => proveText(text, { file: 'a.ml', metric });
const sample = (path, metric) => counted(readFileSync(corpusPath(path), 'utf8'), metric);
const costOf = ({ claims }, name) => /.*-\[(.*?)\]->/.exec(claims.findLast((claim) => claim.name === name).type)?.[1];

function checkCosts(result, costs) {
  assert.is(result.outcome, 'proved');
  assert.equal(Object.fromEntries(Object.keys(costs).map((name) => [name, costOf(result, name)])), costs);
}

for (const [name, costs] of Object.entries(COSTS))
  test(`${name}.ml gets its bounds`, async () => checkCosts(await sample(`everyday/${name}.ml`), costs));

test('a fold that appends, and a sort whose comparison walks, get polynomial bounds', async () => {
  const orders = async (name) => (await sample(`everyday/${name}.ml`)).claims.map(({ order }) => order);
  assert.equal(await orders('rose_append'), ['O(n^2)', 'O(c n)', 'O(n^2)']);
  assert.equal(await orders('sort_by_length'), ['O(n (m + log n))']);
});

test('free_compare.ml pays for what it compares and joins', async () => {
  checkCosts(await sample('everyday/free_compare.ml', 'operations'), {
    same: 'min (length a) (length b) + 5',
    seen: '13 * length rows + total length rows + 10',
    join: 'length xs * total String.length xs + 7 * length xs + 3',
  });
});

test("a default and a functor's body are paid for each time that they run, and no more", async () => {
  for (const name of ['default_argument', 'functor_runs_twice'])
    checkCosts(await sample(`faithful/${name}.ml`, 'ticks'), { g: '100' });
});

test('a function that takes a format has a bound, and so do its callers', async () => {
  const source = `let log format = Printf.ksprintf (fun text -> tick 2; print_endline text) format
let report x = log "%d: %s" x "done"`;
  checkCosts(await counted(source, 'ticks'), { report: '2' });
});

test('a printer that is passed through such a function is not taken to be free', async () => {
  const source = `let log format = Printf.ksprintf print_endline format
[@@@amor {| val report : int -> unit |}]
let report x = log "%a" (fun () y -> tick 1; string_of_int y) x`;
  assert.equal(statuses(await counted(source, 'ticks')), { log: 'proved', report: 'refuted' });
});

const AWKWARD = {
  'a record with no finite value': 'type cell = { size : int; next : cell }\nlet f c = c.next.size + c.size',
  'a later type of a group with more parameters': "type 'a t = A of ('a, int) u | Z\nand ('a, 'b) u = B of 'a t * 'b",
  'one name for values of two types':
    'let f c = if c then (let x = (1, 2) in fst x) else match [3] with x :: _ when x = 2 -> 1 | _ -> 0',
  'a ghost that its signature does not need':
    'let f _ rest = (match [] with [] -> rest | _ :: _ -> []) @ [assert false]\nlet g () = let r = f 0 [[1]] in 0',
  'a count of a map before a search': 'module M = Map.Make (Int)\nlet f m = M.cardinal m\nlet g m = M.mem 1 m',
};

for (const [title, source] of Object.entries(AWKWARD))
  test(`${title} is no obstacle`, async () => assert.is((await counted(source)).outcome, 'proved'));

test('an annotation gives the fields of its tags their types, and may name a tag that no code has', async () => {
  const { claims } = await counted('let f x = (`Go x : [ `Stop | `Go of int ])');
  assert.is(claims[0].type, 'int -[1]-> int tags');
});

test('a functor of the library that has no model costs only what uses it', async () => {
  const result = await counted('module H = Weak.Make (String)\nlet f () = H.create 1\nlet g x = x');
  assert.equal(statuses(result), { f: 'unsupported', g: 'proved' });
});

test("a partial application in a functor's body does its work when the functor is applied", async () => {
  const source = `module F (X : sig end) = struct let add = (fun a b -> a + b) (tick 4; 1) end
module G (X : sig end) = struct include F (X) end
let g () = let module A = G (struct end) in 0`;
  checkCosts(await counted(source, 'ticks'), { g: '4' });
});

test.run();
