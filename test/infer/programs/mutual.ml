(* Functions and datatypes that are defined through each other. *)
let rec evens = function
  | [] -> []
  | x :: rest -> tick 1; x :: odds rest
and odds = function
  | [] -> []
  | _ :: rest -> evens rest

let rec is_even n = n <= 0 || (tick 1; is_odd (n - 1))
and is_odd n = n > 0 && (tick 1; is_even (n - 1))

type expr = Number of int | Plus of expr * expr | Block of statement * expr
and statement = Skip | Print of expr | Both of statement * statement

let rec evaluate = function
  | Number n -> n
  | Plus (a, b) -> tick 1; evaluate a + evaluate b
  | Block (s, e) -> execute s; evaluate e
and execute = function
  | Skip -> ()
  | Print e -> tick 5; ignore (evaluate e)
  | Both (first, second) -> execute first; execute second
