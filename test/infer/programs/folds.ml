(* Library folds whose accumulator grows, and lists that pass through polymorphic functions. *)
let rec insert x = function
  | [] -> [x]
  | y :: rest -> tick 1; if x <= y then x :: y :: rest else y :: insert x rest

let sort xs = List.fold_left (fun sorted x -> insert x sorted) [] xs

let sort_right xs = List.fold_right insert xs []

let reverse xs = List.fold_left (fun acc x -> x :: acc) [] xs

let rec walk = function [] -> () | _ :: rest -> tick 1; walk rest

let walk_reversed xs = walk (reverse xs)

let sort_reversed xs = sort (reverse xs)

let walk_rows rows = List.iter walk (List.rev (List.filter (fun row -> row <> []) rows))

let sort_rows rows = List.map sort rows

let walk_doubled xs = walk (List.concat_map (fun x -> [x; x]) xs)

let compose f g x = f (g x)

let sort_twice xs = compose sort sort xs

let twice f x = f (f x)

let add_two x xs = twice (insert x) xs

let sort_inline xs =
  let add sorted x =
    let rec place = function
      | [] -> [x]
      | y :: rest -> tick 1; if x <= y then x :: y :: rest else y :: place rest
    in
    place sorted
  in
  List.fold_left add [] xs

let flatten_left rows = List.fold_left (fun all row -> walk all; all @ row) [] rows

let sort_all rows = sort (List.concat (List.rev rows))

let uncurry f (a, b) = f a b

let walk_product pair = uncurry (fun xs ys -> List.iter (fun _ -> walk ys) xs) pair
