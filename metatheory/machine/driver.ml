(* Answers one question for each line of its input, with the code that Extract.v gives:

     run FUEL DRAWS EXPRESSION    how that run ends, its ticks, its peak and its net cost
     log NUMERATOR DENOMINATOR    the two scaled logarithms

   Everything is in prefix form, and a list starts with its length. Integers are in binary. *)

module Text = String
open Interpreter

let words = ref []
let word () = let first = List.hd !words in words := List.tl !words; first
let count () = int_of_string (word ())
let rec repeated n read = if n = 0 then [] else let first = read () in first :: repeated (n - 1) read
let many read = repeated (count ()) read

let rec nat_of n = if n = 0 then O else S (nat_of (n - 1))
let rec of_nat = function O -> 0 | S n -> 1 + of_nat n
let characters text = List.tl (List.of_seq (Text.to_seq text))

(* Each starts with a quote, so that it can be empty. *)
let text () = characters (word ())
let positive_of digits = List.fold_left (fun high digit -> if digit = '1' then XI high else XO high) XH (characters digits)

let integer () =
  match word () with
  | "0" -> Z0
  | digits when digits.[0] = '-' -> Zneg (positive_of (Text.sub digits 1 (Text.length digits - 1)))
  | digits -> Zpos (positive_of digits)

let operator () =
  match word () with
  | "Plus" -> Plus | "Minus" -> Minus | "Times" -> Times | "Quot" -> Quot | "Rem" -> Rem
  | "Min" -> Min | "Max" -> Max | "Abs" -> Abs | "Negate" -> Negate | "Not" -> Not
  | "Compare" ->
      let comparisons = ["Equal", Equal; "Unequal", Unequal; "Less", Less; "AtMost", AtMost; "Greater", Greater; "AtLeast", AtLeast] in
      Compare (List.assoc (word ()) comparisons)
  | "StringLength" -> StringLength | "StringGet" -> StringGet | "Concatenate" -> Concatenate
  | "Library" -> let called = text () in Library (called, List.assoc (word ()) ["int", Int; "char", Char])
  | "Ref" -> Ref | "Read" -> Read | "Write" -> Write
  | "ArrayOf" -> ArrayOf | "ArrayMake" -> ArrayMake | "ArrayLength" -> ArrayLength
  | "ArrayGet" -> ArrayGet (word () = "true") | "ArraySet" -> ArraySet (word () = "true")
  | "ExceptionFresh" -> ExceptionFresh | "ExceptionApply" -> ExceptionApply | "ExceptionIs" -> ExceptionIs
  | "ExceptionPayload" -> ExceptionPayload | "Raise" -> Raise
  | "DivisionByZero" -> DivisionByZero | "Failure" -> Failure | "InvalidArgument" -> InvalidArgument
  | "RandomInt" -> RandomInt
  | other -> failwith ("no such operator: " ^ other)

(* Reads its two parts in order. *)
let pair first second () = let a = first () in (a, second ())

let rec expr () =
  match word () with
  | "variable" -> EVar (text ())
  | "integer" -> ELiteral (LInt (integer ()))
  | "boolean" -> ELiteral (LBool (word () = "true"))
  | "opaque" -> ELiteral (LText (text ()))
  | "tuple" -> ETuple (many expr)
  | "project" -> let index, tuple = pair count expr () in EProject (nat_of index, tuple)
  | "construct" -> let tag = count () in EConstruct (nat_of tag, many expr)
  | "operate" -> let op = operator () in EOperate (op, many expr)
  | "tick" -> let qnum, denominator = pair integer word () in ETick ({ qnum; qden = positive_of denominator }, expr ())
  | "let" -> let x, bound = pair text expr () in ELet (x, bound, expr ())
  | "fix" -> let group = many (pair text (pair text expr)) in EFix (group, expr ())
  | "if" -> let condition, a = pair expr expr () in EIf (condition, a, expr ())
  | "match" -> let scrutinee = expr () in EMatch (scrutinee, many (pair (fun () -> many text) expr))
  | "fun" -> let x = text () in EFun (x, expr ())
  | "apply" -> let callee = expr () in EApply (callee, expr ())
  | "try" ->
      let attempt, (x, (returned, caught)) = pair expr (pair text (pair expr text)) () in
      ETry (attempt, x, returned, caught, expr ())
  | "fail" -> EFail []
  | other -> failwith ("no such expression: " ^ other)

let rec show_positive = function XH -> "1" | XO high -> show_positive high ^ "0" | XI high -> show_positive high ^ "1"
let show_integer = function Z0 -> "0" | Zpos p -> show_positive p | Zneg p -> "-" ^ show_positive p
let show_amount q = let { qnum; qden } = qred q in show_integer qnum ^ "/" ^ show_positive qden

let rec show store value =
  let all values = "(" ^ Text.concat "," (List.map (show store) values) ^ ")" in
  match value with
  | VLiteral (LInt n) -> show_integer n
  | VLiteral (LBool b) -> string_of_bool b
  | VLiteral (LText s | LFloat s) -> "'" ^ Text.of_seq (List.to_seq s)
  | VLiteral (LChar c) -> "char" ^ string_of_int (of_nat c)
  | VTuple parts -> all parts
  | VData (tag, fields) -> "data" ^ string_of_int (of_nat tag) ^ all fields
  | VClosure _ | VRecursive _ -> "fun"
  | VCell (address, _) -> "cell" ^ all (List.nth store (of_nat address))
  | VException (tag, payload) -> "exception" ^ string_of_int (Stdlib.min (of_nat tag) 3) ^ all [payload]

(* The draws are used round and round, each modulo the number of outcomes. *)
let rec walk draws ticks = function
  | Ticks (amount, next) -> walk draws (amount :: ticks) next
  | Draws (outcomes, next) ->
      let first = List.hd draws in
      walk (List.tl draws @ [first]) ticks (next (nat_of (first mod of_nat outcomes)))
  | Ends how ->
      let ticks = List.rev ticks in
      let ending =
        match how with
        | OutOfFuel -> "endless"
        | Finished (Returned v, store, _) -> "returned " ^ show store v
        | Finished (Raised x, store, _) -> "raised " ^ show store x
        | Finished (Halted, _, _) -> "halted"
        | Finished (Stuck, _, _) -> "stuck"
      in
      [ending; Text.concat " " (List.map show_amount ticks); show_amount (peak ticks); show_amount (net ticks)]

let answer () =
  if word () = "run" then
    let fuel, (draws, program) = pair count (pair (fun () -> many count) expr) () in
    walk draws [] (runs_of (nat_of fuel) program)
  else
    let numerator, denominator = pair integer integer () in
    let scale = Zpos (positive_of ("1" ^ Text.make 64 '0')) in
    List.map (fun up -> show_integer (scaled_logarithm scale (nat_of 32) up numerator denominator)) [false; true]

let () =
  try
    while true do
      words := Text.split_on_char ' ' (read_line ());
      print_endline (Text.concat " | " (answer ()))
    done
  with End_of_file -> ()
