let tick _ = ()

type 'a heap = Empty | Heap of 'a * 'a heap list

let merge a b =
  match a, b with
  | Empty, h | h, Empty -> h
  | Heap (x, xs), Heap (y, ys) -> tick 1; if x <= y then Heap (x, b :: xs) else Heap (y, a :: ys)

let rec pairs acc = function a :: b :: rest -> pairs (merge a b :: acc) rest | [ a ] -> a :: acc | [] -> acc
let merge_pairs hs = List.fold_left merge Empty (pairs [] hs)

let pop = function Empty -> None | Heap (x, children) -> Some (x, merge_pairs children)

let rec drain h = match pop h with None -> [] | Some (x, rest) -> x :: drain rest
