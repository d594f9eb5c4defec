(* Nested lists: rows, columns and tables. *)
let rec dot xs ys =
  match xs, ys with
  | x :: xrest, y :: yrest -> tick 1; x * y + dot xrest yrest
  | _ -> 0

let multiply rows columns = List.map (fun row -> List.map (fun column -> dot row column) columns) rows

let rec heads_and_tails = function
  | [] -> ([], [])
  | [] :: rest -> heads_and_tails rest
  | (x :: xs) :: rest -> tick 1; let (heads, tails) = heads_and_tails rest in (x :: heads, xs :: tails)

let rec transpose rows =
  match rows with
  | [] -> []
  | [] :: rest -> transpose rest
  | _ -> let (heads, tails) = heads_and_tails rows in heads :: transpose tails

let rec next_row x ys above =
  match ys, above with
  | y :: yrest, diagonal :: arest -> tick 1; (if x = y then diagonal + 1 else diagonal) :: next_row x yrest arest
  | _ -> []

let rec table xs ys =
  match xs with
  | [] -> List.map (fun _ -> 0) ys
  | x :: rest -> next_row x ys (table rest ys)

let rec precedes xs ys =
  match xs, ys with
  | [], _ -> true
  | _, [] -> false
  | x :: xrest, y :: yrest -> tick 1; x < y || (x = y && precedes xrest yrest)

let rec insert_word word = function
  | [] -> [word]
  | first :: rest -> if precedes word first then word :: first :: rest else first :: insert_word word rest

let rec sort_words = function [] -> [] | word :: rest -> insert_word word (sort_words rest)
