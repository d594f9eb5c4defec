let tick _ = ()

type tree = Leaf | Node of tree * int list * tree

let rec fold f acc = function Leaf -> acc | Node (l, x, r) -> fold f (f (fold f acc l) x) r

let rec append a b = match a with [] -> b | x :: rest -> tick 1; x :: append rest b

let sum = List.fold_left (fun n _ -> tick 1; n + 1) 0

[@@@amor {|
measure items (t : tree) = match t with Leaf -> 0 | Node (l, x, r) -> items l + length x + items r
val weigh : (t : tree) -[2 * items t]-> int
|}]
let weigh t = sum (fold (fun acc x -> append x acc) [] t)
