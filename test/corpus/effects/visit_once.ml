(* The cost rests on what an array holds: each vertex is expanded once. *)
let tick _ = ()

[@@@amor {| val reach : (edges : int list array) -[Array.length edges]-> unit |}]
let reach edges =
  let n = Array.length edges in
  let seen = Array.make n false in
  let rec visit v =
    if 0 <= v && v < n && not seen.(v) then begin
      tick 1;
      seen.(v) <- true;
      List.iter visit edges.(v)
    end
  in
  for v = 0 to n - 1 do visit v done
