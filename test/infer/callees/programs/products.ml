let tick _ = ()

let pairs a b = List.iter (fun _ -> List.iter (fun _ -> tick 1) b) a

let swap_all ps = List.map (fun (a, b) -> (b, a)) ps

[@@@amor {| val work : (ps : (int list * int list) list) -[total (fun (a, b) -> length a * length b) ps]-> unit |}]
let work ps = List.iter (fun (a, b) -> pairs a b) (List.rev (swap_all ps))
