(* Recursive calls whose results are walked again. *)
let rec remove x = function
  | [] -> []
  | y :: rest -> tick 1; if x = y then remove x rest else y :: remove x rest

let rec nub = function
  | [] -> []
  | x :: rest -> x :: remove x (nub rest)

let rec smallest_first = function
  | [] -> []
  | x :: rest ->
    match smallest_first rest with
    | [] -> [x]
    | y :: others -> tick 1; if x <= y then x :: y :: others else y :: x :: others

let rec selection_sort xs =
  match smallest_first xs with
  | [] -> []
  | least :: rest -> least :: selection_sort rest

let rec prefixes = function
  | [] -> [[]]
  | x :: rest -> [] :: List.map (fun prefix -> tick 1; x :: prefix) (prefixes rest)

let rec suffixes xs = match xs with [] -> [] | _ :: rest -> xs :: suffixes rest

let rec walk = function [] -> () | _ :: rest -> tick 1; walk rest

let walk_suffixes xs = List.iter walk (suffixes xs)

let rec subsets = function
  | [] -> [[]]
  | x :: rest -> let others = subsets rest in others @ List.map (fun s -> tick 1; x :: s) others
