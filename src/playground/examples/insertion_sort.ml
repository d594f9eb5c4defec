(* Plain OCaml. amor finds a bound for each function, and proves it.
   In a type, -[c]-> is a call that costs at most c.
   Edit the code, or choose another metric. *)

let rec insert x = function
  | [] -> [x]
  | y :: ys -> if x <= y then x :: y :: ys else y :: insert x ys

let rec sort = function
  | [] -> []
  | x :: xs -> insert x (sort xs)

let smallest xs =
  match sort xs with
  | [] -> None
  | x :: _ -> Some x
