(* Two ways to reverse a list. One of them is quadratic. *)

let rec append xs ys =
  match xs with
  | [] -> ys
  | x :: rest -> x :: append rest ys

let rec slow = function
  | [] -> []
  | x :: rest -> append (slow rest) [x]

let rec onto acc = function
  | [] -> acc
  | x :: rest -> onto (x :: acc) rest

let fast xs = onto [] xs
