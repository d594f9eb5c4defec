(* What programs with effects are linked with. Each run prints a line: the amounts of its ticks, then how it ended. *)

exception Cut_off

let most_steps = 300
let steps = ref 0

(* A handler may catch [Cut_off], so each later step raises it again, and no later tick counts. *)
let is_cut_off () = !steps > most_steps
let step () = incr steps; if is_cut_off () then raise Cut_off
let small n = if abs n > 1000 then (steps := most_steps; step ()); n
let short buffer = ignore (small (Buffer.length buffer)); buffer
let spend amount = if not (is_cut_off ()) then Printf.printf "%d " amount

let run call =
  steps := 0;
  let ending = try string_of_int (call ()) with e -> Printexc.exn_slot_name e in
  Printf.printf "= %s\n" (if is_cut_off () then "cut off" else ending)

(* [start] evaluates a program's definitions, and gives its [main]. *)
let program inputs start =
  let main = ref None in
  run (fun () -> main := Some (start ()); 0);
  let call main (n, xs) = if not (is_cut_off ()) then run (fun () -> main n xs) in
  Option.iter (fun main -> List.iter (call main) inputs) !main;
  print_newline ()
