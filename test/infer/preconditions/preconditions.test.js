import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ends, workIn } from '../../cli/examples.js';
import { proveText } from '../../prove/support.js';
import { corpusPath } from '../../support/paths.js';
import { inferAndAnnotate, inferredTypes, inferText } from '../support.js';

const DOWN = 'let rec down n = if n = 1 then 1 else (tick 1; down (n - 1))\n';
const everyday = (name) => inferredTypes(readFileSync(corpusPath(`everyday/${name}.ml`), 'utf8'), { metric: 'calls' });
const lastClaim = async (text) => (await proveText(DOWN + text)).claims.at(-1);

test('a recursion with two base cases admits both', async () => {
  assert.equal(await everyday('two_base_cases'), {
    stairs: '(n : int | n >= 0) -[2 ^ n]-> int',
    product_to: '(n : int | n >= 0) -[n + 1]-> int',
    down: '(n : int | n >= 1) -[n]-> (r : int | r = n)',
    steps: '(n : int | n >= 0) -[n + 1]-> int',
  });
});

test('arguments that swap or step by each other get a precondition that can be met', async () => {
  assert.equal(await everyday('vacuous_precondition'), {
    divisor:
      '(x : int | x >= 0) -> (y : int | y >= 0) -[clog2 (min (2 * x) y + 1) + clog2 (min x (2 * y) + 1) + 1 + (if y >= x + 1 then 1 else 0)]-> int',
    by_subtraction: '(x : int) -> (y : int | x >= 1 && y >= 1 || y = x) -[max 0 (x - 1) + max 0 (y - x) + 1]-> int',
  });
});

const ADMITTED = {
  'a tuple': ['let rec f (n, acc) = if n = 0 || n = 1 then acc else (tick 1; f (n - 1, n * acc))', 'n >= 0'],
  'a local function': ['let f n = let rec go k = if k = 0 || k = 1 then 1 else (tick 1; go (k - 1)) in go n', 'n >= 0'],
  'a function argument': ['let rec f g n x = if n = 0 then x else if n = 1 then g x else f g (n - 1) (g x)', 'n >= 0'],
  'a range': ['let rec f a b = if a = b || a + 1 = b then 0 else (tick 1; f (a + 1) b)', 'b >= a'],
  'a stride': ['let rec f i n step = if i >= n then 0 else (tick 1; f (i + step) n step)', 'step >= 1 || n <= i'],
  'a large base case': ['let rec f n = if n = 100 || n = 101 then 0 else (tick 1; f (n + 1))', 'n <= 101'],
  'a caller': ['let f n = down (n - 1) + down n', 'n >= 2'],
  'a caller with a flag': ['let f flag n = if flag then down n else 0', 'n >= 1 || not flag'],
  'a caller of that caller': ['let g flag n = if flag then down n else 0\nlet f b m = g b m', 'm >= 1 || not b'],
  'a caller with a list': ['let rec f xs n = match xs with [] -> 0 | _ :: r -> down n + f r n', 'n >= 1 || xs = []'],
  'a value': ['let f = let k = 3 in fun n -> if n = 0 then k else down n', 'n = 0 || n >= 1'],
};

for (const [kind, [text, precondition]] of Object.entries(ADMITTED)) {
  test(`with ${kind}, the precondition leaves out no call that returns, and can be read back`, async () => {
    const { result } = await inferAndAnnotate(DOWN + text, 'a.amor');
    assert.is(result.claims.at(-1).precondition, precondition);
  });
}

const FIVE = 'val five : (n : int | n >= 5) -[1]-> int\nlet five n = tick 1; n\n';

const LEFT_OUT = {
  'a record': ['type r = { lo : int }\nlet f q n = if q.lo = 0 then 0 else down n', 'n >= 1', 'f { lo = 0 } 0'],
  'integers in a list': [
    'let f xs n = match xs with [] -> 0 | x :: _ -> if x = 0 then 0 else down n',
    'n >= 1 || xs = []',
    'f [0] 0',
  ],
  'a function argument': ['let f p n = if p n then down n else 0', 'n >= 1', 'f (fun _ -> false) 0'],
  'a stated callee': [`${FIVE}let f n = five n`, 'n >= 5', 'f 0'],
  'a callee with a hole': ['val g : (n : int | n >= 3) -[?]-> int\nlet g n = down n\nlet f n = g n', 'n >= 3', 'f 1'],
  'another name for a function': [`${FIVE}let f = five`, 'n >= 5', 'f 0'],
  'a function in a tuple': [`${FIVE}let f = (0, five)`, 'n >= 5', '(match f with (_, f) -> f) 0'],
};

for (const [kind, [text, precondition, call]] of Object.entries(LEFT_OUT)) {
  test(`with ${kind}, a precondition that leaves out a call gives no bound`, async () => {
    const claim = await lastClaim(text);
    assert.equal(
      [claim.status, claim.diagnostic.code, claim.precondition],
      ['unknown', 'narrow-precondition', undefined],
    );
    const reason = `only under the precondition \`${precondition}\`, which leaves out \`${call}\`, a call that returns`;
    assert.is(claim.message, `found a bound for \`f\` ${reason}`);
  });
}

test('with a fold, the precondition is only for a list that has elements', async () => {
  const { status, precondition } = await lastClaim('let f xs n = List.map (fun x -> down n + x) xs');
  assert.equal([status, precondition], ['proved', 'n >= 1 || xs = []']);
});

test('a precondition that nothing meets gives no bound, though no call returns', async () => {
  const { status, message } = await lastClaim(
    'let rec up n = if n = 0 then 0 else (tick 1; up (n + 1))\nlet f n = down n + up n',
  );
  assert.is(status, 'unknown');
  assert.match(message, 'only under the precondition `false`, which no small input meets');
});

test('a hole is filled under the written precondition, and gets no other', async () => {
  for (const definition of ['let f n = down n', 'let f = down']) {
    const unstated = await lastClaim(`val f : (n : int) -[?]-> int\n${definition}`);
    assert.is(unstated.status, 'unknown');
    assert.match(unstated.message, 'found no proof of the claim of `f`: no template shows that');
    const stated = await lastClaim(`val f : (n : int | n >= 3) -[?]-> int\n${definition}`);
    assert.equal([stated.status, stated.precondition], ['proved', undefined]);
  }
});

test('prove, check and infer point out an inferred precondition, and no other', () => {
  const { run } = workIn({ 'a.amor': `${DOWN}${FIVE}let both a b = down a + down b` });
  for (const command of ['prove', 'check', 'infer']) {
    const { stdout } = ends(run([command, 'a.amor']), 0);
    const remarks = [...stdout.matchAll(/(\w+) : .*\s+\(\* inferred precondition: (.*) \*\)$/gm)];
    assert.equal(
      remarks.map(([, name, fact]) => `${name}: ${fact}`),
      ['down: n >= 1', 'both: a >= 1 && b >= 1'],
    );
    const { claims } = JSON.parse(ends(run([command, 'a.amor', '--json']), 0).stdout);
    assert.equal(
      claims.map(({ precondition }) => precondition),
      ['n >= 1', undefined, 'a >= 1 && b >= 1'],
    );
  }
});

/** Both languages read these pieces alike, but for their equalities. */
const inJavaScript = (text) =>
  new Function('x', 'y', `return ${text.replaceAll(' = ', ' == ').replaceAll('<>', '!=')}`);

test('in random recursions, each precondition admits the small calls that return', async () => {
  const exit = fc.constantFrom('x = 0', 'x = 1', 'x = 2', 'y = 0', 'y = 1', 'x = y', 'x + 1 = y', 'x >= y', 'x <= 0');
  const step = fc.constantFrom('x - 1, y', 'x - 2, y', 'x + 1, y', 'x, y - 1', 'x - y, y', 'x - 1, y - 1', 'y, x - 1');
  const samples = fc.sample(fc.tuple(fc.uniqueArray(exit, { minLength: 1, maxLength: 3 }), step), {
    seed: 1,
    numRuns: 120,
  });
  let withPrecondition = 0;
  for (const [exits, next] of samples) {
    const text = `let rec f x y = if ${exits.join(' || ')} then 0 else (tick 1; f (${next.replace(', ', ') (')}))`;
    const [{ precondition }] = (await inferText(text)).claims;
    if (!precondition) continue;
    withPrecondition++;
    const [admits, ends, after] = [precondition, exits.join(' || '), `[${next}]`].map(inJavaScript);
    const returns = (x, y, fuel = 100) => fuel > 0 && (ends(x, y) || returns(...after(x, y), fuel - 1));
    for (let x = 0; x < 8; x++) {
      for (let y = 0; y < 8; y++) assert.ok(admits(x, y) || !returns(x, y), `${text}: ${precondition} at ${x}, ${y}`);
    }
  }
  assert.ok(withPrecondition >= 30, `only ${withPrecondition} had a precondition`);
});

test.run();
