exception Empty

type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

type counter = { name : string; mutable count : int }

let rec insert less x = function
  | [] -> [ x ]
  | y :: rest as all -> Raml.tick 1.0; if less y x then y :: insert less x rest else x :: all

let sort xs = List.fold_left (fun sorted x -> insert (fun a b -> a < b && not (a = 0)) x sorted) [] xs

let rec split = function
  | x :: y :: rest -> let (left, right) = split rest in tick 1; (x :: left, y :: right)
  | short -> (short, [])

let rec find key = function
  | Leaf -> None
  | Node (_, (k, v), _) when k = key -> Some v
  | Node (l, (k, _), r) -> tick 1; find key (if key < k then l else r)

module Rows = struct
  let first = function [] -> raise Empty | row :: _ -> row
  let sorted rows = List.map sort rows @ [ (try first rows with Empty -> []) ]
end

let bump c n = for i = 1 to n do tick 1; c.count <- c.count + i mod 2 done

let rec forever (x : bool) = tick 1; forever (x || false)

let _ = Rows.sorted [ [ 2; 1 ]; [ -3 ] ]
