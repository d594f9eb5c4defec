import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { elaborate } from '../../../src/elaborate/elaborate.js';
import { ZERO } from '../../../src/kernel/terms/types.js';
import { Describer } from '../../../src/report/signatures/describe.js';
import { isWithin } from '../../../src/report/signatures/growth.js';
import { orderText } from '../../../src/report/signatures/legend.js';

const TREES = `type tree = Leaf | Node of tree * tree
measure size (t : tree) = match t with Leaf -> 0 | Node (l, r) -> size l + size r + 1
measure depth (t : tree) = match t with Leaf -> 0 | Node (l, r) -> max (depth l) (depth r) + 1
measure area (xs : int list) = length xs * length xs
measure is_some (o : int option) = match o with None -> 0 | Some _ -> 1
`;

function orderOf(type, sense, whole) {
  const program = elaborate(`${TREES}val f : ${type}\nlet rec f x = f x\n`, { file: 'a.amor' });
  const [definition] = program.declarations.at(-1).definitions;
  const measures = program.declarations.flatMap((each) => each.measures ?? []);
  const bound = { type: definition.signature.type, cost: ZERO, sense };
  return orderText(new Describer(program, measures).describe(definition, bound, whole).description);
}

const LISTS = '(xs : int list) -> (ys : int list)';
const BOTH = 'n = length xs, m = length ys';

for (const [from, bound, expected] of [
  ['(xs : int list)', '7', 'O(1)'],
  ['(xs : int list)', '3 * length xs * clog2 (length xs + 1) - length xs + 2', 'O(n log n), n = length xs'],
  ['(xs : int list)', 'log2 (length xs * length xs) ^ 2 + log2 (length xs)', 'O(log^2 n), n = length xs'],
  ['(xs : int list)', 'area xs + length xs', 'O(n^2), n = length xs'],
  ['(xs : int list)', 'min 10 (length xs)', 'O(1)'],
  [LISTS, '(length xs + length ys) ^ 2', `O(n^2 + m^2), ${BOTH}`],
  [LISTS, 'length xs * length ys + length xs', `O(n m), ${BOTH}`],
  [LISTS, 'length xs * length ys + length xs ^ 2', `O(n^2 + n m), ${BOTH}`],
  [LISTS, 'length xs * log2 (length xs + length ys)', `O(n log (n + m)), ${BOTH}`],
  [LISTS, 'max (length xs) (length ys)', `O(n + m), ${BOTH}`],
  [LISTS, 'min (length xs) (length ys) + length xs', 'O(n), n = length xs'],
  [LISTS, 'min (length xs) (length ys)', `O(min(n, m)), ${BOTH}`],
  ['(n : nat) -> (xs : int list)', 'n + length xs', 'O(n + m), m = length xs'],
  ['(n : nat)', 'sqrt n + log2 n', 'O(sqrt n)'],
  ['(n : nat)', 'n * sqrt n', 'O(n^1.5)'],
  ['(n : nat)', 'log2 (log2 n)', 'O(log log n)'],
  ['(n : nat)', '2 ^ (2 * n + 1) + n ^ 4', 'O(4^n)'],
  ['(n : int)', '3 * 2 ^ n - n - 3', 'O(2^n)'],
  ['(n : nat) -> (i : int)', 'n * log2 n - n * log2 i', 'O(n log n)'],
  ['(n : nat)', 'n * 1.62 ^ n', 'O(n 1.62^n)'],
  ['(n : nat)', '2 ^ quot n 2', 'O(1.42^n)'],
  ['(n : nat)', '3 ^ clog2 n', 'O(n^1.59)'],
  ['(low : int) -> (high : int | high >= low)', '(high - low) ^ 2 + 1', 'O(n^2), n = high - low'],
  ['(i : int)', 'max 0 (100 - i)', 'O(n), n = 100 - i'],
  ['(t : tree)', 'depth t + size t', 'O(n), n = size t'],
  ['(rows : int list list)', 'total (fun r -> length r ^ 2) rows', 'O(n^2), n = total length rows'],
  ['(os : int option list)', 'total is_some os', 'O(n), n = length os'],
  ['(xs : int list) -[length xs]-> (k : nat)', 'k', 'O(n + k), n = length xs'],
  ['forall (c : cost). (int -[c]-> int) -> (n : nat)', '(c + 1) * n', 'O(c n), c = cost of x'],
])
  test(`${bound} is ${expected}`, () => assert.is(orderOf(`${from} -[${bound}]-> unit`), expected));

test('a written potential that is handed on gives an amortized order', () => {
  const written = (type) => orderOf(type, undefined, type);
  assert.is(
    written('(t : tree) -[2 * size t + log2 (depth t) => 2 * size r]-> (r : tree)'),
    'O(m), amortized O(log n), n = depth t, m = size t',
  );
  assert.is(written('(t : tree) -[2 * size t => size r]-> (r : tree)'), 'O(n), n = size t');
});

test('an order from below leaves out only what is negligible', () => {
  assert.is(orderOf('(n : nat) -[n * (n - 1) / 2]-> unit', 'exact'), 'Θ(n^2)');
  assert.is(orderOf(`${LISTS} -[length xs - length ys]-> unit`, 'lower'), 'Ω(n), n = length xs - length ys');
  assert.is(orderOf('(xs : int list) -[length xs => length r]-> (r : int list)', 'lower'), '');
});

test('a product that is said to be within a sum is no greater, at sizes far apart', () => {
  const sizes = ['a', 'b', 'c'];
  const exponents = fc.tuple(fc.constant(0), fc.nat(3), fc.nat(2), fc.constant(0));
  const product = fc
    .tuple(exponents, exponents, exponents)
    .map((all) => all.map((e, i) => ({ base: sizes[i], exponents: e })));
  // With sizes of 2 ^ bits, the logarithm of a product.
  const bitsOf = (factors, bits) =>
    factors.reduce((sum, { exponents: e }, i) => sum + e[1] * bits[i] + e[2] * Math.log2(bits[i]), 0);
  const bits = fc.array(fc.constantFrom(4, 100, 101, 150, 200, 300, 1e4, 1e8), { minLength: 3, maxLength: 3 });
  let accepted = 0;
  const holds = (small, sum, points) => {
    if (!isWithin([small], sum, () => false)) return true;
    accepted++;
    return points.every((point) => bitsOf(small, point) <= Math.max(0, ...sum.map((each) => bitsOf(each, point))) + 8);
  };
  fc.assert(fc.property(product, fc.array(product, { maxLength: 3 }), fc.array(bits, { minLength: 20 }), holds), {
    numRuns: 500,
    seed: 1,
  });
  assert.ok(accepted > 50);
});

test.run();
