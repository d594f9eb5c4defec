(* A leftist heap, tree sort, and a merge sort that splits by counting. *)
type heap = Empty | Heap of int * int * heap * heap

let rank = function Empty -> 0 | Heap (r, _, _, _) -> r

let make x a b = if rank a >= rank b then Heap (rank b + 1, x, a, b) else Heap (rank a + 1, x, b, a)

let rec meld a b =
  match a, b with
  | Empty, h | h, Empty -> h
  | Heap (_, x, al, ar), Heap (_, y, bl, br) ->
    tick 1;
    if x <= y then make x al (meld ar b) else make y bl (meld a br)

let rec of_list = function [] -> Empty | x :: rest -> meld (Heap (1, x, Empty, Empty)) (of_list rest)

let rec to_list = function Empty -> [] | Heap (_, x, l, r) -> x :: to_list (meld l r)

let heap_sort xs = to_list (of_list xs)

let rec merge before xs ys =
  match xs, ys with
  | [], rest | rest, [] -> rest
  | x :: xrest, y :: yrest -> if before x y then x :: merge before xrest ys else y :: merge before xs yrest

let rec split_at n xs =
  match xs with
  | x :: rest when n > 0 -> let (a, b) = split_at (n - 1) rest in (x :: a, b)
  | _ -> ([], xs)

let rec merge_sort before xs =
  let n = List.length xs in
  if n < 2 then xs
  else
    let (a, b) = split_at (n / 2) xs in
    merge before (merge_sort before a) (merge_sort before b)

let sort xs = merge_sort (fun x y -> tick 1; x <= y) xs
