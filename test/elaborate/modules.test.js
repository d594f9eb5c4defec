import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { prove } from '../../src/prove/prove.js';
import { definitionsOf, elaborated, errorOf, resolverOf, run, unsupportedOf } from './support.js';

const TREES = `
type tree = Leaf | Node of tree * tree
measure size (t : tree) = match t with Leaf -> 0 | Node (l, r) -> 1 + size l + size r
val walk : (t : tree) -[size t]-> unit
let rec walk = function Leaf -> () | Node (l, r) -> tick 1; walk l; walk r
val untrue : unit -> unit
let untrue () = tick 1`;

test('an opened file gives its types, measures and the definitions that are used', async () => {
  const text = 'open Trees val twice : (t : Trees.tree) -[2 * size t]-> unit let twice t = walk t; Trees.walk t';
  const resolve = resolverOf({ 'trees.amor': TREES });
  const names = definitionsOf(elaborated(text, { resolve })).map(({ name, origin }) => `${origin} ${name}`);
  assert.equal(names, ['opened Trees.walk', 'file twice']);
  assert.is((await prove(text, { file: 'a.amor', resolve, solver: false })).outcome, 'proved');
});

test('a file that two others open is read once, and what it opens stays its own', () => {
  const resolve = resolverOf({
    'trees.amor': TREES,
    'left.amor': 'open Trees let one = Node (Leaf, Leaf)',
    'right.ml': 'let two t = Trees.Node (t, t)',
  });
  assert.is(run('open Left', 'Trees.walk (Right.two one)', { resolve }).net, '3');
  assert.is(errorOf('open Left let t = Leaf', { resolve }).message, 'the constructor `Leaf` is not defined');
});

test('files that open one another are an error', () => {
  const resolve = resolverOf({ 'a.amor': 'open B', 'b.amor': 'open A' });
  const { code, at, notes } = errorOf('open B', { resolve });
  assert.equal([code, at.file, notes], ['cyclic-modules', 'b.amor', ['a.amor -> b.amor -> a.amor']]);
});

test('an error in an opened file is reported there', () => {
  const { at } = errorOf('open Bad', { resolve: resolverOf({ 'bad.amor': '\nlet x = 1 + true' }) });
  assert.equal([at.file, at.line], ['bad.amor', 2]);
});

test("the user's own List comes before the prelude's, except inside itself", () => {
  const resolve = resolverOf({ 'list.ml': 'let length xs = 10 * List.length xs' });
  assert.is(run('', 'List.length [1; 2]', { resolve }).value, '20');
});

test('in OCaml, a neighbour that cannot be read makes only its users unsupported', () => {
  const resolve = resolverOf({ 'bad.ml': 'let x = (', 'queue.ml': 'let empty = []' });
  const program = elaborated('let f = Bad.x let g = Bad.y let h () = Queue.create () let k = 1', {
    file: 'a.ml',
    resolve,
  });
  assert.equal(
    unsupportedOf(program).map(({ name }) => name),
    ['f', 'g', 'h'],
  );
});

test.run();
