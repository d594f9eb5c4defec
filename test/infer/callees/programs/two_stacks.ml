let tick _ = ()

let rec reverse_onto acc = function [] -> acc | x :: rest -> tick 1; reverse_onto (x :: acc) rest

let push (front, back) x = tick 1; (front, x :: back)

let pop = function
  | (_ :: front, back) -> (front, back)
  | ([], back) -> (match reverse_onto [] back with [] -> ([], []) | _ :: front -> (front, []))

[@@@amor {| val serve : (xs : int list) -[2 * length xs]-> int list * int list |}]
let serve xs = List.fold_left (fun q x -> if x > 0 then push q x else pop q) ([], []) xs
