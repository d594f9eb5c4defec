let tick _ = ()

type state = { seen : int list; limits : int list; found : int }

let rec walk = function [] -> () | _ :: rest -> tick 1; walk rest

let step s x = walk s.limits; { s with seen = x :: s.seen; found = s.found + 1 }

[@@@amor {| val scan : (xs : int list) -> (limits : int list) -[length xs * length limits + length xs]-> unit |}]
let scan xs limits = walk (List.fold_left step { seen = []; limits; found = 0 } xs).seen
