(* Small programs with cells, loops, containers and handlers. *)
let tick _ = ()

[@@@amor {| val reverse : (xs : 'a list) -[length xs]-> (r : 'a list | length r = length xs) |}]
let reverse xs =
  let rest = ref xs and out = ref [] in
  while !rest <> [] do
    tick 1;
    out := List.hd !rest :: !out;
    rest := List.tl !rest
  done;
  !out

[@@@amor {| val palindrome : (s : string) -[String.length s / 2]-> bool |}]
let palindrome s =
  let i = ref 0 and j = ref (String.length s - 1) and same = ref true in
  while !same && !i < !j do tick 1; same := s.[!i] = s.[!j]; incr i; decr j done;
  !same

[@@@amor {| val move : (a : 'a Stack.t) -> (b : 'a Stack.t) -[Stack.length a]-> (u : unit | Stack.length (new b) = Stack.length a + Stack.length b) |}]
let move a b = while not (Stack.is_empty a) do tick 1; Stack.push (Stack.pop a) b done

[@@@amor {| val there_and_back : (xs : int list) -[2 * length xs]-> unit |}]
let there_and_back xs =
  let a = Stack.create () and b = Stack.create () in
  List.iter (fun x -> Stack.push x a) xs;
  move a b;
  move b a

let log = ref []
let note x = log := x :: !log
[@@@amor {| val replay : unit -[length !log]-> (u : unit | length !(new log) = 0) |}]
let replay () = List.iter (fun _ -> tick 1) !log; log := []
[@@@amor {| val twice : int -[length !log + 2]-> unit |}]
let twice x = note (x + 1); note x; replay (); replay ()

[@@@amor {| val hoare : (a : int array) -> int -[Array.length a + 1]-> int |}]
let hoare a pivot = let i = ref 0 in while tick 1; a.(!i) < pivot do incr i done; !i

[@@@amor {| val protect : (xs : int list) -[2 * length xs]-> unit |}]
let protect xs = Fun.protect ~finally:(fun () -> List.iter (fun _ -> tick 1) xs) (fun () -> List.iter (fun x -> tick 1; if x < 0 then failwith "x") xs)

type button = { mutable on_click : unit -> unit; mutable clicks : int }
[@@@amor {| val click : (n : nat) -[3 * n]-> unit |}]
let click n =
  let b = { on_click = (fun () -> ()); clicks = 0 } in
  for i = 1 to n do b.on_click (); if i = 2 then b.on_click <- (fun () -> tick 3) done

[@@@amor {| val tasks : (xs : int list) -[2 * length xs]-> unit |}]
let tasks xs =
  let q = Queue.create () in
  List.iter (fun _ -> Queue.add (fun () -> tick 2) q) xs;
  while not (Queue.is_empty q) do (Queue.pop q) () done

[@@@amor {| val stated : (n : nat) -[n]-> int |}]
let stated n =
  let k = ref 0 in
  for i = 1 to n do incr k done [@amor {| invariant: !k = i - 1; potential: 0 |}];
  while !k > 0 do tick 1; decr k done [@amor {| invariant: !k >= 0; potential: !k |}];
  !k

[@@@amor {| val memo : (n : nat) -[n + 1]-> int |}]
let memo n =
  let table = Array.make (n + 2) 0 in
  table.(1) <- 1;
  for i = 2 to n do tick 1; table.(i) <- table.(i - 1) + table.(i - 2) done;
  table.(n)

[@@@amor {| val local_exn : (xs : int list) -[length xs]-> int |}]
let local_exn xs =
  let exception Stop of int in
  let seen = ref 0 in
  try List.iter (fun x -> incr seen; if x < 0 then raise (Stop x)) xs; 0
  with Stop _ -> for _ = 1 to !seen do tick 1 done; 1

[@@@amor {| val counter : (xs : int list) -[length xs]-> int list |}]
let counter xs = let make () = let c = ref 0 in fun () -> incr c; !c in let next = make () in List.map (fun _ -> tick 1; next ()) xs

[@@@amor {| val multiply : (a : int array array) -> (b : int array array) -> (p : nat) -[Array.length a * Array.length b * p]-> int array array |}]
let multiply a b p =
  let c = Array.make_matrix (Array.length a) p 0 in
  for i = 0 to Array.length a - 1 do for j = 0 to p - 1 do
    let s = ref 0 in
    for k = 0 to Array.length b - 1 do tick 1; s := !s + a.(i).(k) * b.(k).(j) done; c.(i).(j) <- !s done done; c
