let tick _ = ()

let rec pairs = function [] -> () | _ :: rest -> List.iter (fun _ -> tick 1) rest; pairs rest

let rec runs current = function
  | [] -> [current]
  | x :: rest -> if x = 0 then current :: runs [] rest else runs (x :: current) rest

[@@@amor {| val check : (xs : int list) -[length xs * (length xs - 1) / 2]-> unit |}]
let check xs = List.iter pairs (runs [] xs)
