// Small programs with cells, loops and handlers, whose bounds are tight, so that a run shows any slip.

export const EFFECT_SOURCES = [
  `exception Found of int
val position : int -> (a : int array) -[Array.length a + 2]-> int
let position key a =
  try
    for i = 0 to Array.length a - 1 do tick 1; if a.(i) = key then raise (Found i) done;
    tick 2; -1
  with Found i -> tick 2; i`,

  `val ratio : int -> int -[4]-> int
let ratio a b =
  match tick 1; a / b with
  | n -> tick 1; n
  | exception Division_by_zero -> tick 3; 0`,

  `val element : int array -> int -[5]-> int
let element a i =
  try (try tick 1; a.(i) with Invalid_argument _ -> tick 2; a.(0)) with Invalid_argument _ -> tick 2; 0`,

  `val dispatch : bool -[6]-> unit
let dispatch dear =
  let action = ref (fun () -> tick 1) in
  if dear then action := (fun () -> tick 3);
  !action (); !action ()`,

  `type tree = Leaf | Node of tree * int * tree
measure nodes (t : tree) = match t with Leaf -> 0 | Node (l, _, r) -> 1 + nodes l + nodes r
val depth_of : int -> (t : tree) -[nodes t]-> int
let rec depth_of key t =
  match t with
  | Leaf -> raise Not_found
  | Node (l, x, r) -> tick 1; if x = key then 0 else 1 + (try depth_of key l with Not_found -> depth_of key r)`,

  `type grid = { cells : int array; mutable writes : int }
val fill : (n : int | n >= 0) -[2 * n]-> grid
let fill n =
  let g = { cells = Array.make n 0; writes = 0 } in
  for i = Array.length g.cells - 1 downto 0 do tick 2; g.cells.(i) <- i; g.writes <- g.writes + 1 done;
  g`,
];
