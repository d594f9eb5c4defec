import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { asWithout, withCache } from './support.js';

/** `walk` is inferred, and the claims about it hold only if it ticks at most once for each element. */
const program = (ticks) => `lemma small (xs : int list) : length xs + ${2 - ticks} >= 1
let rec walk (xs : int list) = match xs with [] -> () | _ :: rest -> tick ${ticks}; walk rest
val once : (xs : int list) -[length xs]-> unit
let once xs = walk xs
val flat : int -[1]-> unit
let flat _ = tick ${ticks}
`;
const [TRUE, FALSE] = [program(1), program(2)];
const { cache } = await withCache(TRUE);

const entriesOf = (text) => text.match(/.+/g).map((line) => line.split(/ (.*)/, 2));
const textOf = (entries) => entries.map((entry) => `${entry.join(' ')}\n`).join('');
const nameOf = (key) => key.replace(/:.*/, '');
const entryFor = (text, name) => entriesOf(text).find(([key]) => nameOf(key) === name)[1];
const changed = (text, name, change) =>
  textOf(entriesOf(text).map(([key, entry]) => [key, nameOf(key) === name ? change(entry) : entry]));

test('a cache that is cut short, or is no cache at all, changes nothing', async () => {
  for (const length of [1, 30, cache.length >> 2, cache.length >> 1, cache.length - 2])
    await asWithout(TRUE, cache.slice(0, length));
  for (const junk of [
    'null',
    '[]',
    '{}',
    '{"notes":{}}',
    '{"notes":7,"statement":[],"nodes":[]}',
    '\0\xff',
    '['.repeat(1e5),
  ])
    await asWithout(TRUE, textOf(entriesOf(cache).map(([key]) => [key, junk])));
});

test('nor do entries that have changed places', async () => {
  const entries = entriesOf(cache);
  for (let turn = 1; turn < entries.length; turn++)
    await asWithout(TRUE, textOf(entries.map(([key], i) => [key, entries[(i + turn) % entries.length][1]])));
});

test('the proofs of the true claims do not prove the false ones, even under their keys', async () => {
  const keys = new Set();
  const { get } = Map.prototype;
  // A key is never saved for what is not proved, so this overhears the keys that are asked for.
  Map.prototype.get = function (key) {
    if (typeof key === 'string' && /^(small|walk|once|flat):-?\d+$/.test(key)) keys.add(key);
    return get.call(this, key);
  };
  await withCache(FALSE).finally(() => {
    Map.prototype.get = get;
  });
  assert.is(keys.size, 4);
  for (const chosen of [...[...keys].map((key) => [key]), [...keys]]) {
    const forged = cache + textOf(chosen.map((key) => [key, entryFor(cache, nameOf(key))]));
    const { result } = await asWithout(FALSE, forged);
    assert.equal(
      result.claims.map(({ status }) => status),
      ['refuted', 'proved', 'refuted', 'refuted'],
    );
  }
});

test('a proof whose side conditions are left open is not taken', async () => {
  const opened = changed(cache, 'walk', (text) => {
    const entry = JSON.parse(text);
    for (const step of entry.steps) step.witnesses &&= step.witnesses.map(() => ({ open: [] }));
    return JSON.stringify(entry);
  });
  assert.equal((await asWithout(TRUE, opened)).searched, ['walk']);
});

test('nor is an assumption in place of a proof', async () => {
  const assumed = changed(cache, 'flat', (text) => {
    const entry = JSON.parse(text);
    const [{ name, type }] = entry.statement[0].members;
    entry.statement = [{ kind: 'assumption', source: 0, members: [{ name, type, primitive: 'f' }] }];
    return JSON.stringify(entry);
  });
  assert.equal((await asWithout(TRUE, assumed)).searched, ['flat']);
});

test('the kernel replays a proof from the cache even when no certificate is wanted', async () => {
  const emptied = changed(cache, 'walk', (text) => {
    const entry = JSON.parse(text);
    for (const step of entry.steps) step.witnesses &&= step.witnesses.map(() => []);
    return JSON.stringify(entry);
  });
  const { direct } = await asWithout(TRUE, emptied);
  assert.equal([direct.starts, direct.searched], [3, ['small', 'walk', 'once', 'flat']]);
});

test('a true but weaker signature does not cost its caller a proof', async () => {
  const weak = TRUE.replace('let rec walk', 'val walk : (xs : int list) -[5 * length xs]-> unit let rec walk');
  const weaker = entryFor((await withCache(weak)).cache, 'walk');
  const { searched } = await asWithout(
    TRUE,
    changed(cache, 'walk', () => weaker),
  );
  assert.equal(searched, ['once', 'walk'], 'the weaker one was taken at first');
});

test("a further signature that speaks of a sort's comparisons is not taken, as it may hold of the model alone", async () => {
  const source = `let rec walk = function [] -> () | _ :: rest -> tick 1; walk rest
let rec count n = if n > 0 then (tick 1; count (n - 1))
let ranked rows = List.sort (fun a _ -> walk a; count 0; 0) rows`;
  const honest = await withCache(source);
  const withAnswers = (areKnown) =>
    changed(honest.cache, 'ranked', (text) => {
      const { nodes, statement, ...rest } = JSON.parse(text);
      const [int, first] = [nodes.findIndex(({ label }) => label === 'int'), nodes.length + 2];
      const fact = [
        { kind: 'bound', label: '0', types: [int] },
        { kind: 'nonnegative', terms: [first - 2] },
      ];
      const copies = nodes.map((node) => {
        const [types, terms] = [node.types, node.terms].map((parts) => parts?.map((index) => index + first));
        if (areKnown && node.kind === 'arrow' && node.types[1] === int) terms[2] = first - 1;
        return { ...node, types, terms };
      });
      statement.find(({ members }) => members[0].name === 'List.sort').members[0].type += first;
      return JSON.stringify({ ...rest, statement, nodes: [...nodes, ...fact, ...copies] });
    });
  assert.equal((await withCache(source, withAnswers(false))).searched, []);
  const { starts, searched, result } = await withCache(source, withAnswers(true));
  assert.equal([starts, searched, result.claims], [1, ['ranked'], honest.result.claims]);
});

test('no change of a number in an entry changes a verdict', async () => {
  const numbers = [...cache.matchAll(/\d+/g)];
  const statuses = ({ claims }) => claims.map(({ status }) => status);
  for (const [which, value] of fc.sample(fc.tuple(fc.noBias(fc.nat(1e6)), fc.nat(12)), { seed: 1, numRuns: 60 })) {
    const { index, 0: digits } = numbers[which % numbers.length];
    const damaged = `${cache.slice(0, index)}${value}${cache.slice(index + digits.length)}`;
    const { result } = await withCache(TRUE, damaged, { certificate: which % 2 === 0 });
    assert.equal(statuses(result), ['proved', 'proved', 'proved', 'proved']);
  }
});

test.run();
