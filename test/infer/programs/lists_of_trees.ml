(* Forests, a work list of trees, and a rose tree that is walked with the List library. *)
type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let rec sum = function
  | Leaf -> 0
  | Node (l, x, r) -> tick 1; sum l + x + sum r

let sums trees = List.map sum trees

let rec depth_first todo =
  match todo with
  | [] -> []
  | Leaf :: rest -> tick 1; depth_first rest
  | Node (l, x, r) :: rest -> tick 1; x :: depth_first (l :: r :: rest)

let rec breadth_first todo =
  match todo with
  | [] -> []
  | Leaf :: rest -> breadth_first rest
  | Node (l, x, r) :: rest -> tick 1; x :: breadth_first (rest @ [l; r])

type 'a rose = Rose of 'a * 'a rose list

let rec count (Rose (_, children)) = tick 1; List.fold_left (fun n child -> n + count child) 1 children

let rec relabel f (Rose (x, children)) = Rose (f x, List.map (relabel f) children)

let doubled t = relabel (fun x -> tick 3; 2 * x) t

let rec widths (Rose (_, children)) = List.iter (fun _ -> tick 1) children; widths_of children
and widths_of = function [] -> () | t :: rest -> widths t; widths_of rest
