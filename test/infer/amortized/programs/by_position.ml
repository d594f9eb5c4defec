let tick _ = ()

let rec walk = function [] -> () | _ :: rest -> tick 1; walk rest

let rec later_rows = function [] -> () | _ :: rest -> List.iter walk rest; later_rows rest

let rec earlier_rows = function [] -> () | row :: rest -> List.iter (fun _ -> walk row) rest; earlier_rows rest

[@@@amor {| val both : (rows : int list list) -[(length rows - 1) * total length rows]-> unit |}]
let both rows = later_rows rows; earlier_rows rows
