(* For a type of your own, amor defines the measures that its bounds need. *)

type tree = Leaf | Node of tree * int * tree

let rec add x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, y, r) -> if x < y then Node (add x l, y, r) else Node (l, y, add x r)

let rec elements t acc =
  match t with
  | Leaf -> acc
  | Node (l, x, r) -> elements l (x :: elements r acc)

let of_list xs = List.fold_left (fun t x -> add x t) Leaf xs
