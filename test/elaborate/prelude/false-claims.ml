(* Each claim is false of OCaml's library, though it would be true of a careless model. *)
let tick _ = ()

let two () =
  let q = Queue.create () in
  Queue.add 3 q;
  Queue.add 3 q;
  q

[@@@amor {| val queue_grows : unit -[2]-> unit |}]
let queue_grows () = let q = two () in Queue.iter (fun n -> tick 1; if n > 0 then Queue.add (n - 1) q) q

[@@@amor {| val queue_keeps_its_length : unit -[2]-> unit |}]
let queue_keeps_its_length () =
  let q = two () in
  Queue.fold (fun () n -> tick 1; if n > 0 then (Queue.add (n - 1) q; ignore (Queue.pop q))) () q

[@@@amor {| val queue_grows_after_transfer : unit -[2]-> unit |}]
let queue_grows_after_transfer () =
  let q = two () and other = Queue.create () in
  Queue.iter (fun n -> tick 1; Queue.transfer q other; if n > 0 then Queue.add 0 other) q

[@@@amor {| val queue_sequence_is_live : unit -[2]-> unit |}]
let queue_sequence_is_live () =
  let q = two () in
  let later = Queue.to_seq q in
  Queue.add 0 q;
  Seq.iter (fun _ -> tick 1) later

[@@@amor {| val queue_met_a_dear_function : unit -[0]-> unit |}]
let queue_met_a_dear_function () =
  let q = Queue.create () and is_first = ref true in
  Queue.add ignore q;
  Queue.add ignore q;
  Queue.iter (fun f -> f (); if !is_first then (is_first := false; Queue.add (fun () -> tick 1) q; Queue.clear q)) q

let table () =
  let h = Hashtbl.create 16 in
  Hashtbl.add h 1 0;
  Hashtbl.add h 2 0;
  h

[@@@amor {| val table_grows : unit -[2]-> unit |}]
let table_grows () =
  let h = table () in
  Hashtbl.iter (fun key _ -> tick 1; if key < 3 then for other = 3 to 12 do Hashtbl.replace h other 0 done) h

[@@@amor {| val table_shrinks : unit -[0]-> unit |}]
let table_shrinks () =
  let h = table () and left = ref 2 in
  Hashtbl.iter (fun _ _ -> decr left; Hashtbl.remove h 1; Hashtbl.remove h 2) h;
  for _ = 1 to !left do tick 1 done

[@@@amor {| val table_order : unit -[0]-> unit |}]
let table_order () =
  let h = Hashtbl.create 16 and last = ref 0 in
  Hashtbl.add h 0 0;
  Hashtbl.add h 1 0;
  Hashtbl.iter (fun key _ -> last := key) h;
  for _ = 1 to !last do tick 1 done

[@@@amor {| val table_hides : unit -[1]-> unit |}]
let table_hides () =
  let h = Hashtbl.create 16 in
  Hashtbl.add h 0 0;
  Hashtbl.add h 0 0;
  Hashtbl.iter (fun _ _ -> tick 1) h

[@@@amor {| val table_unlinks_late : unit -[1]-> unit |}]
let table_unlinks_late () =
  let h = Hashtbl.create 16 and seen = ref 0 in
  Hashtbl.add h 0 0;
  Hashtbl.add h 0 0;
  (try Hashtbl.filter_map_inplace (fun _ _ -> incr seen; if !seen = 2 then raise Exit else None) h with Exit -> ());
  Hashtbl.iter (fun _ _ -> tick 1) h

module Scattered = Hashtbl.Make (struct
  type t = int
  let equal _ _ = true
  let hash n = n
end)

[@@@amor {| val equal_keys_in_two_buckets : unit -[1]-> unit |}]
let equal_keys_in_two_buckets () =
  let h = Scattered.create 16 in
  Scattered.replace h 0 ();
  Scattered.replace h 1 ();
  for _ = 1 to Scattered.length h do tick 1 done

module Counted = Hashtbl.Make (struct
  type t = int
  let equal (a : int) b = a = b
  let hash n = tick 1; n
end)

[@@@amor {| val table_hashes_again : unit -[40]-> unit |}]
let table_hashes_again () = let h = Counted.create 1 in for n = 1 to 40 do Counted.add h n () done

[@@@amor {| val array_is_live : unit -[0]-> unit |}]
let array_is_live () =
  let a = [|0; 0|] in
  Array.iter (fun n -> a.(1) <- 1; for _ = 1 to n do tick 1 done) a

[@@@amor {| val blit_writes : unit -[0]-> unit |}]
let blit_writes () =
  let a = [|0|] in
  Array.blit [|1|] 0 a 0 1;
  for _ = 1 to a.(0) do tick 1 done

[@@@amor {| val fill_unmarks : unit -[1]-> unit |}]
let fill_unmarks () =
  let seen = Array.make 1 false in
  let rec visit n = if n > 0 && not seen.(0) then (tick 1; seen.(0) <- true; Array.fill seen 0 1 false; visit (n - 1)) in
  visit 3

[@@@amor {| val copy_shares_the_cells : unit -[0]-> unit |}]
let copy_shares_the_cells () =
  let r = ref 0 in
  (Array.copy [|r|]).(0) := 1;
  for _ = 1 to !r do tick 1 done

[@@@amor {| val queue_gives_the_cell_back : unit -[0]-> unit |}]
let queue_gives_the_cell_back () =
  let r = ref 0 and q = Queue.create () in
  Queue.add r q;
  Queue.pop (Queue.copy q) := 1;
  for _ = 1 to !r do tick 1 done

[@@@amor {| val table_gives_the_cell_back : unit -[0]-> unit |}]
let table_gives_the_cell_back () =
  let r = ref 0 and h = Hashtbl.create 1 in
  Hashtbl.replace h 0 r;
  Hashtbl.find h 0 := 1;
  for _ = 1 to !r do tick 1 done

[@@@amor {| val insertion_sort_is_dearer : unit -[8]-> unit |}]
let insertion_sort_is_dearer () = Array.stable_sort (fun a b -> tick 1; a - b) [|5; 4; 3; 2; 1|]

module Numbers = Set.Make (Int)

[@@@amor {| val search_stops_early : unit -[0]-> unit |}]
let search_stops_early () =
  let numbers = Numbers.of_list [1; 2; 3] in
  let left = ref (Numbers.cardinal numbers) in
  ignore (Numbers.exists (fun _ -> decr left; true) numbers);
  for _ = 1 to !left do tick 1 done

[@@@amor {| val printer_sees_the_buffer : unit -[0]-> unit |}]
let printer_sees_the_buffer () =
  Printf.bprintf (Buffer.create 1) "ab%t" (fun b -> for _ = 1 to Buffer.length b do tick 1 done)

[@@@amor {| val cleans_up_after_a_raise : unit -[0]-> unit |}]
let cleans_up_after_a_raise () = try Fun.protect ~finally:(fun () -> tick 1) (fun () -> raise Exit) with Exit -> ()
