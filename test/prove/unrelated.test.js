// A proof depends on what a definition uses, and on nothing else in its file.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { proveText, statuses } from './support.js';

/** Independent pieces, which share only the library. Each has a feature that widens inference, or could lean on one. */
const PIECES = [
  `val walk : (xs : int list) -[length xs]-> unit
  let rec walk xs = match xs with [] -> () | _ :: r -> tick 1; walk r
  val short : (xs : int list) -[3]-> unit
  let short xs = if List.length xs <= 3 then walk xs else ()`,
  `val brief : int list -[2]-> unit
  let brief xs = match List.length xs with 0 | 1 | 2 -> List.iter (fun _ -> tick 1) xs | _ -> ()`,
  `val size : (xs : int list) -> (n : int | n = length xs)
  let size xs = List.length xs`,
  `val pay : (n : nat) -[n]-> unit
  let pay n = List.iter (fun _ -> tick 1) (List.init n (fun i -> i))
  let pay_for xs = pay (List.length xs)`,
  'let rec down n = if n > 0 then (tick 1; down (n - 1))',
  'let lend xs = List.iter (fun _ -> tick 1; tick (-1)) xs',
  `let staged x = tick 1; fun y -> tick 1; x + y
  let sum xs = List.fold_left staged 0 xs`,
  `let rec scan s i = if i < String.length s then (tick 1; scan s (i + 1))
  let scan_all words = List.iter (fun w -> scan w 0) words`,
  `val letters : (s : string) -[3]-> unit
  let letters s = if String.length s <= 3 then String.iter (fun _ -> tick 1) s`,
  `val greet : (names : string list) -[length names]-> string list
  let greet names = List.map (fun name -> tick 1; "dear " ^ name) names`,
  'let visit a = Array.iter (fun _ -> tick 1) a',
  `let first xs = try List.hd xs with Failure _ -> tick 1; 0`,
  `let rows xss = List.iter (List.iter (fun _ -> tick 1)) (List.map (fun xs -> 0 :: xs) xss)`,
  `type tree = Leaf | Node of tree * tree
  let rec nodes t = match t with Leaf -> 0 | Node (l, r) -> tick 1; nodes l + nodes r + 1`,
];

async function assertProved(pieces) {
  const text = pieces.join('\n');
  const result = await proveText(text);
  assert.equal(
    Object.entries(statuses(result)).filter(([, status]) => status !== 'proved'),
    [],
    text,
  );
  assert.ok(result.certificate, text);
}

test('each piece is proved alone', async () => {
  for (const piece of PIECES) await assertProved([piece]);
});

test('any pieces are proved together, in any order', async () => {
  let seed = 1;
  const below = (count) => {
    seed = (seed * 48271) % 2147483647;
    return seed % count;
  };
  for (let round = 0; round < 12; round++) {
    const left = [...PIECES];
    await assertProved(Array.from({ length: 2 + round }, () => left.splice(below(left.length), 1)[0]));
  }
  await assertProved(PIECES);
  await assertProved(PIECES.toReversed());
});

test('an inferred signature is the same beside definitions that it shares nothing with', async () => {
  const own = `let rec count xs = match xs with [] -> 0 | _ :: r -> tick 1; 1 + count r
    let twice f x = f (f x 0) 0
    let both xs = twice (fun a b -> a + b) (count xs)`;
  const typesIn = async (text) => (await proveText(text)).claims.slice(-3).map(({ type }) => type);
  assert.equal(await typesIn([...PIECES.slice(4, 8), own].join('\n')), await typesIn(own));
});

test.run();
