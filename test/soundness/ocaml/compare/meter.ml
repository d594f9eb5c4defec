(* What the generated programs are linked with. Each run prints a line: the amounts of its ticks, then how it ended. *)

let spend amount =
  let amount = Obj.repr amount in
  if Obj.is_int amount then Printf.printf "%d " (Obj.obj amount) else Printf.printf "%.17g " (Obj.obj amount)

(* A value as it lies in memory. A boolean, a character and a constant constructor are numbers there. *)
let rec show value =
  if Obj.is_int value then string_of_int (Obj.obj value)
  else if Obj.tag value = Obj.string_tag then
    "s" ^ String.concat "" (List.map (fun c -> Printf.sprintf "%02x" (Char.code c)) (List.of_seq (String.to_seq (Obj.obj value))))
  else if Obj.tag value = Obj.double_tag then
    if Float.is_nan (Obj.obj value) then "nan" else Printf.sprintf "f%Lx" (Int64.bits_of_float (Obj.obj value))
  else if Obj.tag value >= Obj.lazy_tag then "?"
  else "(" ^ String.concat "," (List.init (Obj.size value) (fun i -> show (Obj.field value i))) ^ ")"

let run call =
  match call () with
  | value -> Printf.printf "= %s\n" (show (Obj.repr value))
  | exception _ -> print_string "= failed\n"

(* [start] evaluates a program's definitions, and gives its calls. *)
let program start =
  let calls = ref [] in
  run (fun () -> calls := start ());
  List.iter run !calls;
  print_newline ()
