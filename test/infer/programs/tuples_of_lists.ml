(* Lists that travel in pairs and triples. *)
let rec unzip = function
  | [] -> ([], [])
  | (a, b) :: rest -> tick 1; let (xs, ys) = unzip rest in (a :: xs, b :: ys)

let rec zip (xs, ys) =
  match xs, ys with
  | x :: xrest, y :: yrest -> tick 1; (x, y) :: zip (xrest, yrest)
  | _ -> []

let swap_all pairs = let (xs, ys) = unzip pairs in zip (ys, xs)

let rec three_ways pivot = function
  | [] -> ([], [], [])
  | x :: rest ->
    tick 1;
    let (below, same, above) = three_ways pivot rest in
    if x < pivot then (x :: below, same, above)
    else if x = pivot then (below, x :: same, above)
    else (below, same, x :: above)

let rec sort = function
  | [] -> []
  | pivot :: rest ->
    let (below, same, above) = three_ways pivot rest in
    sort below @ (pivot :: same) @ sort above

let rec walk = function [] -> () | _ :: rest -> tick 1; walk rest

let walk_all (xs, ys, zs) = walk xs; walk ys; walk zs; walk xs
