let tick _ = ()

let step acc x = (x + 1) :: acc

let image xs = List.fold_left step [] xs

let twice xs = let again acc x = x :: x :: acc in List.fold_left again [] (image xs)

[@@@amor {| val after : (xs : int list) -[2 * length xs]-> unit |}]
let after xs = List.iter (fun _ -> tick 1) (twice xs)
