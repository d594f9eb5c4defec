import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { elaborate } from '../../src/elaborate/elaborate.js';
import { rewrite } from '../../src/kernel/terms/substitution.js';
import { measure } from '../../src/kernel/terms/terms.js';
import { verifyCertificate } from '../../src/kernel/verify.js';
import { compareWithSource } from '../../src/prove/certificate/compare.js';
import { proveText } from './support.js';

const SOURCE = `module S = Set.Make (struct type t = int let compare a b = tick 1; a - b end)
let f xs s a = Array.sort (fun a b -> tick 1; a - b) a; S.mem 1 s`;
const FILE = { file: 'a.amor' };
const FIRST = `measure first (p : 'a -> cost) (xs : 'a list) = match xs with [] -> 0 | x :: _ -> p x\n`;

let text;
test.before(async () => {
  text = (await proveText(SOURCE, FILE)).certificate;
});

/** What `verify --source` says of the certificate once it gives `name` one more type. The kernel is not asked. */
async function differenceWith(name, retyped) {
  const { certificate } = verifyCertificate(text);
  const own = certificate.declarations.find((each) => (each.definition ?? each.definitions?.[0])?.name === name);
  const definition = own.definition ?? own.definitions[0];
  const restated = { ...definition, type: retyped(definition.type) };
  certificate.declarations.push({ ...own, restates: true, definition: restated, definitions: [restated] });
  return (await compareWithSource(certificate, SOURCE, FILE)).difference;
}

const written = (type) => () =>
  elaborate(`${FIRST}val t : ${type}\nlet rec t x = t x`, FILE).declarations.at(-1).definitions[0].signature.type;
const refusal = (name) => `its upper bound of \`${name}\` holds only of amor's model`;
const SORT = (comparison, result) => `forall (p : 'a -> cost). (${comparison}) -> (xs : 'a list) ${result}`;
const COMPARISON = "(x : 'a) -> 'a -[p x]-> int";

test("a sort's type may speak of sums over its lists", async () => {
  const type = SORT(COMPARISON, "-[total p xs => total p r]-> (r : 'a list | length r = length xs)");
  assert.is(await differenceWith('List.sort', written(type)), undefined);
});

test("a sort's comparison may borrow more for some elements, as under `stack`", async () => {
  const type = SORT("(x : 'a) -> 'a -[p x + 1 => p x]-> int", "-> 'a list");
  assert.is(await differenceWith('List.sort', written(type)), undefined);
});

for (const [what, type] of [
  ['leaves potential on the head of its result', SORT(COMPARISON, "-[0 => first p r]-> (r : 'a list)")],
  ['says what its result begins with', SORT(COMPARISON, "-> (r : 'a list | first p r <= first p xs)")],
  ['pays for the head of its argument', SORT(COMPARISON, "-[first p xs]-> 'a list")],
  ['gets more back for some elements', SORT("(x : 'a) -> 'a -[0 => p x]-> int", "-> 'a list")],
  ['gets something back, and pays more for some elements', SORT("(x : 'a) -[0 => 1]-> 'a -[p x]-> int", "-> 'a list")],
  ['equates its result with another list', SORT(COMPARISON, "-> (r : 'a list | r = xs)")],
  ["knows its comparison's answers", SORT("'a -> 'a -[1]-> (sign : int | sign < 0)", "-> 'a list")],
  ['gets potential from an answer', SORT("'a -> 'a -[1 => abs sign]-> (sign : int)", "-> 'a list")],
])
  test(`a certificate is not about a source if a sort ${what}`, async () => {
    assert.is(await differenceWith('List.sort', written(type)), refusal('List.sort'));
  });

test('a model with a signature has no other', async () => {
  const name = 'Contents.perhaps';
  assert.is(await differenceWith(name, (type) => type), undefined);
  assert.is(await differenceWith(name, written('unit -> (b : bool | not b)')), refusal(name));
});

test("a search's holes are filled only with sums over the set", async () => {
  const withOwnMeasure = (type) =>
    rewrite(type, ({ symbol, types, terms }) =>
      symbol?.name === 'Set.total_elements' ? measure({ ...symbol, name: 'middle' }, types, terms) : undefined,
    );
  assert.is(await differenceWith('Set.locate', (type) => type), undefined);
  assert.is(await differenceWith('Set.locate', withOwnMeasure), refusal('Set.locate'));
});

test.run();
