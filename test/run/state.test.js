import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { runSource } from '../../src/run/source.js';

const run = (source, expression, options = {}) => runSource(source, expression, { file: 'a.ml', ...options });

/** Each expression gives that value, or stops with that message. */
function check(source, cases) {
  for (const [expression, expected] of Object.entries(cases)) {
    const { value, diagnostic } = run(source, expression);
    assert.is(value ?? diagnostic.message, expected, expression);
  }
}

const CYCLE = `type node = Node of int * node option ref
let knot k = let next = ref None in let node = Node (k, next) in next := Some node; node`;

test('top-level effects happen in order, before the expression and at no charge', () => {
  const source = `let r = ref 0
    let fresh () = tick 1; incr r; !r
    let a = fresh ()
    let seen = !r
    let () = r := 10 * !r
    let b = fresh ()`;
  check(source, { '(b, seen, a)': '(11, 1, 1)', 'fresh ()': '12' });
  assert.is(run(source, 'fresh ()').peak, '1');
});

test('state is followed through closures and through other cells', () => {
  const source = `let next = let count = ref 0 in fun () -> incr count; !count
    let inner = ref 0
    let outer = ref (ref 0)
    let () = outer := inner
    let () = inner := next () + next ()`;
  check(source, { '!(!outer)': '3', 'next ()': '3' });
});

test('a top-level definition that stops is in the way only of what it may write', () => {
  const source = `let r = ref 1 and s = ref 2
    let sum n = let total = ref 0 in for i = 1 to n do total := !total + i done; !total
    let () = print_int (sum (read_int ()))
    let () = print_int (read_int () + !r)
    let () = s := failwith "start"`;
  check(source, { 'sum 3': '6', '!r': '1', '!s': 'the run failed: start' });
});

test('operators and externals raise what OCaml raises', () => {
  const raised = {
    '1 mod 0': 'Division_by_zero',
    '"a".[1]': 'Invalid_argument "index out of bounds"',
    '[|1|].(-1) <- 0': 'Invalid_argument "index out of bounds"',
    'compare not (fun x -> x)': 'Invalid_argument "compare: functional value"',
    'int_of_string "x"': 'Failure "int_of_string"',
    'float_of_string "x"': 'Failure "float_of_string"',
    'char_of_int 256': 'Invalid_argument "char_of_int"',
    "String.make (-1) 'a'": 'Invalid_argument "Bytes.create"',
  };
  for (const [code, exception] of Object.entries(raised))
    check('', { [`try ignore (${code}); Exit with e -> e`]: exception });
});

test('an exception that nothing catches is reported with its payload, where it was raised', () => {
  const source = 'type r = { x : int }\nexception Found of int * r\nlet f () = raise (Found (1, { x = -2 }))';
  const { diagnostic } = run(source, 'try f () with Exit -> ()');
  assert.equal([diagnostic.message, diagnostic.at.line], ['the run failed: Found (1, { x = -2 })', 3]);
});

test('a local exception is new at each evaluation', () => {
  const source = `let rec f outer depth =
    let exception Here in
    if depth = 0 then raise outer else try f (if depth = 3 then Here else outer) (depth - 1) with Here -> depth`;
  check(source, { 'f Exit 3': '3' });
});

test('a handler in a loop needs no stack, and an array access no walk', () => {
  const source = `let rec count n = match if n > 0 then raise Exit with () -> 0 | exception Exit -> tick 1; count (n - 1)`;
  const lines = [];
  run(source, 'count 3', { onTrace: (line) => lines.push(line) });
  assert.is(new Set(lines.map((line) => line.slice(8).search(/\S/))).size, 1);
  check('', {
    'let a = Array.make 300000 0 in for i = 1 to 299999 do a.(i) <- a.(i - 1) + 1 done; a.(299999)': '299999',
  });
});

test('a trace shows no calls for a loop', () => {
  const lines = [];
  run('', 'for _ = 1 to 2 do tick 1 done', { onTrace: (line) => lines.push(line.trim()) });
  assert.equal(lines, ['tick 1  (net 1, peak 1)', 'tick 1  (net 2, peak 2)']);
});

test('a lazy value that raised raises again, and one that forces itself is undefined', () => {
  check('let r = ref 0\nlet l : int Lazy.t = lazy (incr r; raise Exit)\nlet f () = try Lazy.force l with Exit -> !r', {
    '(f (), f ())': '(1, 1)',
    'let c = ref (lazy 0) in c := lazy (Lazy.force !c); try Lazy.force !c with Lazy.Undefined -> 7': '7',
  });
});

test('cells and exceptions compare as in OCaml', () => {
  check('type r = { mutable x : int }\nexception A\nexception B\nexception C of int\nlet f () = try 0 with A -> 1', {
    '(ref 1 = ref 1, ref 1 == ref 1, { x = 1 } < { x = 2 }, { x = 1 } == { x = 1 })': '(true, false, true, false)',
    '(compare [|9|] [|1; 2|], compare [|1; 3|] [|1; 2|], [||] == [||], [|1|] == [|1|])': '(-1, 1, true, false)',
    '(A = A, A == A, A < B, C 1 = C 1, C 1 == C 1, C 1 < C 2, C 1 < A)': '(true, true, true, true, false, true, true)',
  });
});

test('a mutable field is printed as its contents', () => {
  check('type node = { hits : int ref; mutable next : node option }', {
    'let n = { hits = ref 0; next = None } in n.next <- Some n; n': '{ hits = ref 0; next = Some <cycle> }',
  });
});

test('an inline record is one with its constructor', () => {
  check('type t = Full of { mutable load : int }\nlet again (Full r) = Full r', {
    'let v = Full { load = 0 } in (v == again v, v == Full { load = 0 })': '(true, false)',
  });
});

test('a cyclic value is printed, and compared as far as OCaml would end', () => {
  check(CYCLE, {
    'knot 1': 'Node (1, ref (Some <cycle>))',
    'let r = ref 1 in [|r; r|]': '[|ref 1; ref 1|]',
    '(knot 1 = knot 2, let k = knot 1 in compare k k)': '(false, 0)',
    'knot 1 = knot 1': 'the run was stopped at a comparison of cyclic values, which never ends',
    'let row () = let r = ref (ref 0) in Array.make 2000 (r, [r; r]) in row () = row ()': 'true',
  });
});

test('a container is printed as a call that makes it again', () => {
  const printed = [
    'Queue.of_seq (List.to_seq [1; 2])',
    'Some (Stack.of_seq (List.to_seq [1; 2]))',
    'Stack.create ()',
    'Hashtbl.of_seq (List.to_seq [(1, "a"); (2, "b")])',
    'List.fold_left (fun h (k, v) -> Hashtbl.add h k v; h) (Hashtbl.create 1) [(1, "a"); (1, "b")]',
    'Buffer.of_seq (String.to_seq "ab")',
    '[Bytes.of_string "a\\n"]',
  ];
  check('', Object.fromEntries(printed.map((text) => [text, text])));
  check('module Stack = struct type t = S of int list ref end', { 'Stack.S (ref [1])': 'Stack.S (ref [1])' });
});

test('bytes compare like strings, and queues by their length and elements', () => {
  check('let queue xs = Queue.of_seq (List.to_seq xs)', {
    'compare (Bytes.of_string "b") (Bytes.of_string "ab")': '1',
    'let q = queue [1] in Queue.add 2 q; (q = queue [1; 2], compare q (queue [9]))': '(true, 1)',
  });
});

test('a long queue or stack is quick, and a copy of a queue goes its own way', () => {
  const filled = (name) =>
    `let c = ${name}.create () in while ${name}.length c < 100000 do ${name}.push (${name}.length c) c done`;
  check('', {
    [`${filled('Queue')}; ignore (Queue.pop c); (Queue.length c, Queue.pop c)`]: '(99998, 1)',
    [`${filled('Stack')}; ignore (Stack.pop c); (Stack.length c, Stack.pop c)`]: '(99998, 99998)',
    'let p = Queue.create () in Queue.add 1 p; let q = Queue.copy p in Queue.add 2 p; Queue.add 3 q; (p, q)':
      '(Queue.of_seq (List.to_seq [1; 2]), Queue.of_seq (List.to_seq [1; 3]))',
  });
});

test('hashes are those of OCaml 4.13', () => {
  check('type t = A | B of int | C of string * t | D', {
    'Hashtbl.(hash (-5), hash "hello wor", hash 1.5, hash (C ("x", D)), hash [1; 2; 3; 4; 5; 6; 7; 8; 9; 10; 11; 12])':
      '(676793416, 355459912, 819188451, 843856112, 822221246)',
  });
});

test.run();
