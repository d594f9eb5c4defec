import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { matchSnapshot } from '../support/snapshots.js';
import { inferAndAnnotate, typesOf, WALK } from './support.js';

const TREE = "type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree\n";
const annotated = async (text, file = 'a.amor') => (await inferAndAnnotate(text, file)).annotated;

test('signatures and measures go into modules, before operators, and around comments', async () => {
  const text = `(* Shapes. *)
module Shape = struct
  type 'a t = Leaf | Node of 'a t * 'a * 'a t (* binary *)

  (* Counts the nodes. *)
  let rec count = function Leaf -> 0 | Node (l, _, r) -> tick 1; count l + 1 + count r

  module Options = struct
    let rec present = function [] -> 0 | None :: rest -> present rest | Some _ :: rest -> tick 1; present rest
  end
end

let twice t = Shape.count t + Shape.count t

let rec ( *+ ) a b = match a with [] -> b | x :: rest -> tick 1; x :: (rest *+ b)
let double xs = xs *+ xs and present xs = Shape.Options.present xs
let double xs = double (double xs)
`;
  matchSnapshot(import.meta.url, 'modules', await annotated(text, 'a.ml'));
});

test('derived measures take names that nothing else has, and only those in use are written', async () => {
  const text = await annotated(`measure size (n : int) = n
${TREE}type path = Leaf | Step of path
let rec steps = function Leaf -> () | Step p -> tick 1; steps p
let rec count = function Node (l, _, r) -> tick 1; count l; count r | _ -> ()
`);
  assert.equal(text.match(/^measure \w+/gm), ['measure size', 'measure tree_size', 'measure path_size']);
});

test('a type whose name is shadowed is left to inference', async () => {
  const text = 'type t = A | B of t\nlet rec f = function A -> () | B x -> tick 1; f x\ntype t = C\nlet g x = f x\n';
  assert.equal((await annotated(text)).match(/^val \w+/gm), ['val f']);
});

test('a hole is filled where it stands', async () => {
  const text = `${WALK}val twice : (xs : 'a list) (* any *) -[?]-> unit\nlet twice xs = walk xs; walk xs\n`;
  assert.match(await annotated(text), "val twice : (xs : 'a list) (* any *) -[2 * length xs]-> unit\n");
});

test("holes are filled over the file's own measures, with size facts where they are needed", async () => {
  const { result, annotated } = await inferAndAnnotate(
    `${TREE}measure nodes (t : 'a tree) = match t with Leaf -> 0 | Node (l, _, r) -> nodes l + nodes r + 1
val append : 'a list -> 'a list -[?]-> 'a list
let rec append xs ys = match xs with [] -> ys | x :: rest -> tick 1; x :: append rest ys
val flatten : (t : 'a tree) -[?]-> 'a list
let rec flatten t = match t with Leaf -> [] | Node (l, x, r) -> append (flatten l) (x :: flatten r)
`,
    'a.amor',
  );
  assert.equal(result.derivedMeasures, []);
  assert.match(annotated, "(ys : 'a list) -[length xs]-> (r : 'a list | length r = length xs + length ys)");
  assert.match(annotated, '-[nodes t * (nodes t - 1) / 2]->');
});

test('a hole may be a leftover, the cost of a parameter, or under a ghost or a precondition', async () => {
  const { result } = await inferAndAnnotate(
    `${WALK}val spare : (xs : 'a list) -[3 * length xs => ?]-> unit
let spare xs = walk xs
val iter : ('a -[?]-> unit) -> (xs : 'a list) -[?]-> unit
let rec iter f xs = match xs with [] -> () | x :: rest -> f x; iter f rest
val copy : forall (i : nat). (xs : 'a list) -[? => i * length r]-> (r : 'a list)
let rec copy xs = match xs with [] -> [] | x :: rest -> tick 1; x :: copy rest
val down : (n : int | n >= 0) -[?]-> unit
let rec down n = if n <> 0 then (tick 1; down (n - 1))
`,
    'a.amor',
  );
  const { spare, iter, copy, down } = typesOf(result);
  assert.match(spare, '-[3 * length xs => 2 * length xs]->');
  assert.is(iter, "forall (c : cost). ('a -[c]-> unit) -> (xs : 'a list) -[c * length xs]-> unit");
  assert.match(copy, '-[i * length xs + length xs => i * length r]->');
  assert.is(down, '(n : int | n >= 0) -[n]-> unit');
});

test('written and inferred signatures mix in one group, and a written one may have local functions with none', async () => {
  const text = await annotated(`val even : (xs : 'a list) -[2 * length xs]-> bool
let rec even xs = match xs with [] -> true | _ :: rest -> tick 1; odd rest
and odd xs = match xs with [] -> false | _ :: rest -> tick 1; even rest
val count : (xs : 'a list) -[length xs]-> int
let count xs = let rec go n = function [] -> n | _ :: rest -> tick 1; go (n + 1) rest in go 0 xs
`);
  assert.match(text, "val odd : (xs : 'a list) -[2 * length xs]-> bool");
});

test.run();
