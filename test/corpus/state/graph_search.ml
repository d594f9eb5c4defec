(* Each vertex enters the queue once. *)
let tick _ = ()

[@@@amor {| val reached : (edges : int list array) -> int -[Array.length edges + 1]-> int |}]
let reached edges start =
  let seen = Array.make (Array.length edges) false and q = Queue.create () and count = ref 0 in
  Queue.add start q;
  let rec go () =
    match Queue.take_opt q with
    | None -> ()
    | Some v ->
      tick 1;
      incr count;
      List.iter (fun w -> if not seen.(w) then (seen.(w) <- true; Queue.add w q)) edges.(v);
      go ()
  in
  go ();
  !count
