(* Each sift goes down a path of a binary tree, whose index doubles. *)
let tick _ = ()

let swap a i j = let t = a.(i) in a.(i) <- a.(j); a.(j) <- t

let sift a start n =
  let root = ref start and going = ref true in
  while !going && 2 * !root + 1 < n do
    tick 1;
    let child = 2 * !root + 1 in
    let child = if child + 1 < n && a.(child) < a.(child + 1) then child + 1 else child in
    if a.(!root) < a.(child) then (swap a !root child; root := child) else going := false
  done

[@@@amor {| val sort : (a : int array) -[2 * Array.length a * (clog2 (Array.length a + 1) + 1)]-> unit |}]
let sort a =
  let n = Array.length a in
  for start = n / 2 - 1 downto 0 do sift a start n done;
  for last = n - 1 downto 1 do swap a 0 last; sift a 0 last done
