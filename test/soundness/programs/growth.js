// Programs whose costs are logarithms, powers and roots, over integers and trees. Each claim has a constant that lies a
// little above or below the best, so about half are false, and only large inputs show that.
import { diced } from '../dice.js';

const MARGINS = [1.001, 1.01, 1.2, 1.0001, 0.9999, 0.99, 0.8];

const TREES = `type tree = Leaf | Node of tree * tree
measure leaves (t : tree) = match t with Leaf -> 1 | Node (l, r) -> leaves l + leaves r
measure height (t : tree) = match t with Leaf -> 0 | Node (l, r) -> 1 + max (height l) (height r)
`;

const balanced = (condition) =>
  `${TREES}measure ok (t : tree) = match t with Leaf -> true | Node (l, r) -> ok l && ok r && ${condition}\n`;

const descent = (bound) => `val main : (n : int) -> (t : tree | ok t) -[${bound}]-> unit
let rec main n t = match t with Leaf -> () | Node (l, r) -> tick 1; if n mod 2 = 0 then main (n / 2) l else main (n / 2) r
`;

/** The rate at which `f n = f (n - i) + f (n - j)` grows. */
function rateOf(i, j) {
  let [low, high] = [1, 2];
  for (let round = 0; round < 50; round++) {
    const middle = (low + high) / 2;
    if (middle ** -i + middle ** -j > 1) low = middle;
    else high = middle;
  }
  return high;
}

/** Each gives the constant below which its claim fails on large inputs, and its source for any constant. */
const FAMILIES = [
  (dice) => {
    const [p, q] = dice.pick([
      [1, 3],
      [1, 10],
      [2, 3],
      [3, 4],
      [2, 7],
      [9, 10],
      [1, 2],
    ]);
    const source = (k) => `val main : (n : nat) -[${k} * log2 n + 1]-> unit
let rec main n = tick 1; if ${p} * n >= ${q} then main (${p} * n / ${q})
`;
    return [1 / Math.log2(q / p), source];
  },
  (dice) => {
    const base = 2 + dice.below(9);
    const source = (
      k,
    ) => `val main : (n : nat) -> (i : int | i >= 1) -[if i > n then 0 else ${k} * (log2 n - log2 i) + 1]-> unit
let rec main n i = if i <= n then (tick 1; main n (${base} * i))
`;
    return [1 / Math.log2(base), source];
  },
  (dice) => {
    const ratio = 1 + dice.below(5);
    const condition = `leaves l <= ${ratio} * leaves r && leaves r <= ${ratio} * leaves l`;
    return [1 / Math.log2(1 + 1 / ratio), (k) => balanced(condition) + descent(`${k} * log2 (leaves t)`)];
  },
  (dice) => {
    const slack = dice.below(4);
    const lemma = (k) =>
      `lemma shallow (t : tree) : not (ok t) || height t <= ${k} * log2 (leaves t) + ${slack > 1 ? slack : 0}\n`;
    const source = (k) => balanced(`abs (height l - height r) <= ${slack}`) + lemma(k) + descent('height t');
    return [1 / Math.log2(rateOf(1, 1 + slack)), source];
  },
  (dice) => {
    const [i, j] = [1 + dice.below(2), 2 + dice.below(2)];
    const source = (base) => `val main : (n : nat) -[2 * ${base} ^ n - 1]-> unit
let rec main n = tick 1; if n >= ${j} then (main (n - ${i}); main (n - ${j}))
`;
    return [rateOf(i, j), source];
  },
  (dice) => {
    const factor = 1 + dice.below(5);
    const source = (k) => `val main : (n : nat) -> (i : nat) -[max 0 (${k} * sqrt n - i + 1)]-> unit
let rec main n i = if i * i <= ${factor} * n then (tick 1; main n (i + 1))
`;
    return [Math.sqrt(factor), source];
  },
];

export const growthPrograms = diced(4, (dice) => {
  const [best, sourceFor] = dice.pick(FAMILIES)(dice);
  const margin = dice.pick(MARGINS);
  const source = sourceFor(Math.max(best * margin, best > 1 ? 1 : 0).toFixed(6));
  return { source, stated: true, isFalse: margin < 1, counterexamples: false, toString: () => `\n${source}` };
});
