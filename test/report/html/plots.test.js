import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { certify, certifyCorpus, explained } from '../support.js';

/** The plots in a certificate's page, by function. */
function plotsOf(certificate) {
  const [, json] = /<script id="data"[^>]*>(.*?)<\/script>/s.exec(explained(certificate, { format: 'html' }));
  return Object.fromEntries(JSON.parse(json).proofs.flatMap(({ plots }) => plots.map((plot) => [plot.name, plot])));
}

const costsAt = ({ samples }, size) => samples.filter((sample) => sample.size === size).map(({ cost }) => cost);

test('the runs include the best and the worst case, and none is above its bound', async () => {
  const { sort, sort0 } = plotsOf(await certifyCorpus('paper/insertion_sort.amor'));
  assert.is(sort0.bound, '(length zs ^ 2 + 3 * length zs) / 2');
  assert.equal([Math.min(...costsAt(sort0, 10)), Math.max(...costsAt(sort0, 10))], [20, 65]);
  assert.match(sort.note, 'least i');
  for (const { cost, bounds } of [...sort.samples, ...sort0.samples]) assert.ok(cost <= bounds.upper);
});

test('the bound of a curried call covers every arrow', async () => {
  const { f } = plotsOf(
    await certify('val f : int -[3 => 1]-> int -[4]-> int\nlet f x = tick 2; fun y -> tick 4; x + y'),
  );
  assert.is(f.bound, '6');
  assert.equal(costsAt(f, 5), [6]);
});

test('inputs meet the facts of the signature, and integers differ from each other', async () => {
  const { range } = plotsOf(
    await certify(`
val range : (low : int) -> (high : int | low <= high) -[high - low]-> int list
let rec range low high = if low = high then [] else (tick 1; low :: range (low + 1) high)`),
  );
  assert.is(Math.max(...costsAt(range, 12)), 12);
  assert.ok(range.samples.every(({ cost, bounds }) => cost === bounds.upper));
});

test('some runs have a part of an argument empty', async () => {
  const { pop } = plotsOf(await certifyCorpus('classic/queue.amor'));
  assert.equal([Math.min(...costsAt(pop, 10)), Math.max(...costsAt(pop, 10))], [1, 11]);
});

test('an array has its length as its size, and each run starts afresh', async () => {
  const { clear } = plotsOf(
    await certify(`
val clear : (a : int array) -[Array.length a]-> unit
let clear a = for i = 0 to Array.length a - 1 do if a.(i) > 0 then tick 1; a.(i) <- 0 done`),
  );
  assert.is(Math.max(...costsAt(clear, 20)), 20);
  assert.ok(clear.samples.some(({ call, cost }) => call === 'clear [|1; 2; 3|]' && cost === 3));
});

test('what a cell holds has a size, and is named as in the bound', async () => {
  const { drain, move, spend } = plotsOf(
    await certify(`
let drain q = while not (Queue.is_empty q) do tick 1; ignore (Queue.pop q) done
let move a b = while !a > 0 do decr a; incr b done; for _ = 1 to !b do tick 1 done
let count = ref 0
let spend () = for _ = 1 to !count do tick 1 done`),
  );
  const calls = [drain, move, spend].map(({ samples }) => samples.find(({ size }) => size === 2).call);
  assert.match(calls[0], /^drain q where q\w* = \[\d; \d\]$/);
  assert.match(calls[1], /^move a b where a\w* = 2, b\w* = 2$/);
  assert.is(calls[2], 'spend () where count = 2');
  for (const { samples } of [drain, move, spend]) assert.ok(samples.every(({ cost, bounds }) => cost === bounds.upper));
});

const SENSES = `
val member : int -> (xs : int list) -[length xs]-> bool
val lower member : int -> (xs : int list) -[min 1 (length xs)]-> bool
let rec member x xs = match xs with [] -> false | y :: rest -> tick 1; x = y || member x rest
val exact refund : (n : nat) -[0 => 2]-> unit
let refund _ = tick 1; tick (-3)
val expected thin : (xs : int list) -[length xs / 2]-> unit
let rec thin xs = match xs with [] -> () | _ :: rest -> (if Random.bool () then tick 1); thin rest`;

test('bounds of all senses lie around the runs, and an expected one beside their mean', async () => {
  const { member, refund, thin } = plotsOf(await certify(SENSES));
  assert.equal(member.lines.map(({ sense }) => sense).sort(), ['lower', 'upper']);
  assert.ok(member.samples.every(({ cost, bounds }) => bounds.lower <= cost && cost <= bounds.upper));
  assert.equal([Math.min(...costsAt(member, 20)), Math.max(...costsAt(member, 20)), member.means], [1, 20, []]);
  assert.ok(refund.samples.every(({ cost, bounds }) => cost === -2 && bounds.exact === -2));
  assert.ok(thin.samples.some(({ cost, bounds }) => cost > bounds.expected));
  assert.is(thin.means.at(-1).size, 20);
  for (const { cost, error, bounds } of thin.means) assert.ok(Math.abs(cost - bounds.expected) <= 4 * error);
});

test('what cannot be plotted says why', async () => {
  const { apply, three, spin } = plotsOf(
    await certify(`
val apply : (int -> int) -> int
let apply f = f 1
val three : int
let three = 3
val spin : int -> int
let rec spin n = spin n`),
  );
  assert.match(apply.note, 'takes a function');
  assert.match(three.note, 'not a function');
  assert.match(spin.note, 'limit on work');
  assert.equal([...apply.samples, ...three.samples, ...spin.samples], []);
});

test('the same certificate gives the same page', async () => {
  const certificate = await certifyCorpus('paper/tree.amor');
  assert.is(explained(certificate, { format: 'html' }), explained(certificate, { format: 'html' }));
});

test.run();
