let tick _ = ()

let rec walk = function [] -> () | _ :: r -> tick 1; walk r
let negatives xs = List.filter (fun x -> x < 0) xs
let others xs = List.filter (fun x -> x >= 0) xs
[@@@amor {| val all : (xs : int list) -[length xs]-> unit |}]
let all xs = walk (negatives xs); walk (others xs)
