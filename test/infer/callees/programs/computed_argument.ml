(* The function that is passed has computed a part of its arguments already. *)
let tick _ = ()

let rec walk = function [] -> () | _ :: r -> tick 1; walk r

let rec repeat f n x = if n <= 0 then x else repeat f (n - 1) (f x)

let step table (a, b) = walk b; (table @ a, b)

[@@@amor {| val run : (n : nat) -> int list -> (ys : int list) -[n * length ys]-> int list * int list |}]
let run n xs ys = repeat (step (List.rev xs)) n ([], ys)

let look table (a, b) = walk table; walk b; (1 :: a, b)

[@@@amor {| val run2 : (n : nat) -> (xs : int list) -> (ys : int list) -[n * length ys + n * length xs]-> int list * int list |}]
let run2 n xs ys = repeat (look (List.rev xs)) n ([], ys)
