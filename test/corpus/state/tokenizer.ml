(* Inner loops move the position that the outer one tests. *)
let tick _ = ()

type token = Number of int | Word of string | Symbol of char

let is_digit c = '0' <= c && c <= '9'
let is_letter c = 'a' <= c && c <= 'z'

[@@@amor {| val tokens : (s : string) -[2 * String.length s]-> (r : token list | length r <= String.length s) |}]
let tokens s =
  let n = String.length s in
  let position = ref 0 and found = ref [] in
  let skip test = while !position < n && test s.[!position] do tick 1; incr position done in
  while !position < n do
    tick 1;
    let start = !position and c = s.[!position] in
    incr position;
    if is_digit c then begin
      skip is_digit;
      found := Number (int_of_string (String.sub s start (!position - start))) :: !found
    end else if is_letter c then begin
      skip is_letter;
      found := Word (String.sub s start (!position - start)) :: !found
    end else if c <> ' ' then found := Symbol c :: !found
  done;
  List.rev !found
