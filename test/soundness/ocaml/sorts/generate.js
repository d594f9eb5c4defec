// Sorts of rows of numbers, whose comparisons cost more on longer rows, and code that goes on to use the sorted rows.
// The prelude's sorts compare other pairs than OCaml's, so a bound must not rest on which pairs those are.
import { seededDice } from '../../dice.js';

const HEADER = `let rec walk (row : int list) = match row with [] -> () | _ :: rest -> tick 1; walk rest
let rec walk_both (a : int list) (b : int list) = match a, b with _ :: a, _ :: b -> tick 1; walk_both a b | _ -> ()
let key = function [] -> 0 | k :: _ -> k
`;

const WORK = ['walk a', 'walk b', 'walk a; walk b', 'walk_both a b', 'tick 1', 'tick 1; walk a'];
const ANSWERS = ['key a - key b', 'compare (key b) (key a)', 'key a / 2 - key b / 2', '-1', '0', '1'];
const TESTS = ['sign <= 0', 'sign > 0', 'sign = 0', 'sign < 0'];

/** The definition of `order`. It may pay for only some answers, give potential back, or raise. */
function comparison(dice, isConstant) {
  const work = () => (isConstant ? 'tick 1' : dice.pick(WORK));
  const answer = dice.oneIn(3) ? dice.pick(ANSWERS) : ANSWERS[0];
  const always = () => `let order a b = ${work()}; ${answer}`;
  const sometimes = (effect) => `let order a b = let sign = ${answer} in if ${dice.pick(TESTS)} then (${effect}); sign`;
  const rebate = (
    row,
  ) => `[@@@amor {| val order : (a : int list) -> (b : int list) -[length ${row} => if sign > 0 then length ${row} else 0]-> (sign : int) |}]
let order a b = if ${answer} > 0 then 1 else (walk ${row}; -1)`;
  return dice.either(
    always,
    always,
    always,
    () => sometimes(work()),
    () => (isConstant ? always() : rebate(dice.pick(['a', 'b']))),
    () => `let order a = ${isConstant ? 'tick 1' : 'walk a'}; fun b -> ${work()}; ${answer}`,
    () => `let order a b = tick 2; ${work()}; tick (${dice.pick([-1, -2, -3])}); ${answer}`,
    () => `let order a b = ${work()}; if key a = 3 then raise Exit; ${answer}`,
  );
}

const LIST_SORTS = ['sort', 'stable_sort', 'fast_sort', 'sort_uniq'];
const EACH = 'let rec each row = function [] -> () | _ :: rest -> walk row; each row rest\n';
/** Each defines `use`, and most cost more for some orders of the rows. */
const USES = [
  'let use _ = ()',
  'let rec use = function [] -> () | row :: rest -> walk row; use rest',
  `${EACH}let rec use = function [] -> () | row :: rest -> each row rest; use rest`,
  'let rec all = function [] -> () | row :: rest -> walk row; all rest\nlet rec use = function [] -> () | _ :: rest -> all rest; use rest',
  `[@@@amor {| measure first (rows : int list list) = match rows with [] -> 0 | row :: _ -> length row |}]
${EACH}let use = function [] -> () | row :: rest -> each row rest`,
];

const sumOf = (rows) => rows.flat().length;
const clog2 = (n) => (n <= 1 ? 0 : Math.ceil(Math.log2(n)));
const SCALES = [
  ['length xs * total length xs', (xs) => xs.length * sumOf(xs)],
  ['clog2 (length xs) * total length xs', (xs) => clog2(xs.length) * sumOf(xs)],
  ['(length xs + clog2 (length xs)) * total length xs', (xs) => (xs.length + clog2(xs.length)) * sumOf(xs)],
  ['length xs * clog2 (length xs)', (xs) => xs.length * clog2(xs.length)],
];

export function generate(seed) {
  const dice = seededDice(seed, 30);
  const sorted = dice.either(
    ...LIST_SORTS.map((name) => () => `List.${name} order xs`),
    () => dice.pick(['List.merge order xs xs', 'List.merge order (List.rev xs) xs', 'ListLabels.sort ~cmp:order xs']),
    () => `let a = Array.of_list xs in Array.${dice.pick(LIST_SORTS.slice(0, 3))} order a; []`,
  );
  // An array's sort has a bound only for a comparison of constant cost.
  const isConstant = sorted.includes('Array') && !dice.oneIn(4);
  const [term, sizeOf] = isConstant ? SCALES.at(-1) : dice.pick(SCALES.slice(0, -1));
  return {
    helpers: `${HEADER}${comparison(dice, isConstant)}\n${dice.pick(USES)}\n`,
    main: `let main (n : int) (xs : int list list) = use (${sorted}); n\n`,
    scale: dice.oneIn(4) && { type: 'int list list', term, sizeOf: ([, xs]) => sizeOf(xs) },
  };
}

const LONG_ROW = 60;

/** Rising, falling and shuffled keys. One long row stands at each place in turn, with the least key or the greatest. */
export const INPUTS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 16]
  .flatMap((count) => {
    const rising = Array.from({ length: count }, (_, i) => i + 1);
    const dice = seededDice(count, count);
    const weights = rising.map(() => dice.below(1000));
    const orders = [rising, rising.toReversed(), rising.toSorted((a, b) => weights[a - 1] - weights[b - 1])];
    return orders.flatMap((keys) => {
      const rows = keys.map((key) => [key]);
      const withLong = (key) => rows.map((_, i) => rows.with(i, Array(LONG_ROW).fill(key)));
      return [rows, keys.map((key) => Array(key).fill(key)), ...withLong(0), ...withLong(count + 1)];
    });
  })
  .map((rows) => [0, rows]);
