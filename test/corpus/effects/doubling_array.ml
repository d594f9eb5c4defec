(* The bound is amortized and needs the invariant that the array is at least half full. *)
let tick _ = ()

type vector = { mutable items : int array; mutable used : int }

[@@@amor {|
measure full (v : vector) = 1 <= v.used && v.used <= Array.length v.items && Array.length v.items <= 2 * v.used
measure saved (v : vector) = 2 * v.used - Array.length v.items
val append : (v : vector | full v) -> int -[3 + saved v => saved (new v)]-> (u : unit | full (new v))
|}]
let append v x =
  if v.used = Array.length v.items then begin
    let larger = Array.make (2 * v.used) 0 in
    for i = 0 to v.used - 1 do tick 1; larger.(i) <- v.items.(i) done;
    v.items <- larger
  end;
  tick 1;
  v.items.(v.used) <- x;
  v.used <- v.used + 1

[@@@amor {| val load : (xs : int list) -[3 * length xs + 1]-> int |}]
let load xs =
  let v = { items = [| 0 |]; used = 1 } in
  List.iter (append v) xs;
  v.used
