(* Lists and naturals that the program defines for itself. *)
type peano = Zero | Succ of peano
type 'a sequence = Empty | Link of 'a * 'a sequence

let rec add a b = match a with Zero -> b | Succ p -> tick 1; Succ (add p b)

let rec multiply a b = match a with Zero -> Zero | Succ p -> add b (multiply p b)

let square a = multiply a a

let cube a = multiply (square a) a

let rec join xs ys = match xs with Empty -> ys | Link (x, rest) -> tick 1; Link (x, join rest ys)

let rec flatten = function Empty -> Empty | Link (xs, rest) -> join xs (flatten rest)

let rec copies n x = match n with Zero -> Empty | Succ p -> Link (x, copies p x)

let rec sum = function Empty -> Zero | Link (n, rest) -> add n (sum rest)

let repeated n xs = flatten (copies n xs)
