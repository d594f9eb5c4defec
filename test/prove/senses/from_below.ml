(* Lower and exact claims about closures, loops, cells, handlers and the library. *)
let tick _ = ()

[@@@amor {| val exact map : forall (c : cost). ('a -[c]-> 'b) -> (xs : 'a list) -[c * length xs]-> (r : 'b list | length r = length xs) |}]
let rec map f = function [] -> [] | x :: r -> let y = f x in y :: map f r

[@@@amor {| val exact twice : (xs : int list) -[5 * length xs]-> int list |}]
let twice xs = map (fun x -> tick 2; x) (List.map (fun x -> tick 3; x + 1) xs)

[@@@amor {| val exact pairs : (xs : int list) -> (ys : int list) -[length xs * length ys]-> unit |}]
let pairs xs ys = List.iter (fun _ -> List.iter (fun _ -> tick 1) ys) xs

[@@@amor {| val exact eq : (a : int array) -> (b : int array | Array.length b = Array.length a) -[Array.length a]-> bool |}]
let eq a b = let d = ref 0 in for i = 0 to Array.length a - 1 do tick 1; d := !d lor (a.(i) lxor b.(i)) done; !d = 0

[@@@amor {| val exact seq : (a : string) -> string -[String.length a]-> bool |}]
let seq a b = let ok = ref true in String.iteri (fun i c -> tick 1; if c <> b.[i] then ok := false) a; !ok

[@@@amor {| val exact ladder : (bits : bool list) -> int -[2 * length bits]-> int |}]
let ladder bits x = List.fold_left (fun acc b -> let s = (tick 1; acc * acc) in let r = if b then (tick 1; s * x) else (tick 1; s) in r) 1 bits

[@@@amor {| val lower sqm : (bits : bool list) -> int -[length bits]-> int |}]

[@@@amor {| val sqm : (bits : bool list) -> int -[2 * length bits]-> int |}]
let sqm bits x = List.fold_left (fun acc b -> let s = (tick 1; acc * acc) in let r = if b then (tick 1; s * x) else s in r) 1 bits

[@@@amor {| val exact tri : (n : nat) -[n * (n + 1) / 2]-> unit |}]
let tri n = for i = 1 to n do for j = 1 to i do tick 1 done done

[@@@amor {| val exact down : (n : nat) -[n]-> unit |}]
let down n = let i = ref n in while !i > 0 do tick 1; decr i done

[@@@amor {| val lower search : (a : int array | Array.length a >= 1) -> int -[1]-> bool |}]
let search a x = let i = ref 0 in let f = ref false in while not !f && !i < Array.length a do tick 1; if a.(!i) = x then f := true; incr i done; !f

[@@@amor {| val exact safe : int -> int -[3]-> int |}]
let safe a b = tick 1; try let q = a / b in tick 2; q with Division_by_zero -> tick 2; 0

[@@@amor {| val lower handled : (xs : int list) -[length xs + 1]-> unit |}]
let handled xs = List.iter (fun _ -> tick 1) xs; try List.iter (fun x -> tick 1; if x = 1 then raise Exit) xs; tick 1 with Exit -> tick 1
type tree = Leaf | Node of tree * int * tree
[@@@amor {| measure size (t : tree) = match t with Leaf -> 0 | Node (l, _, r) -> size l + 1 + size r
val exact sum : (t : tree) -[size t]-> int |}]
let rec sum = function Leaf -> 0 | Node (l, x, r) -> tick 1; sum l + x + sum r
let rec mini m = function [] -> (m, []) | x :: r -> tick 1; let (a, b) = if x < m then (x, m) else (m, x) in let (m2, rest) = mini a r in (m2, b :: rest)

[@@@amor {| val exact selsort : (xs : int list) -[length xs * (length xs - 1) / 2]-> int list |}]
let rec selsort = function [] -> [] | x :: r -> let (m, rest) = mini x r in m :: selsort rest

[@@@amor {| val lower fib : (n : nat) -[n]-> int |}]
let rec fib n = tick 1; if n < 2 then n else fib (n - 1) + fib (n - 2)

[@@@amor {| val lower sorted : (xs : int list) -[length xs]-> unit |}]
let sorted xs = List.iter (fun _ -> tick 1) (List.sort (fun a b -> tick 1; compare a b) xs)

[@@@amor {| val exact adder : int -[1]-> int -[2]-> int |}]
let adder x = tick 1; fun y -> tick 2; x + y

[@@@amor {| val exact useadder : (xs : int list) -[1 + 2 * length xs]-> int list |}]
let useadder xs = List.map (adder 3) xs

[@@@amor {| val exact drain : (q : int Queue.t) -[Queue.length q]-> unit |}]
let drain q = while not (Queue.is_empty q) do tick 1; ignore (Queue.pop q) done

[@@@amor {| val exact dec : (r : int ref | !r >= 0) -[!r]-> unit
val lower dec : (r : int ref) -[!r - 1]-> unit
val dec : (r : int ref) -[max 0 !r]-> unit |}]
let dec r = while !r > 0 do tick 1; decr r done

[@@@amor {| val exact init : (n : nat) -[2 * n]-> int array |}]
let init n = Array.init n (fun i -> tick 2; i)

[@@@amor {| val exact filt : (xs : int list) -[length xs]-> int list |}]
let filt xs = List.filter (fun x -> tick 1; x > 0) xs

[@@@amor {| val lower merge : (xs : int list) -> (ys : int list) -[min (length xs) (length ys)]-> int list |}]
let rec merge xs ys = match xs, ys with [], l | l, [] -> l | x :: a, y :: b -> tick 1; if x < y then x :: merge a ys else y :: merge xs b

[@@@amor {| val lower dedup : (xs : int list) -[length xs - 1]-> int list |}]
let rec dedup = function [] -> [] | x :: r -> if List.exists (fun y -> tick 1; x = y) r then dedup r else x :: dedup r

[@@@amor {| val exact borrow : int list -[0]-> unit |}]
let rec borrow = function [] -> () | _ :: r -> tick 2; borrow r; tick (-2)
