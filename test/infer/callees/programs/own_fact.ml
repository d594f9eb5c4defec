let tick _ = ()

let rec insert x = function
  | [] -> [x]
  | y :: rest -> tick 1; if x <= y then x :: y :: rest else y :: insert x rest

[@@@amor {| val sort : (xs : int list) -[length xs * (length xs - 1) / 2]-> int list |}]
let rec sort = function [] -> [] | x :: rest -> insert x (sort rest)
