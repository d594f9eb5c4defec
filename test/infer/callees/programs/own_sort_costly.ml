let tick _ = ()

let rec size = function [] -> 0 | _ :: rest -> tick 1; 1 + size rest

let rec insert le x = function
  | [] -> [x]
  | y :: rest -> if le x y then x :: y :: rest else y :: insert le x rest

let sort le xs = List.fold_right (insert le) xs []

[@@@amor {| val by_size : (rows : int list list) -[length rows * total length rows]-> int list list |}]
let by_size rows = sort (fun a b -> size a <= size b) rows
