import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { diff } from '../../src/library/diff.js';
import { proveText } from '../prove/support.js';

const CALLS = { file: 'a.ml', metric: 'calls', solver: false };

async function changesOf(before, after, options = CALLS) {
  const { outcome, changes, diagnostics } = await diff(before, after, options);
  assert.is.not(outcome, 'malformed', diagnostics[0]?.message);
  assert.is(
    outcome === 'regressed',
    changes.some(({ kind }) => kind === 'rose' || kind === 'lost'),
  );
  return Object.fromEntries(changes.map((change) => [change.name, change]));
}

const kindsOf = async (...given) => Object.values(await changesOf(...given)).map(({ name, kind }) => `${name} ${kind}`);

const blamedIn = (text, { blame: { at } }) => text.split('\n')[at.line - 1].slice(at.column - 1, at.endColumn - 1);

const LINEAR = 'let rev xs = List.fold_left (fun acc x -> x :: acc) [] xs\n';
const QUADRATIC = 'let rec rev = function [] -> [] | x :: rest -> rev rest @ [x]\n';

for (const [what, before, after, blamed, options] of [
  ['an append in a recursion', LINEAR, QUADRATIC, 'rev rest @ [x]'],
  ['an append in a fold', LINEAR, 'let rev xs = List.fold_right (fun x acc -> acc @ [x]) xs []', 'acc @ [x]'],
  [
    'a call that moves into a loop',
    'let f xs = let n = List.length xs in List.map (fun x -> x + n) xs',
    'let f xs = List.map (fun x -> x + List.length xs) xs',
    'List.length xs',
  ],
  [
    'an inner loop',
    'let f a = let s = ref 0 in for i = 0 to Array.length a - 1 do s := !s + a.(i) done; !s',
    'let f a = let s = ref 0 in for i = 0 to Array.length a - 1 do for j = 0 to i do s := !s + a.(j) done done; !s',
    'for j = 0 to i do s := !s + a.(j) done',
    { ...CALLS, metric: 'steps' },
  ],
  [
    'a range that is no longer halved',
    'let rec f low high = if low >= high then low else f low (low + (high - low) / 2)',
    'let rec f low high = if low >= high then low else f low (high - 1)',
    'f low (high - 1)',
  ],
  [
    'a second recursive call',
    'let rec f n = if n <= 0 then 1 else 2 * f (n - 1)',
    'let rec f n = if n <= 0 then 1 else f (n - 1) + f (n - 2)',
    'f (n - 2)',
  ],
  [
    'a function argument that is called more often',
    'let f g xs = List.iter g xs',
    'let f g xs = List.iter (fun _ -> List.iter g xs) xs',
    'List.iter g xs',
  ],
  [
    'a search with the given comparison',
    'let rec mem c x = function [] -> false | y :: r -> c x y = 0 || mem c x r\nlet f c xs = List.for_all (fun x -> c x x = 0) xs',
    'let rec mem c x = function [] -> false | y :: r -> c x y = 0 || mem c x r\nlet f c xs = List.for_all (fun x -> mem c x xs) xs',
    'mem c x xs',
  ],
  [
    'more work on each row',
    'let f rows = List.map (fun row -> List.length row) rows',
    'let f rows = List.map (fun row -> List.length (List.filter (fun x -> List.mem (x + 9) row) row)) rows',
    'List.mem (x + 9) row',
  ],
  [
    'a logarithm',
    'let f (xs : int list) = List.rev xs',
    'let f (xs : int list) = List.sort compare xs',
    'List.sort compare xs',
  ],
])
  test(`${what} is a rise that runs confirm, and the other way round it is a fall`, async () => {
    const [change] = Object.values(await changesOf(before, after, options));
    assert.equal([change.kind, change.runs.verdict, blamedIn(after, change)], ['rose', 'confirmed', blamed]);
    assert.equal(await kindsOf(after, before, options), [`${change.name} fell`]);
  });

test('a caller is blamed for the callee that rose', async () => {
  const caller = 'let both xs = (List.length xs, rev xs)\n';
  const { both } = await changesOf(LINEAR + caller, QUADRATIC + caller);
  assert.is(blamedIn(QUADRATIC + caller, both), 'rev xs');
  assert.match(both.blame.message, 'rose from O(n) to O(n^2)');
});

test('a looser claim about the same code rises, and runs do not confirm it', async () => {
  const claimed = (bound, cost) => `val walk : (xs : int list) -[${bound}]-> unit
let rec walk = function [] -> tick 20 | _ :: rest -> tick ${cost}; walk rest`;
  const options = { file: 'a.amor', solver: false };
  const { walk } = await changesOf(claimed('length xs + 20', 1), claimed('3 * length xs ^ 2 + 20', 3), options);
  assert.equal([walk.kind, walk.runs.verdict, walk.blame], ['rose', 'unconfirmed', undefined]);
});

test('a bound is lost where none is found, where a claim turns false, and to what is unsupported', async () => {
  const count = 'let rec f n = if n <= 1 then 0 else 1 + f (n - 1)';
  const { f } = await changesOf(
    count,
    'let rec f n = if n <= 1 then 0 else 1 + f (if n mod 2 = 0 then n / 2 else 3 * n + 1)',
  );
  assert.equal([f.kind, f.after.status], ['lost', 'unknown']);
  const claim = "[@@@amor {| val rev : (xs : 'a list) -[2 * length xs + 2]-> 'a list |}]\n";
  const { rev } = await changesOf(claim + LINEAR, claim + QUADRATIC);
  assert.equal([rev.kind, rev.after.status, blamedIn(claim + QUADRATIC, rev)], ['lost', 'refuted', 'rev rest @ [x]']);
  assert.equal(await kindsOf(count, 'let f n = (object method m = n end)#m'), ['f lost']);
  assert.equal(await kindsOf('let f n = (object method m = n end)#m', count), ['f gained']);
});

test('other constants pass, and other names change nothing', async () => {
  assert.equal(await kindsOf(LINEAR, 'let rev xs = List.rev (List.rev (List.rev xs))'), ['rev changed']);
  const tree = (type, leaf, node, t) => `type ${type} = ${leaf} | ${node} of ${type} * ${type}
let rec count ${t} = match ${t} with ${leaf} -> 0 | ${node} (l, r) -> count l + count r`;
  assert.equal(await kindsOf(tree('tree', 'Leaf', 'Node', 't'), tree('bush', 'Tip', 'Fork', 'b')), []);
  const measured = (name) => `measure ${name} (xs : int list) = match xs with [] -> 0 | _ :: r -> 1 + ${name} r
val walk : (${name}s : int list) -[${name} ${name}s]-> unit
let rec walk = function [] -> () | _ :: rest -> tick 1; walk rest`;
  assert.equal(await kindsOf(measured('item'), measured('cell'), { file: 'a.amor' }), []);
});

test('parameters are followed when they move, and sizes when their datatype grows', async () => {
  assert.equal(
    await kindsOf('let f xs ys = List.length xs + List.hd ys', 'let f k ys xs = k + List.length xs + List.hd ys'),
    [],
  );
  assert.equal(await kindsOf('let f xs ys = xs @ ys', 'let f xs ys = ys @ xs'), ['f rose']);
  const sum = 'type e = N of int | Add of e * e';
  const evaluate = 'let rec eval = function N n -> n | Add (a, b) -> eval a + eval b';
  assert.equal(await kindsOf(`${sum}\n${evaluate}`, `${sum} | Neg of e\n${evaluate} | Neg a -> - (eval a)`), [
    'eval changed',
  ]);
});

test('a range that now ends at a root falls', async () => {
  const prime = (stop) => `let rec prime n d = ${stop} || (n mod d <> 0 && prime n (d + 1))`;
  assert.equal(await kindsOf(prime('d >= n'), prime('d * d > n')), ['prime fell']);
  assert.equal(await kindsOf(prime('d * d > n'), prime('d >= n')), ['prime rose']);
});

test('a walk down one path that comes to visit every node rises', async () => {
  const search = (step) => `type t = L | N of t * int * t
let rec mem x = function L -> false | N (l, y, r) -> x = y || ${step}`;
  const [path, all] = [search('mem x (if x < y then l else r)'), search('mem x l || mem x r')];
  assert.equal([await kindsOf(path, all), await kindsOf(all, path)], [['mem rose'], ['mem fell']]);
});

test('what is added or removed is listed, and passes', async () => {
  assert.equal(await kindsOf('let a x = x\nlet k = 1', 'let b xs = xs @ xs'), ['b added', 'a removed']);
});

test('certificates are compared with each other and with sources, in their own metric', async () => {
  const [fast, slow] = await Promise.all(
    [LINEAR, QUADRATIC].map(async (text) => (await proveText(text, CALLS)).certificate),
  );
  for (const [before, after] of [
    [fast, slow],
    [fast, QUADRATIC],
    [LINEAR, slow],
  ]) {
    const { rev, ...others } = await changesOf(before, after, { file: 'a.ml' });
    assert.equal([rev.kind, rev.after.order, rev.runs.verdict, others], ['rose', 'O(n^2)', 'confirmed', {}]);
    assert.is(blamedIn(QUADRATIC, rev), 'rev rest @ [x]');
  }
  assert.equal(await kindsOf(fast, LINEAR, { file: 'a.ml' }), []);
  const reasonOf = async (...given) => (await diff(...given)).diagnostics[0].message;
  assert.match(await reasonOf(fast, LINEAR, { ...CALLS, metric: 'heap' }), 'for the metric heap');
  assert.match(
    await reasonOf(fast, slow.replace('"TApp"', '"TAbs"'), CALLS),
    /the certificate is (invalid|unreadable)/,
  );
});

test.run();
