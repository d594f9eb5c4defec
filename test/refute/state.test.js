import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { elaborate } from '../../src/elaborate/elaborate.js';
import { Rational } from '../../src/kernel/terms/rational.js';
import { prove } from '../../src/prove/prove.js';
import { refute } from '../../src/refute/refute.js';
import { definitionsIn } from '../../src/run/machine/machine.js';
import { runSource } from '../../src/run/source.js';

const FILE = { file: 'a.amor' };
const SPEND = 'let spend n = for _ = 1 to n do tick 1 done\n';

/** The refutation of `bad`, after checking that its call does what it says when it is pasted. */
function refuteBad(claim) {
  const source = SPEND + claim;
  const program = elaborate(source, FILE);
  const bad = definitionsIn(program).find(({ displayName }) => displayName === 'bad');
  const found = refute(program, bad, bad.signature.type);
  if (!found) return undefined;
  const { call, budget, peak } = found.counterexample;
  const { outcome } = runSource(source, call, { ...FILE, budget: Rational.parse(budget) });
  assert.is(outcome, found.overspends ? 'out-of-budget' : 'returned', call);
  assert.is(runSource(source, call, FILE).peak, peak, call);
  return found;
}

function checkCalls(cases) {
  for (const [source, call] of Object.entries(cases)) assert.is(refuteBad(source)?.counterexample.call, call, source);
}

test('a call is shown as it was before the run', () => {
  checkCalls({
    'val bad : int ref -> unit let bad r = let n = !r in r := 77; spend n': 'bad (ref 1)',
    'val bad : (a : int array) -[1]-> unit let bad a = for i = 0 to Array.length a - 1 do a.(i) <- 9; tick 1 done':
      'bad [|0; 0|]',
    'type t = N of t array val bad : t -[1]-> unit let rec bad (N a) = tick 1; if Array.length a > 0 then bad a.(0)':
      'bad (N [|N [||]|])',
  });
});

test('claims are evaluated on lengths, and on contents before and after the call', () => {
  checkCalls({
    'val bad : (a : int array) -[Array.length a]-> unit let bad a = spend (Array.length a)': undefined,
    'val bad : (r : int ref | !r >= 0) -[!r]-> unit let bad r = spend !r; r := 0': undefined,
    'val bad : (r : int ref | !r >= 0) -[!r]-> unit let bad r = incr r; spend !r': 'bad (ref 0)',
    'val bad : (r : int ref) -> (u : unit | !(new r) = !r + 1) let bad r = incr r': undefined,
    'val bad : (r : int ref) -> (u : unit | !(new r) = !r) let bad r = incr r': 'bad (ref 0)',
    'val bad : (r : int ref | !r >= 1) -[!r => !(new r)]-> unit let bad r = tick 1; decr r': undefined,
    'val bad : (r : int ref | !r >= 1) -[!r => !(new r)]-> unit let bad r = tick 1': 'bad (ref 1)',
    'val bad : (n : int) -> (r : int ref | !r = n) let bad n = let r = ref 0 in r := n; r': undefined,
    'val bad : (a : int ref) -> (r : int ref | !r = !a + 1) let bad a = incr a; a': undefined,
  });
  assert.is(
    refuteBad('val bad : (a : int ref) -> (r : int ref | !r = !(new a) + 1) let bad a = incr a; a').message,
    '`bad (ref 0)` returns `ref 1`, for which `!r = !(new a) + 1` is false',
  );
});

test('one value is passed twice, unless the claim speaks of what both hold', () => {
  const body = 'a := 0; b := 1; spend !a';
  checkCalls({
    [`val bad : int ref -> int ref -> unit let bad a b = ${body}`]: 'let r = ref 0 in bad r r',
    [`val bad : int ref * int ref -> unit let bad (a, b) = ${body}`]: 'let r = ref 0 in bad (r, r)',
    [`val bad : (a : int ref | !a = 0) -> (b : int ref | !b = 0) -> unit let bad a b = ${body}`]: undefined,
  });
});

test('trials leave nothing behind, and earlier calls are shown', () => {
  const counter = 'let calls = ref 0 let () = calls := 5 val bad : unit -> unit let bad () = incr calls;';
  checkCalls({
    [`${counter} if !calls = 6 then tick 1`]: 'bad ()',
    [`${counter} if !calls = 8 then tick 1`]: 'ignore (bad ()); ignore (bad ()); bad ()',
    [`${counter} if !calls = 30 then tick 1`]: undefined,
  });
  assert.is(
    refuteBad(`${counter} if !calls = 7 then tick 1`).message,
    'after `bad ()`, `bad ()` costs 1, but the signature allows 0',
  );
});

test('a claim that is proved alone is tried after the top-level effects that it does not name', async () => {
  const source = `${SPEND}let limit = ref 0 let () = limit := 2 val bad : unit -[1]-> unit let bad () = spend !limit`;
  const { claims } = await prove(source, { ...FILE, solver: false, only: 'bad' });
  assert.equal(claims.at(-1).counterexample, { call: 'bad ()', budget: '1', peak: '2', net: '2' });
});

test('exceptions are tried as arguments, and as what a function argument raises', () => {
  checkCalls({
    'exception E of int val bad : exn -> unit let bad e = try raise e with E n -> spend n | _ -> ()': 'bad (E 1)',
    'val bad : (unit -> unit) -> unit let bad f = try f () with Not_found -> tick 1': 'bad (fun _ -> raise Not_found)',
    'val bad : (unit -> int ref) -> unit let bad f = f () := 1; spend !(f ())': 'bad (let v = ref 0 in fun _ -> v)',
  });
});

test('the containers of the library are tried, and written as calls that make them', () => {
  const spending = (type, module) => `val bad : ${type} -[1]-> unit let bad c = let n = ${module}.length c in spend n`;
  checkCalls({
    [spending('int Queue.t', 'Queue')]: 'bad (Queue.of_seq (List.to_seq [0; 0]))',
    [spending('(int, unit) Hashtbl.t', 'Hashtbl')]: 'bad (Hashtbl.of_seq (List.to_seq [(1, ()); (0, ())]))',
    [spending('Buffer.t', 'Buffer')]: 'bad (Buffer.of_seq (String.to_seq "ab"))',
    [spending('bytes', 'Bytes')]: 'bad (Bytes.of_string "aa")',
    'val bad : int Stack.t -> unit let bad s = if Stack.pop s < Stack.pop s then tick 1':
      'bad (Stack.of_seq (List.to_seq [1; 0]))',
    'val bad : (q : int Queue.t) -> (u : unit | Queue.length (new q) = Queue.length q + 1) let bad q = Queue.add 0 q':
      undefined,
    'val bad : (q : int Queue.t) -> (u : unit | Queue.length (new q) = Queue.length q) let bad q = Queue.add 0 q':
      'bad (Queue.create ())',
  });
});

test('a mutable field is written with its contents, and a reference in a field as one', () => {
  const record = 'type t = { mutable size : int; hits : int ref }';
  checkCalls({
    [`${record} val bad : (q : t | q.size >= 0) -[q.size]-> unit let bad q = q.size <- q.size + !(q.hits); spend q.size`]:
      'bad { size = 0; hits = ref 1 }',
  });
});

test('a precondition on contents that is too strong is shown up by a call of the source', async () => {
  const step = (cell) => `if ${cell} <> 5 then (tick 1; ${cell} <- (if ${cell} = 0 then 5 else ${cell} - 1)`;
  const source = `type t = { mutable n : int }
    let state = { n = 9 }
    let rec own a = ${step('a.n')}; own a)
    let rec global () = ${step('state.n')}; global ())`;
  const { claims } = await prove(source, { ...FILE, solver: false });
  const messages = Object.fromEntries(claims.map(({ name, message }) => [name, message]));
  assert.match(messages.own, 'leaves out `own { n = 0 }`, a call that returns');
  assert.match(messages.global, 'leaves out `state.n <- 0; global ()`, a call that returns');
});

test.run();
