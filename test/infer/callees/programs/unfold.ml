let tick _ = ()

let rec unfold next seed = match next seed with None -> [] | Some (x, seed') -> tick 1; x :: unfold next seed'

[@@@amor {| val copy : (xs : int list) -[length xs]-> int list |}]
let copy xs = unfold (function [] -> None | x :: rest -> Some (x, rest)) xs
