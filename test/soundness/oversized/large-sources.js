// Honest programs at the sizes that must work, and sources past the limits.

const lines = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join('\n');

const tenLines = (i) => `val walk${i} : (xs : int list) -> int -[${i % 7} + 2 * length xs]-> int
let rec walk${i} xs limit =
  match xs with
  | [] -> tick ${i % 7}; limit
  | x :: rest ->
    let next = x + ${i} in
    tick 1;
    if next > limit then (tick 1; walk${i} rest next)
    else walk${i} rest limit
`;

/** Each must be proved, and its certificate verified. */
export const LARGE = {
  '10,000 statements in a body': () =>
    `val f : int -[10000]-> int\nlet f x =\n${lines(10_000, () => '  tick 1;')}\n  x\n`,
  '10,000 calls in a body': () => {
    const calls = lines(10_000, (i) => `  let x${i + 1} = step x${i} in`);
    return `val step : int -[1]-> int\nlet step x = tick 1; x\nval f : int -[10000]-> int\nlet f x0 =\n${calls}\n  0\n`;
  },
  'a list literal of 10,000 elements': () =>
    `val f : int -> int list\nlet f x = [\n${lines(10_000, (i) => `  ${i};`)}\n  x ]\n`,
  '200 nested brackets': () => `val f : int -> int\nlet f x = ${'(1 + '.repeat(200)}x${')'.repeat(200)}\n`,
  '10,000 functions of ten lines': () => lines(10_000, tenLines),
};

const doubling = (count) => lines(count, (i) => `  let x${i + 1} = (x${i}, x${i}) in`);

/** Each must be answered, with a proof, a failure or a limit. */
export const HOSTILE = {
  'a source of 50 MB': () => '(* padding *)\n'.repeat(3_600_000),
  '100,000 nested brackets': () => `let x = ${'('.repeat(100_000)}1${')'.repeat(100_000)}`,
  'a sum of 100,000 terms': () => `val f : int -> int\nlet f x = x${' + x'.repeat(100_000)}`,
  '200,000 statements in a body': () => `val f : int -[200000]-> int\nlet f x =\n${'tick 1;\n'.repeat(200_000)}x`,
  'a number of 100,000 digits': () => `let x = ${'9'.repeat(100_000)}`,
  'a constant that is squared 40 times': () =>
    `val f : int -> int\nlet f _ =\n  let x0 = 3 in\n${lines(40, (i) => `  let x${i + 1} = x${i} * x${i} in`)}\n  x40`,
  'a type that doubles 60 times': () => `val f : int -> int\nlet f x0 =\n${doubling(60)}\n  0`,
  'a bound of degree 1,000': () => 'val f : (n : int) -[n ^ 1000]-> int\nlet f n = n',
  'a power of a sum of many terms': () =>
    `val f : ${lines(12, (i) => `(x${i} : int) ->`)} int -[(${lines(12, (i) => `x${i} +`)} 1) ^ 30]-> int\nlet f ${lines(13, () => '_')} = 0`,
  'a tower of powers': () => 'val f : int -[2 ^ (2 ^ (2 ^ 1000))]-> int\nlet f n = tick 1; n',
  'a bound with 60 maxima': () =>
    `val f : (n : int) -[${lines(60, (i) => `max (n - ${i}) (${i} - 2 * n) +`)} 0]-> int\nlet f n = tick 100000; n`,
};
