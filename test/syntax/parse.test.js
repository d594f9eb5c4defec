import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { decode } from '../../src/syntax/decode.js';
import { parse, parseExpression } from '../../src/syntax/parse.js';
import { corpusFiles } from '../support/paths.js';
import { needing } from '../support/tools.js';
import { outline } from './outline.js';

const expression = (text) => outline(parseExpression(text, 'e.ml'));
const items = (text, file = 'a.amor') => parse(text, file).items;
const kinds = (text, file) => items(text, file).map(({ kind }) => kind);
const term = (text) => outline(items(`lemma l : ${text}`)[0].fact);
const type = (text) => outline(items(`val f : ${text}`)[0].type);
const pattern = (text) => outline(parseExpression(`function ${text} -> 0`, 'e.ml').cases[0].pattern);

function check(read, cases) {
  for (const [source, expected] of Object.entries(cases)) assert.is(read(source), expected, source);
}

test('operators have the precedence that OCaml gives them', () => {
  check(expression, {
    'a + b * c - d': '(a + (b * c) - d)',
    'a || b && c = d @ e :: f + g mod h lsl i': '(a || (b && (c = (d @ (list e :: (f + (g mod (h lsl i))))))))',
    'a ^ b * c': '(a ^ (b * c))',
    'x |> f |> g @@ y': '(x |> f |> (g @@ y))',
    'r := a, b': '(r := (tuple a b))',
    'a +. b *. c ** d != e': '((a +. (b *. (c ** d))) != e)',
    '- f x * 2': '((apply ~- (apply f x)) * 2)',
    'f -1': '(f - 1)',
    'f (-1) (-0.5)': '(apply f -1 -5/10)',
    '!r.a': '(field (apply ! r) a)',
    'Some x :: M.C :: []': '(list (construct Some x) (construct M.C) :: (list))',
    '( * ) 2 M.( + )': '(apply * 2 M.+)',
  });
  const groups = (text) => parseExpression(text, 'e.ml').groups;
  assert.equal(['a - b', 'a |> b', 'a @ b', 'a && b', 'a ** b'].map(groups), [
    'left',
    'left',
    'right',
    'right',
    'right',
  ]);
});

test('let, match, fun and if reach as far as they do in OCaml', () => {
  check(expression, {
    'if a then b; c': '(block (if (a b)) c)',
    'if a then b else c + 1, d': '(if (a b) (tuple (c + 1) d))',
    'if a then if b then c else d': '(if (a (if (b c) d)))',
    'if a then b else if c then d else e': '(if (a b) (c d) e)',
    'if a then b else let x = c in d; e': '(if (a b) (block (let (x c)) d e))',
    'a; let x = b in c; d;': '(block a (let (x b)) c d)',
    '1 + let x = 2 in x * 3': '(1 + (block (let (x 2)) (x * 3)))',
    'fun x -> a; b': '(fun x (block a b))',
    'match a with _ -> match b with 0 -> c | 1 -> d': '(match a ((wildcard) (match b (0 c) (1 d))))',
    '[fun x -> a; b]': '(list (fun x (block a b)))',
    '[a, b; c;]': '(list (tuple a b) c)',
    'M.(x)': '(block (open (path M)) x)',
    '{ r with a = 1; b }': '(record r (a 1) (b b))',
    'f #c #(n + 1) x': '(apply f (ghost c) (ghost (n + 1)) x)',
  });
});

test('in a term, ^ is a power', () => {
  check(term, {
    '3 * length xs ^ 2 + 1': '((3 * ((apply length xs) ^ 2)) + 1)',
    '-x ^ 2': '(apply ~- (x ^ 2))',
    '2 ^ n - 1': '((2 ^ n) - 1)',
  });
  assert.is(expression('f #(a ^ 2 * b) (a ^ b * c)'), '(apply f (ghost ((a ^ 2) * b)) (a ^ (b * c)))');
});

test('patterns', () => {
  check(pattern, {
    'x :: y :: _ as l': '(as (list x y :: (wildcard)) l)',
    'A, b | C d, -1': '(or (tuple (construct A) b) (tuple (construct C d) -1))',
    'a as b, c': '(tuple (as a b) c)',
    "'a' .. 'z'": '(range a z)',
    '{ a; b = 1; _ }': '(record (a a) (b 1))',
  });
});

test('types', () => {
  check(type, {
    "'a * int list -> 'a -> 'b": '(arrow (tuple a (named list (named int))) (arrow a b))',
    "'a -[p => q]-> 'b": '(arrow a p q b)',
    "'a-[?=>?]->'b": '(arrow a (hole) (hole) b)',
    "((a, _) : 'p | a > 0) -> ('a, 'b) t": '(arrow (binder (tuple a (wildcard)) p (a > 0)) (named t a b))',
    "forall (c d : cost) (i : nat | i < 2). 'a": '(forall (c (named cost)) (d (named cost)) (i (named nat) (i < 2)) a)',
    'type t. t list': '(polymorphic t (named list t))',
  });
});

test('literals are exact', () => {
  check(expression, {
    '9_007_199_254_740_993': '9007199254740993',
    '0xFF + 0o17 + 0b11': '(255 + 15 + 3)',
    '[0.1; 1e3; 2.5e-1; 0x1.8p1; 3.]': '(list 1/10 1000/1 25/100 24/8 3/1)',
    '"a\\t\\065\\x42\\\n   c (* d"': '(string a\tABc (* d)',
    '{x|"\\n|}|x}': '(string "\\n|})',
    "['\\''; '\"'; 'é']": '(list (char \') (char ") (char é))',
    '(* a (* "*)" \'"\' *) b *) 1 [@inline [2]]': '1',
  });
});

test('measure, lemma and forall are keywords only where they head a declaration', () => {
  const declarations = 'let a = f x\nmeasure m (x : t) = g x\nlemma l : m A > 0\ntype u = v measure n (y : u) = 0';
  for (const file of ['a.amor', 'a.ml']) {
    assert.equal(kinds(declarations, file), ['let', 'measure', 'lemma', 'type', 'measure']);
    const names = 'let measure lemma = List.map measure lemma\nlet f measure x (y : forall) = forall (lemma y : int)';
    assert.equal(kinds(names, file), ['let', 'let']);
  }
});

test('the imperative and the rarer forms are read', () => {
  check(expression, {
    'try f x with _ -> 0': '(try (apply f x) ((wildcard) 0))',
    'while a do b done; c': '(block (while a b) c)',
    'for i = 1 to 2 do () done': '(for i 1 2 (tuple))',
    'a.(0) <- 1': '(apply Array.set a 0 1)',
    'f ~x ~y:1 [|1|]': '(apply f (labelled ~x x) (labelled ~y 1) (array 1))',
    'f `A': '(apply f (construct `A))',
    'a; let* x = b in c': '(block a (bind (let* x b) c))',
    'match%lwt a with _ -> b': '<a syntax extension>',
    '(a : t :> u)': '(coerce (typed a (named t)) (named u))',
    '1L': '<an integer of fixed width>',
  });
  check((source) => outline(items(source, 'a.ml')[0]), {
    'module type S = sig val x : int end': '(module-type S (signature (val x (named int))))',
    'module F (X : S) : S with type t = int = struct end':
      '(module F (functor (X (path S)) (sealed (structure) (with (path S) (type t (t (named int)))))))',
    'class c = object method m = 1 end': '(class c)',
    'type _ g = A : int g': '(type recursive (g _ (variant (A (named g (named int))))))',
    'let f ?(step = 1) ~by:(a, b) () = step':
      '(let (f (fun (labelled ?step step 1) (labelled ~by (tuple a b)) (tuple) step)))',
  });
});

test('items', () => {
  const source = `exception E of int;; open List
    type 'a t = 'a list = [] | (::) of 'a * 'a list
    external length : 'a list -> int = "%length" [@@noalloc]
    module M = struct let x = 1 end;;
    let x = 1 in f x;; g ()`;
  assert.equal(kinds(source, 'a.ml'), ['exception', 'open', 'type', 'external', 'module', 'expression', 'expression']);
  assert.equal(kinds(' (* nothing *) '), []);
});

test('a span counts characters, and leaves out the brackets around a node', () => {
  const { operands, at } = parseExpression('(* é😀 *) (a + b) *\r\n\tc', 'e.ml');
  assert.equal(at, { file: 'e.ml', line: 1, column: 10, endLine: 2, endColumn: 3 });
  assert.equal(operands[0].at, { file: 'e.ml', line: 1, column: 11, endLine: 1, endColumn: 16 });
});

const parsesWithItems = (path) => assert.ok(parse(decode(readFileSync(path), path), path).items.length > 0, path);

test('the corpus parses', () => {
  corpusFiles('paper', 'classic', 'growth', 'infer', 'ocaml', 'refuse').forEach(parsesWithItems);
});

needing(test, 'ocamlc')("OCaml's standard library parses", () => {
  const folder = execFileSync('ocamlc', ['-where'], { encoding: 'utf8' }).trim();
  for (const name of readdirSync(folder)) if (name.endsWith('.ml')) parsesWithItems(join(folder, name));
});

test.run();
