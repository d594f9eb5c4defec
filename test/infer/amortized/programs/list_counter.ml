let tick _ = ()

let rec increment = function
  | [] -> tick 1; [true]
  | false :: rest -> tick 1; true :: rest
  | true :: rest -> tick 1; false :: increment rest

let rec repeat f n x = if n <= 0 then x else repeat f (n - 1) (f x)

[@@@amor {| val count_to : (n : nat) -[2 * n]-> bool list |}]
let count_to n = repeat increment n []
