(* Continuations, closures in data, and functions that spend before their last argument. *)
type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let rec sum_then t k =
  match t with
  | Leaf -> k 0
  | Node (l, x, r) -> sum_then l (fun a -> sum_then r (fun b -> tick 1; k (a + x + b)))

let sum t = sum_then t (fun n -> n)

let append xs ys =
  let rec go todo k =
    match todo with
    | [] -> k ys
    | x :: rest -> go rest (fun tail -> tick 1; k (x :: tail))
  in
  go xs (fun result -> result)

let rec apply_all steps x = match steps with [] -> x | step :: rest -> apply_all rest (step x)

let rec adders = function [] -> [] | n :: rest -> (fun x -> tick 2; x + n) :: adders rest

let add_all ns = apply_all (adders ns) 0

let staged_sum xs = List.fold_left (fun total -> tick 1; fun x -> tick 2; total + x) 0 xs

let increment_all = List.map (fun x -> tick 1; x + 1)
