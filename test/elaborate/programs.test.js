import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { subexpressions } from '../../src/elaborate/children.js';
import { METRIC_NAMES } from '../../src/elaborate/metrics.js';
import { showExpression } from '../../src/kernel/print/expressions.js';
import { show } from '../../src/kernel/print/terms.js';
import { prove } from '../../src/prove/prove.js';
import { corpusFiles } from '../support/paths.js';
import { definitionOf, definitionsOf, elaborated, run } from './support.js';

const own = (name) => readFileSync(new URL(`programs/${name}`, import.meta.url), 'utf8');
const labels = (types) => types.map(({ label }) => label);

function coreOf(text, name = 'f') {
  const { body } = definitionOf(elaborated(text), name);
  return showExpression(body, 0, () => false)
    .replace(/\s+/g, ' ')
    .trim();
}

test('every program gives well-formed core, and OCaml under every metric', () => {
  const files = corpusFiles('paper', 'classic', 'growth', 'refuse', 'infer', 'ocaml');
  const sources = files.map((file) => [file, readFileSync(file, 'utf8')]);
  for (const [file, text] of [...sources, ['a.ml', own('features.ml')], ['a.amor', own('logic.amor')]]) {
    for (const metric of file.startsWith('a.') || file.endsWith('ml') ? METRIC_NAMES : ['ticks'])
      assert.is(elaborated(text, { file, metric }).metric, metric);
  }
});

test('the kernel accepts what the rarer forms of the logic become', async () => {
  const { claims, diagnostics } = await prove(own('logic.amor'), { file: 'a.amor', solver: false });
  const failed = claims.filter(({ status }) => status !== 'proved').map(({ name }) => name);
  assert.equal([diagnostics, failed], [[], []]);
});

test('a program holds only what it uses of the prelude', () => {
  const plain = elaborated(readFileSync(corpusFiles('paper')[0], 'utf8'));
  assert.equal(
    plain.sources.map(({ file }) => file),
    ['a.amor', '<prelude>/core.amor'],
  );
  const names = definitionsOf(elaborated('let f xs = List.rev xs')).map(({ name }) => name);
  assert.equal(names, ['List.rev_append', 'List.rev', 'f']);
});

test('a match on several values builds no tuple, and keeps the names of its patterns', () => {
  assert.is(
    coreOf('let f a b = match a, b with x :: _, Some y -> x + y | _ -> 0'),
    'fun a -> fun b -> match a with | [] -> 0 | x :: _1 -> match b with | None -> 0 | Some (y) -> x + y',
  );
});

test('comparing with a constant constructor is a match', () => {
  assert.is(coreOf('let f xs = if xs <> [] then 1 else 2'), 'fun xs -> match xs with | [] -> 2 | _1 :: _2 -> 1');
});

test('a name is bound once on each path, and again only in another branch', () => {
  const core = coreOf('let x = 0 let f x = let y = (if x then let z = 1 in z else let z = 2 in z) in let z = y in z');
  assert.equal(core.match(/(?<=fun |let )\S+/g), ["x'2", 'y', 'z', 'z', "z'2"]);
});

test('a local definition is generalised only if its uses need that', () => {
  const parametersOf = (uses) => {
    const { body } = definitionOf(elaborated(`let f y = let id x = x in ${uses}`), 'f');
    return labels(subexpressions(body).find(({ binding }) => binding).binding.typeParameters);
  };
  assert.equal(parametersOf('(id y, id 1)'), ["'b"]);
  assert.equal(parametersOf('(id [y], id [y])'), []);
  assert.equal(parametersOf('id succ 1'), ["'b"]);
  assert.equal(parametersOf('let wrap z = id [z] in (wrap 1, wrap true)'), ["'b"]);
});

test('each member of a group has its own type parameters, and an idle one is unit', () => {
  const program = elaborated('let rec f x = g () and g () = ignore (f (failwith "")) let h = [] = []');
  assert.equal(
    [labels(definitionOf(program, 'f').typeParameters), definitionOf(program, 'g').typeParameters],
    [["'a"], []],
  );
  assert.is(show(definitionOf(program, 'h').body.scrutinee.sort), 'unit list');
});

test('a measure is an integer unless an equation can give a fraction', () => {
  const { declarations } = elaborated(`
    measure whole (xs : int list) = match xs with [] -> 0 | x :: rest -> x + whole rest
    measure outer (n : int) (xs : int list) = match xs with [] -> n | _ :: rest -> inner rest
    and inner (xs : int list) = match xs with [] -> 0.5 | x :: rest -> outer x rest`);
  const measures = declarations.filter(({ origin }) => origin === 'file').flatMap((each) => each.measures);
  const found = measures.map(({ name, result, decreasing }) => `${name} ${result.label} ${decreasing}`);
  assert.equal(found, ['whole int 0', 'outer real 1', 'inner real 0']);
});

test('a ghost is hidden from the program, and a measure from its functions', () => {
  const text = `
    let c = 5
    let length _ = 7
    val f : forall (c : cost) (abs : nat). (xs : int list) -[c + length xs]-> int
    let f xs = c + length xs + abs (-1)`;
  assert.is(run(text, 'f []').value, '13');
});

test("a file's own nat keeps its name, and a ghost's nat is still the integers from 0", () => {
  const { signature } = definitionOf(
    elaborated(`
      type nat = Z | S of nat type unary = nat type cost = int
      val f : forall (i : nat) (c : cost) (u : unary). (n : nat | n = u) -[i + c]-> cost
      let f _ = 0`),
    'f',
  );
  assert.is(
    show(signature.type),
    'forall (i : nat) (c : cost) (u : nat (* the datatype *)). (n : nat | n = u) -[c + i]-> int',
  );
});

test('evaluation goes from left to right', () => {
  const text = 'type r = { a : unit; b : unit } let pay () = tick 1 let back () = tick (-1)';
  const ordered = [
    '(back (), pay ())',
    '{ b = back (); a = pay () }',
    'back () |> (pay (); ignore)',
    '[back (); pay ()]',
  ];
  for (const expression of ordered) assert.is(run(text, expression).peak, '0', expression);
  assert.is(run(text, `[${'back (); '.repeat(200)}${'pay (); '.repeat(200)}]`).peak, '0');
});

test('the cost of a top-level pattern is reported, if it may have one', () => {
  const reported = (text) =>
    definitionsOf(elaborated(text)).flatMap((each) => (each.synthetic ? [] : each.displayName));
  assert.equal(reported('let a, b = (1, 2)'), ['a', 'b']);
  assert.equal(reported('let a, b = (tick 1; (1, 2))'), ['_', 'a', 'b']);
});

test('a guard runs once, however many alternatives fit', () => {
  const text = 'let f p = match p with (Some _, _) | (_, Some _) when (tick 1; false) -> 0 | _ -> 1';
  assert.is(run(text, 'f (Some 1, Some 2)').net, '1');
});

test('a tick spends an exact constant, under any of its names', () => {
  const net = (text, file = 'a.ml') => run(text, 'f ()', { file }).net;
  assert.is(net('let f () = tick (1 / 3); tick 0.5; tick (-1)', 'a.amor'), '-1/6');
  assert.is(net('let tick (_ : float) : unit = () let unit = 2. let f () = tick (unit *. 1.5)'), '3');
  assert.is(net('let tick = Raml.tick open Raml let f () = tick 1.0; Raml.tick 1e1'), '11');
  assert.is(net('let tick n = n + 1 let f () = tick 1'), '0');
});

test("RaML's naturals are arithmetic", () => {
  const value = (expression) => run('open Rnat', expression, { file: 'a.raml' }).value;
  assert.is(
    value('(minus 5 2, minusc 2 5, div_mod 7 2, mult (succ zero) (add 2 3))'),
    '((3, 2), (3, 2), (3, 1, 2), 5)',
  );
  assert.is(value('(ifz 0 (fun () -> 9) succ, ifz 4 (fun () -> 9) (fun p -> p))'), '(9, 3)');
  assert.is(value('minus 2 2'), undefined);
});

test('a value is printed under the names in the source, and can be read back', () => {
  const text = 'type r = { a : int } type t = A | B type u = A module M = struct type t = C of int end';
  const { value } = run(text, '({ a = 1 }, A, M.C 2)');
  assert.is(value, '({ a = 1 }, A, M.C 2)');
  assert.is(run(text, value).value, value);
});

test.run();
