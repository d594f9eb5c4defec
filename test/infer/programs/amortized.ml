(* Work that earlier work pays for: runs, tokens and a queue in a record. *)
let rec span x = function
  | [] -> ([], [])
  | y :: rest -> if x = y then (tick 1; let (same, others) = span x rest in (y :: same, others)) else ([], y :: rest)

let rec runs = function
  | [] -> []
  | x :: rest -> let (same, others) = span x rest in (x :: same) :: runs others

let rec skip_blanks = function
  | [] -> []
  | c :: rest -> tick 1; if c = 0 then skip_blanks rest else c :: rest

let rec tokens input =
  match skip_blanks input with
  | [] -> []
  | c :: rest -> c :: tokens rest

type 'a queue = { front : 'a list; back : 'a list }

let rec reverse_onto acc = function [] -> acc | x :: rest -> tick 1; reverse_onto (x :: acc) rest

let add x q = { q with back = x :: q.back }

let take q =
  match q.front with
  | x :: front -> Some (x, { q with front })
  | [] ->
    match reverse_onto [] q.back with
    | [] -> None
    | x :: front -> Some (x, { front; back = [] })

let rec drain q = match take q with None -> [] | Some (x, rest) -> x :: drain rest

let through xs = drain (List.fold_left (fun q x -> add x q) { front = []; back = [] } xs)
