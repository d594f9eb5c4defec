let tick _ = ()

type tree = Leaf | Node of tree * int * tree

let link = function
  | Node (lx, x, Node (ly, y, ry)) ->
    tick 1; if x < y then Node (Node (ly, y, lx), x, ry) else Node (Node (lx, x, ly), y, ry)
  | h -> h

let insert x h = link (Node (Leaf, x, h))

let rec pass1 = function
  | Node (lx, x, Node (ly, y, ry)) -> link (Node (lx, x, Node (ly, y, pass1 ry)))
  | h -> h

let rec pass2 = function Leaf -> Leaf | Node (l, x, r) -> link (Node (l, x, pass2 r))

let rec drain = function Leaf -> [] | Node (l, x, _) -> x :: drain (pass2 (pass1 l))
let rec build = function [] -> Leaf | x :: rest -> insert x (build rest)
let sort xs = drain (build xs)
