import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { asWithout, withCache } from './support.js';

const SOURCE = `type tree = Leaf | Node of tree * int * tree

let limit = 3

measure evens (xs : int list) = match xs with [] -> 0 | x :: rest -> (if x mod 2 = 0 then 1 else 0) + evens rest

lemma few (xs : int list) : evens xs <= length xs

let rec walk xs = match xs with [] -> [] | x :: rest -> tick 1; (x + 1) :: walk rest

let rec visit t = match t with Leaf -> () | Node (l, _, r) -> tick 1; visit l; visit r

let twice xs = walk (walk xs)

let both t = visit t; visit t

val capped : (n : int) -[3]-> unit
let capped n = if n < limit && n > 2 then tick 100 else tick 3

val stated : (xs : int list) -[2 * length xs]-> int list
let stated xs = twice xs

let mapped xs = List.map (fun t -> visit t) xs
`;

const first = await withCache(SOURCE);
const afterEdit = async (from, to) => {
  assert.ok(SOURCE.includes(from));
  const { searched } = await asWithout(SOURCE.replace(from, to), first.cache);
  return searched.filter((name) => name !== 'limit');
};

test('a second run searches for nothing but plain values, and writes the same certificate', async () => {
  assert.is(first.result.outcome, 'proved');
  const { searched, cache, result, freshCertificate } = await asWithout(SOURCE, first.cache);
  assert.equal(searched, ['limit']);
  assert.is(result.certificate, freshCertificate);
  assert.is((await withCache(SOURCE, cache)).cache, cache);
});

test('an edit that keeps a signature reaches only the inferred definitions that call it', async () => {
  assert.equal(await afterEdit('(x + 1)', '(1 + x)'), ['walk', 'twice']);
});

test('an edit that changes a signature reaches each caller whose own changes in turn', async () => {
  assert.equal(await afterEdit('tick 1; visit l', 'tick 2; visit l'), ['visit', 'both', 'mapped']);
});

test('code that has only moved is not proved again, and its proofs point at its new lines', async () => {
  const moved = `(* two\n   lines *)\nlet first (x : int) = tick 1; x\nlet other = 4\n${SOURCE}`;
  const { searched, result, freshCertificate } = await asWithout(moved, first.cache);
  assert.equal(searched, ['first', 'other', 'limit']);
  assert.is(result.certificate, freshCertificate);
});

test('a proof outlives the one that first needed its measures and lemmas', async () => {
  const without = SOURCE.replace(/^let rec walk.*|^let twice.*|^val stated.*\n.*/gm, '');
  assert.equal((await asWithout(without, first.cache)).searched, ['limit']);
});

test('a changed claim, lemma, datatype or value is proved again', async () => {
  assert.equal(await afterEdit('-[2 * length xs]->', '-[3 * length xs]->'), ['stated']);
  assert.ok((await afterEdit('<= length xs', '<= length xs + 1')).includes('few'));
  assert.equal(await afterEdit('tree * int * tree', 'tree * bool * tree'), ['visit', 'both', 'mapped']);
  assert.equal(await afterEdit('limit = 3', 'limit = 2'), ['capped']);
});

test('an edit that makes a claim false refutes it, and undoing it needs no search', async () => {
  const broken = await asWithout(SOURCE.replace('tick 1; (x', 'tick 2; (x'), first.cache);
  assert.is(broken.result.claims.find(({ name }) => name === 'stated').status, 'refuted');
  assert.equal(broken.searched, ['limit', 'walk', 'twice', 'stated']);
  assert.equal((await asWithout(SOURCE, broken.cache)).searched, ['limit']);
});

test('a new use of a polymorphic function gets it the signature that this needs', async () => {
  const library = 'let rec append xs ys = match xs with [] -> ys | x :: r -> tick 1; x :: append r ys\n';
  const user = `let rec flat xss = match xss with [] -> [] | xs :: r -> append xs (flat r)
let joined a b = flat (append a b)\n`;
  const { searched, result } = await asWithout(library + user, (await withCache(library)).cache);
  assert.is(result.outcome, 'proved');
  assert.equal(searched, ['append', 'flat', 'joined']);
});

test('the further signatures that a caller has found for its callees are reused with it', async () => {
  const source = `let rec walk = function [] -> () | _ :: rest -> tick 1; walk rest
let rec pairs = function [] -> () | _ :: rest -> walk rest; pairs rest
let rec file (key : int) = function
  | [] -> [(key, [key])]
  | (k, keys) :: rest -> if k = key then (k, key :: keys) :: rest else (k, keys) :: file key rest
let rec group = function [] -> [] | x :: rest -> file x (group rest)
let rec each = function [] -> () | (_, keys) :: rest -> pairs keys; each rest
val all : (xs : int list) -[length xs * (length xs - 1) / 2]-> unit
let all xs = each (group xs)`;
  const { cache, result } = await withCache(source);
  assert.match(result.certificate, '"restates":true');
  assert.equal((await asWithout(source, cache)).searched, []);
});

test('each sense of a definition has its own entry', async () => {
  const source = `let rec walk xs = match xs with [] -> () | _ :: rest -> tick 1; walk rest
val twice : (xs : int list) -[2 * length xs]-> unit
val lower twice : (xs : int list) -[length xs]-> unit
let twice xs = walk xs; walk xs`;
  const { cache, result } = await withCache(source);
  assert.is(result.outcome, 'proved');
  assert.equal((await asWithout(source, cache)).searched, []);
});

test('a failure is looked into each time, but does not make the run start twice', async () => {
  const source = `${SOURCE}let rec spin xs = spin (walk xs)\n`;
  const { cache } = await asWithout(source, first.cache);
  assert.equal((await asWithout(source, cache)).searched, ['limit', 'walk', 'spin']);
});

test('a run with no certificate has the same assumptions, and can still give a draft', async () => {
  const source = `${SOURCE}assume val send : int -[2]-> unit\nlet relay x = send x; send x\n`;
  const { cache, result } = await withCache(source);
  assert.equal((await asWithout(source, cache)).direct.result.assumptions, ['assume val send : int -[2]-> unit']);
  const drafted = await withCache(source, cache, { certificate: false, draft: true });
  assert.equal([drafted.starts, drafted.result.draft], [1, result.certificate]);
});

test('annotations can be left out', async () => {
  assert.ok(first.result.annotations.length > 0);
  const { result } = await withCache(SOURCE, first.cache, { annotations: false });
  assert.equal([result.annotations, result.claims], [[], first.result.claims]);
});

test('so can the full types', async () => {
  const { claims } = (await withCache(SOURCE, first.cache, { fullTypes: false })).result;
  assert.ok(first.result.claims.some(({ type, plain = type }) => plain !== type));
  assert.equal(
    claims,
    first.result.claims.map((claim) => ({ ...claim, type: claim.plain ?? claim.type })),
  );
});

test('another degree infers again', async () => {
  assert.ok((await asWithout(SOURCE, first.cache, { degree: 1 })).searched.includes('walk'));
});

test.run();
