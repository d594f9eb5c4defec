(* On a matrix of weights, with a scan for the nearest vertex. *)
let tick _ = ()

[@@@amor {| val distances : (w : int array array) -> int -[2 * Array.length w ^ 2]-> int array |}]
let distances w source =
  let n = Array.length w in
  let distance = Array.make n max_int and settled = Array.make n false in
  distance.(source) <- 0;
  (try
     for _ = 1 to n do
       let best = ref (-1) in
       for v = 0 to n - 1 do
         tick 1;
         if (not settled.(v)) && (!best < 0 || distance.(v) < distance.(!best)) then best := v
       done;
       if distance.(!best) = max_int then raise Exit;
       settled.(!best) <- true;
       Array.iteri (fun v _ -> tick 1; distance.(v) <- min distance.(v) (distance.(!best) + w.(!best).(v))) distance
     done
   with Exit -> ());
  distance
