import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { messagesOf, statuses } from '../../prove/support.js';
import { inferText } from '../support.js';

const KEEP = 'let rec keep f = function [] -> [] | x :: r -> tick 1; if f x then x :: keep f r else keep f r\n';
const WALK = 'let walk xs = List.iter (fun _ -> tick 1) xs\n';
const ONCE = 'val f : (xs : int list) -[length xs]-> unit\n';

const PAIRS = 'length xs * (length xs - 1)';
const SORTS = {
  'a filter of its own, on pairs': `${KEEP}let rec f xs = match xs with [] -> [] | ((k : int), v) :: r ->
    f (keep (fun (j, _) -> j < k) r) @ (k, v) :: f (keep (fun y -> fst y >= k) r)`,
  'a function for each side': `let rec below p = function [] -> [] | x :: r -> tick 1; if x < p then x :: below p r else below p r
let rec above p = function [] -> [] | x :: r -> tick 1; if x < p then above p r else x :: above p r
let rec f (xs : int list) = match xs with [] -> [] | p :: r -> f (below p r) @ p :: f (above p r)`,
};

for (const [kind, text] of Object.entries(SORTS)) {
  test(`quicksort with ${kind} is quadratic`, async () => {
    const result = await inferText(text);
    assert.is(result.outcome, 'proved', messagesOf(result));
    assert.match(result.claims.at(-1).type, `-[${PAIRS}`);
  });
}

const statusOf = async (before, body) =>
  statuses(await inferText(`${WALK}${before}${ONCE}let f xs = ${body}`, { file: 'a.amor' })).f;
const walks = (...tests) => tests.map((each) => `walk (List.filter ${each} xs)`).join('; ');

test('named predicates share out a list', async () => {
  assert.is(await statusOf('let even x = x mod 2 = 0\nlet odd x = not (even x)\n', walks('even', 'odd')), 'proved');
});

test('three tests do', async () => {
  assert.is(await statusOf('', walks('(fun x -> x < 0)', '(fun x -> x = 0)', '(fun x -> x > 0)')), 'proved');
});

test('tests that overlap do not', async () => {
  assert.is(await statusOf('', walks('(fun x -> x <= 0)', '(fun x -> x >= 0)')), 'refuted');
});

test.run();
