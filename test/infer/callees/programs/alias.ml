let tick _ = ()

let rec walk = function [] -> 0 | _ :: rest -> tick 1; 1 + walk rest

let order = List.stable_sort

let by_length = order (fun a b -> compare (walk a) (walk b))

[@@@amor {| val ranked : (rows : int list list) -[2 * length rows * total length rows]-> int list list |}]
let ranked rows = by_length rows
