// What is known of a cell must be given up wherever another name may write it.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { messagesOf, proveText, statuses } from '../support.js';
import { checkExact, claimOf } from './support.js';

const SPEND = 'for _ = 1 to !r do tick 1 done';

const FOLLOWED = {
  'another variable': 'let s = r in s := n',
  'a tuple': 'let pair = (r, 0) in fst pair := n',
  'a record': 'let box = { cell = r } in box.cell := n',
  'a local function': 'let set x = r := x in set n',
  'a top-level function': 'assign r n',
  'a function given to an iterator': 'List.iter (fun _ -> incr r) (List.init n (fun i -> i))',
  'a loop that raises': 'try while true do if !r = n then raise Exit; incr r done with Exit -> ()',
  'a polymorphic function, at unit': 'after r n ()',
  'a polymorphic function of two references': 'swap (ref n) r',
};
const HELPERS = `type box = { cell : int ref }
let assign s (x : int) = s := x
let swap a b = let x = !a in a := !b; b := x
let rec after s (x : int) y = if x <= 0 then y else (incr s; after s (x - 1) y)`;

for (const [way, write] of Object.entries(FOLLOWED))
  test(`a write through ${way} is followed`, () => checkExact(`let r = ref 0 in (${write}); ${SPEND}`, 'n', HELPERS));

const HIDDEN = {
  'a list': 'match [r] with s :: _ -> s := n | [] -> ()',
  'an array': '(Array.make 1 r).(0) := n',
  'another reference': 'let outer = ref r in !outer := n',
  'a choice': '(if n > 0 then r else ref 0) := n',
  'an exception': 'try raise (Carry r) with Carry s -> s := n',
  'a stored closure': 'let hook = ref (fun () -> ()) in hook := (fun () -> r := n); !hook ()',
  'a returned closure': 'let setter s () = s := n in List.iter (fun g -> g ()) [setter r]',
  'a lazy value': 'let later = lazy (r := n) in Lazy.force later',
  'a queue': 'let q = Queue.create () in Queue.add r q; Queue.pop q := n',
  'a global': 'kept := r; !kept := n',
  'the identity': 'Fun.id r := n',
};

for (const [way, write] of Object.entries(HIDDEN)) {
  test(`a write through ${way} is not overlooked`, async () => {
    const result = await proveText(`exception Carry of int ref
let kept = ref (ref 0)
val f : (n : nat) -> unit
let f n = let r = ref 0 in (${write}); ${SPEND}`);
    assert.is(statuses(result).f, 'refuted', messagesOf(result));
  });
}

test('a call that is copied under a handler keeps its cost, though nothing in the copy is followed', () =>
  checkExact(
    'try assign (ref 0) 0 with Exit -> ()',
    '1',
    `let assign r (x : int) = tick 1; r := x\nlet g n = let r = ref 0 in assign r n; ${SPEND}`,
  ));

test('a cell that is read from another can be passed on', async () => {
  const result = await proveText(`let f a (g : unit -> unit) = let h _ = List.iter (fun _ -> tick 4) !a in h (); ()
let main () = let v = ref (ref [0]) in f !v (fun () -> f (ref [0]) ignore)`);
  assert.equal(statuses(result), { f: 'proved', main: 'unknown' });
});

test('a missed bound says where its state got a second name', async () => {
  const result = await proveText(`let f n g =
  let i = ref 0 in
  let all = [i] in
  while !i < n do tick 1; incr i; List.iter g all done`);
  assert.match(
    messagesOf(result),
    '`List.iter g all` on line 4 may write `i`, since it gets a second name on line 3, column 14',
  );
});

const POUR = 'let pour s t = while not (Stack.is_empty s) do tick 1; Stack.push (Stack.pop s) t done';

test('a bound that needs two arguments to be distinct says so, and is not used where they may be one', async () => {
  const result = await proveText(`${POUR}
let apart s = pour s (Stack.create ())
let same s = pour s s
let either s t b = pour s (if b then s else t)`);
  assert.equal(statuses(result), { pour: 'proved', apart: 'proved', same: 'unknown', either: 'unknown' });
  assert.is(claimOf(result, 'pour').precondition, 's != t');
  assert.is(claimOf(result, 'apart').precondition, undefined);
  assert.match(claimOf(result, 'apart').type, '-[Stack.length s]->');
});

test('arguments are not asked to be distinct if the bound holds either way', async () => {
  const result = await proveText(`let f r s = ${SPEND}; s := "" \nlet g r s = ${SPEND}; s := 1`);
  assert.is(result.outcome, 'proved');
  assert.is(claimOf(result, 'f').precondition, undefined);
});

test('a claim about one argument must hold when the other is the same', async () => {
  const result = await proveText(`val pour : (s : int Stack.t) -> int Stack.t -[Stack.length s]-> unit\n${POUR}`);
  assert.match(claimOf(result, 'pour').counterexample.call, /pour r r$/);
});

test.run();
