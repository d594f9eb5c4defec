let tick _ = ()
let rec append xs ys = match xs with [] -> ys | x :: r -> tick 1; x :: append r ys
let rec row m = if m = 0 then [] else m :: row (m - 1)
let rec rows n m = if n = 0 then [] else row m :: rows (n - 1) m
[@@@amor {| val flat : (n : nat) -> (m : nat) -[m * n * (n - 1) / 2]-> int list |}]
let flat n m = List.fold_left append [] (rows n m)
