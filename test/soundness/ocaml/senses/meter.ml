(* What programs with draws are linked with. It runs a call once for each outcome of a scripted Random, and prints them. *)

exception Cut_off

let longest_odds = 256
let most_steps = 2000

(* The draws of the current run, each with its number of values; the first [scripted] are given. *)
let values = Array.make 64 0
let counts = Array.make 64 0
let scripted = ref 0
let drawn = ref 0
let odds = ref 1
let net = ref 0
let peak = ref 0
let steps = ref 0

(* A handler may catch [Cut_off], so each later step raises it again. *)
let step () = incr steps; if !steps > most_steps then raise Cut_off
let tick amount = step (); net := !net + amount; peak := max !peak !net

module Random = struct
  let int count =
    if count <= 0 then invalid_arg "Random.int";
    if !odds * count > longest_odds || !drawn = Array.length values then steps := most_steps;
    step ();
    if !drawn >= !scripted then values.(!drawn) <- 0;
    counts.(!drawn) <- count;
    odds := !odds * count;
    incr drawn;
    values.(!drawn - 1)

  let bool () = int 2 = 1
end

module Rprob = struct
  let flip (a, b) = Random.int (a + b) < a
end

(* Moves the script on to the next outcome, if there is one. *)
let rec advance last =
  last >= 0
  && if values.(last) + 1 < counts.(last) then (values.(last) <- values.(last) + 1; scripted := last + 1; true)
     else advance (last - 1)

(* [start] evaluates a program's definitions, and gives its [main]. *)
let outcomes start (n, xs) =
  let seen = Hashtbl.create 16 in
  let rec next () =
    steps := 0;
    let main = start () in
    drawn := 0; odds := 1; net := 0; peak := 0;
    let ending = try string_of_int (main n xs) with _ -> "raised" in
    let key = (!odds, !net, !peak, if !steps > most_steps then "cut" else ending) in
    Hashtbl.replace seen key (1 + Option.value (Hashtbl.find_opt seen key) ~default:0);
    if advance (!drawn - 1) then next ()
  in
  scripted := 0;
  next ();
  Hashtbl.iter (fun (odds, net, peak, ending) times -> Printf.printf "%d,%d,%d,%d,%s " times odds net peak ending) seen;
  print_char '\n'

let program inputs start = List.iter (outcomes start) inputs
