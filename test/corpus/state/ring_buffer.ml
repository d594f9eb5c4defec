(* A pop raises when the ring is empty, and that ends the loop. *)
let tick _ = ()

type ring = { cells : int array; mutable first : int; mutable count : int }

exception Empty

let create size = { cells = Array.make size 0; first = 0; count = 0 }

let push r x =
  tick 1;
  r.cells.((r.first + r.count) mod Array.length r.cells) <- x;
  if r.count < Array.length r.cells then r.count <- r.count + 1
  else r.first <- (r.first + 1) mod Array.length r.cells

let pop r =
  if r.count <= 0 then raise Empty;
  let x = r.cells.(r.first) in
  r.first <- (r.first + 1) mod Array.length r.cells;
  r.count <- r.count - 1;
  x

[@@@amor {| val latest : (size : nat) -> (xs : int list) -[2 * length xs]-> (r : int list | length r <= length xs) |}]
let latest size xs =
  let r = create size in
  List.iter (push r) xs;
  let kept = ref [] in
  (try while true do kept := pop r :: !kept; tick 1 done with Empty -> ());
  !kept
