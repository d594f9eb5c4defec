// Proof steps in programs and lemmas, and quantifiers in facts.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { messagesOf, proveText, statuses, WALK } from './support.js';

const SUM = `measure sum (xs : int list) = match xs with [] -> 0 | x :: r -> max 0 x + sum r
measure top (xs : int list) = match xs with [] -> 0 | x :: r -> max x (top r)
lemma scaled (xs : int list) (k : int | k >= top xs) : sum xs <= k * length xs
val spend : (xs : int list) -[sum xs]-> unit
let spend xs = ()
`;

/** The one fault of `source`, which must stand at the text `place`. */
async function faultOf(source, place) {
  const result = await proveText(source, { counterexamples: false });
  assert.is(result.certificate, undefined);
  const [{ at, message, code }] =
    result.outcome === 'malformed' ? result.diagnostics : result.claims.flatMap(({ diagnostic }) => diagnostic ?? []);
  assert.is(source.split('\n')[at.line - 1].slice(at.column - 1, at.endColumn - 1), place);
  return `${code}: ${message}`;
}

const program = (steps) => `${SUM}val f : (xs : int list | top xs <= 9) -[9 * length xs]-> unit
let f xs = spend xs [@amor {| ${steps} |}]`;

test('a program can cite a lemma at terms that the search does not guess', async () => {
  assert.is(statuses(await proveText(program('()'))).f, 'unknown');
  for (const steps of [
    'scaled xs 9',
    'let k = 9 in assert (k >= top xs); scaled xs k',
    'if top xs <= 1 then scaled xs 1 else scaled xs 9',
  ])
    assert.is((await proveText(program(steps))).outcome, 'proved', steps);
});

test('a cited lemma is kept when one definition is asked for', async () => {
  const source = `${SUM}val f : int list -> unit\nlet f xs = () [@amor {| scaled xs (top xs) |}]`;
  assert.is((await proveText(source, { only: 'f' })).outcome, 'proved');
});

const REFUSED = {
  'a false step': ['assert (top xs <= 8); scaled xs 9', 'assert (top xs <= 8)', /cannot prove this step/],
  'a false step under a test': [
    'scaled xs 9; if top xs > 3 then assert (top xs = 4)',
    'assert (top xs = 4)',
    /cannot prove this step/,
  ],
  'a citation whose premise fails': ['scaled xs 8', 'scaled xs 8', /cannot prove this step/],
  'an unknown lemma': ['scalde xs 9', 'scalde', /there is no lemma `scalde`/],
  'a citation that lacks an argument': ['scaled xs', 'scaled xs', /takes 2 arguments, but has 1/],
  'a citation at the wrong type': ['scaled true 9', 'true', /type-mismatch/],
  'a citation at a fraction': ['scaled xs 9.5', 'scaled xs 9.5', /integer/],
  'what is no step': ['top xs + 1', 'top xs + 1', /this is not a proof step/],
  'an induction in a program': ['induction xs', 'induction xs', /only a lemma's steps/],
};

for (const [title, [steps, place, reason]] of Object.entries(REFUSED))
  test(`${title} is refused at its own position`, async () =>
    assert.match(await faultOf(program(steps), place), reason));

test('a lemma that is not proved cannot be cited', async () => {
  const result = await proveText(
    `lemma wrong (n : int) : n <= 0
val f : (n : int) -> (r : int | r <= 0)
let f n = n [@amor {| wrong n |}]
lemma worse (n : int) : n <= 1 do wrong n done`,
    { counterexamples: false },
  );
  assert.equal(Object.values(statuses(result)), ['unknown', 'unknown', 'unknown']);
  for (const { message } of result.claims.slice(1))
    assert.match(message, 'cites the lemma `wrong`, which is not proved');
});

const HALF = 'measure half (xs : int list) = match xs with _ :: _ :: r -> 1 + half r | _ -> 0\n';
const TRIANGLE = 'measure triangle (n : int) = if n <= 0 then 0 else n + triangle (n - 1)\n';

const LEMMAS = {
  'matches and cites itself': `${HALF}lemma l (xs : int list) : 2 * half xs <= length xs do match xs with _ :: _ :: r -> l r | _ -> () done`,
  'cites itself at a smaller integer': `${TRIANGLE}lemma l (n : nat) : 2 * triangle n = n * (n + 1) do if n > 0 then l (n - 1) done`,
  'chooses what its induction is on': `measure span (i : int) (j : int) = if i >= j then 0 else 1 + span (i + 1) j
lemma l (i : int) (j : int | i <= j) : span i j = j - i do induction (j - i); if i < j then l (i + 1) j done`,
  'asserts under its premises':
    'lemma l (a : int | a >= 2) (b : int) : b < a || b >= 2 do assert (b >= a); assert (a > 1) done',
};

for (const [title, source] of Object.entries(LEMMAS)) {
  test(`a lemma ${title}`, async () => {
    const result = await proveText(source);
    assert.is(result.outcome, 'proved', messagesOf(result));
  });
}

const CIRCULAR = {
  'at the same arguments': ['lemma l (n : int) : n <= 0 do l n done', 'l n'],
  'at a larger integer': ['lemma l (n : nat) : n >= 5 do l (n + 1) done', 'l (n + 1)'],
  'with no least integer': ['lemma l (n : int) : n <= 0 do l (n - 1) done', 'l (n - 1)'],
  'at a longer list': ['lemma l (xs : int list) : length xs >= 5 do l (0 :: xs) done', 'l (0 :: xs)'],
  'at a part of another variable': [
    'lemma l (xs : int list) (ys : int list) : length xs <= 0 do induction xs; match ys with _ :: r -> l r ys | [] -> l [] ys done',
    'l [] ys',
  ],
};

for (const [title, [source, place]] of Object.entries(CIRCULAR))
  test(`a lemma cannot cite itself ${title}`, async () => assert.match(await faultOf(source, place), /^circular: /));

test('a false step is refused even in a true lemma', async () => {
  const source = 'lemma l (xs : int list) : length xs >= 0 do assert (length xs <= 3) done';
  assert.match(await faultOf(source, 'assert (length xs <= 3)'), /cannot prove this step/);
});

test('steps change neither the program nor its cost, in any metric', async () => {
  const source = (steps) =>
    `${WALK}let f xs n = (match${steps} xs with [] -> 0 | x :: r -> walk r; (x + n) ${steps}) + 1`;
  for (const metric of ['ticks', 'steps', 'stack']) {
    const text = (steps) => source(steps).replace(/^val.*\n/, '');
    const results = await Promise.all(
      ['', '[@amor {| assert (n <= abs n) |}]'].map((steps) => proveText(text(steps), { metric })),
    );
    const [plain, guided] = results.map(({ certificate }) => JSON.parse(certificate));
    assert.equal(
      results[1].claims.map(({ type }) => type),
      results[0].claims.map(({ type }) => type),
    );
    assert.is(guided.expressions.length, plain.expressions.length);
    assert.is(guided.steps.filter(({ rule }) => rule === 'TAssert').length, 2);
  }
});

test('steps are taken in a function whose cells are followed', async () => {
  const loop = (fact) => `val f : (n : nat) -[n]-> unit
let f n = let i = ref 0 in
  while !i < n do let k = !i in tick 1; (i := k + 1) [@amor {| assert (${fact}) |}] done`;
  assert.is((await proveText(loop('k < n'))).outcome, 'proved');
  assert.match(await faultOf(loop('k < 3'), 'assert (k < 3)'), /the proof step holds/);
});

test('steps that amor would lose are reported', async () => {
  const { claims } = await proveText('let f x = (abs [@amor {| assert false |}]) x');
  assert.match(claims.at(-1).message, 'amor cannot take proof steps in this place');
});

test('a fact can hold for all values, and is used at the one that is needed', async () => {
  const source = (
    extra,
  ) => `measure count (xs : int list) (z : int) = match xs with [] -> 0 | y :: r -> (if y = z then 1 else 0) + count r z
val copy : (xs : int list) -> (r : int list | forall (z : int). count r z = count xs z + ${extra})
let rec copy xs = match xs with [] -> [] | x :: r -> x :: copy r
val scan : (xs : int list) -[count xs 7]-> unit
let rec scan xs = match xs with [] -> () | x :: r -> (if x = 7 then tick 1); scan r
val f : (xs : int list) -[count xs 7]-> unit
let f xs = scan (copy xs)`;
  assert.is((await proveText(source('0'))).outcome, 'proved');
  assert.is(statuses(await proveText(source('(if z = 3 then 1 else 0)'))).f, 'unknown');
});

test('a quantified variable can have a fact of its own', async () => {
  const lemma = (sort) => proveText(`lemma l (n : nat) : forall (k : ${sort}). n + k >= n`, { counterexamples: false });
  assert.equal(
    (await Promise.all(['nat', 'int | k > 2', 'int'].map(lemma))).map(({ outcome }) => outcome),
    ['proved', 'proved', 'not-proved'],
  );
});

const FAILURES = {
  'a claim that is not inductive': [
    `${WALK}val keep : int list -> int list\nlet keep xs = xs\nval f : (xs : int list) -[length xs]-> unit\nlet f xs = walk (keep xs)`,
    'the claims are not inductive',
  ],
  'a lemma that is not inductive': [
    `measure twice (xs : int list) (k : int) = match xs with [] -> k | _ :: r -> twice r (k + 2)
lemma l (xs : int list) : twice xs 0 = 2 * length xs`,
    'the lemma is not inductive',
  ],
  'a law that is missing': [
    'lemma l (a : int | a >= 0) (b : int | b >= 1) : (a * b) mod b = 0 && (a * a) mod 4 <> 3',
    'a law is likely missing',
  ],
};

for (const [title, [source, why]] of Object.entries(FAILURES))
  test(`${title} is told apart`, async () => assert.match(messagesOf(await proveText(source)), why));

test('so is a search that runs out of steps', async () => {
  const source = 'lemma l (a : int) (b : int) (c : int) : max a (min b c) = min (max a b) (max a c)';
  assert.is((await proveText(source)).outcome, 'proved');
  assert.match(messagesOf(await proveText(source, { workLimit: 30 })), 'the search ran out of steps');
});

test('a decimal prints as it was written', async () => {
  const result = await proveText('lemma l (n : int) : 1.4405 * log2 n <= 0.302 * 1.62 ^ n', { counterexamples: false });
  assert.match(result.claims[0].type, '1.4405 * log2 n <= 0.302 * 1.62 ^ n');
});

test.run();
