(* Loops with accumulators, as local and as top-level functions. *)
let length xs =
  let rec go n = function
    | [] -> n
    | _ :: rest -> tick 1; go (n + 1) rest
  in
  go 0 xs

let rec rev_append xs acc =
  match xs with
  | [] -> acc
  | x :: rest -> tick 1; rev_append rest (x :: acc)

let map f xs =
  let rec go acc = function
    | [] -> rev_append acc []
    | x :: rest -> go (f x :: acc) rest
  in
  go [] xs

let squares xs = map (fun x -> tick 2; x * x) xs

let rec mem x = function
  | [] -> false
  | y :: rest -> tick 1; x = y || mem x rest

let distinct xs =
  let rec go seen = function
    | [] -> seen
    | x :: rest -> go (if mem x seen then seen else x :: seen) rest
  in
  go [] xs

let count_down xs =
  let rec go n = if n > 0 then (tick 1; go (n - 1)) in
  go (length xs)
