let tick _ = ()

type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let rec splay a t =
  tick 1;
  match t with
  | Leaf -> Leaf
  | Node (cl, c, cr) ->
    if a = c then t
    else if a < c then
      (match cl with
       | Leaf -> t
       | Node (bl, b, br) ->
         if a = b then Node (bl, b, Node (br, c, cr))
         else if a < b then
           (match splay a bl with
            | Leaf -> Node (Leaf, b, Node (br, c, cr))
            | Node (al, x, ar) -> Node (al, x, Node (ar, b, Node (br, c, cr))))
         else
           (match splay a br with
            | Leaf -> Node (bl, b, Node (Leaf, c, cr))
            | Node (al, x, ar) -> Node (Node (bl, b, al), x, Node (ar, c, cr))))
    else
      (match cr with
       | Leaf -> t
       | Node (bl, b, br) ->
         if a = b then Node (Node (cl, c, bl), b, br)
         else if a < b then
           (match splay a bl with
            | Leaf -> Node (Node (cl, c, Leaf), b, br)
            | Node (al, x, ar) -> Node (Node (cl, c, al), x, Node (ar, b, br)))
         else
           (match splay a br with
            | Leaf -> Node (Node (cl, c, bl), b, Leaf)
            | Node (al, x, ar) -> Node (Node (Node (cl, c, bl), b, al), x, ar)))

let insert a t =
  match splay a t with
  | Leaf -> Node (Leaf, a, Leaf)
  | Node (l, x, r) ->
    if a = x then Node (l, x, r)
    else if a < x then Node (l, a, Node (Leaf, x, r))
    else Node (Node (l, x, Leaf), a, r)

let of_list xs = List.fold_left (fun t x -> insert x t) Leaf xs
