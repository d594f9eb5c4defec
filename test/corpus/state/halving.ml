(* Loops that halve or double a counter. *)
let tick _ = ()

[@@@amor {| val power : int -> (n : nat) -[clog2 (n + 1)]-> int |}]
let power x n =
  let r = ref 1 and b = ref x and e = ref n in
  while !e > 0 do tick 1; if !e land 1 = 1 then r := !r * !b; b := !b * !b; e := !e / 2 done;
  !r

[@@@amor {| val digits : (n : nat) -[clog2 (n + 1)]-> string |}]
let digits n =
  let b = Buffer.create 8 and left = ref n in
  while !left <> 0 do tick 1; Buffer.add_char b 'x'; left := !left lsr 1 done;
  Buffer.contents b

[@@@amor {| val passes : (a : int array) -[Array.length a * (clog2 (Array.length a + 1) + 1)]-> unit |}]
let passes a =
  let width = ref 1 in
  while !width < Array.length a do
    Array.iter (fun _ -> tick 1) a;
    width := 2 * !width
  done
