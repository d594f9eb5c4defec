(* The match falls back no further than it has advanced. *)
let tick _ = ()

let borders p =
  let m = String.length p in
  let table = Array.make (m + 1) 0 in
  let k = ref 0 in
  for i = 1 to m - 1 do
    tick 1;
    while !k > 0 && p.[i] <> p.[!k] do
      tick 1;
      k := min table.(!k) (!k - 1)
    done;
    if p.[i] = p.[!k] then incr k;
    table.(i + 1) <- !k
  done;
  table

[@@@amor {| val count : (p : string) -> (text : string) -[2 * String.length p + 2 * String.length text]-> int |}]
let count p text =
  let table = borders p in
  let k = ref 0 and found = ref 0 in
  String.iter
    (fun c ->
      tick 1;
      while !k > 0 && (!k = String.length p || p.[!k] <> c) do
        tick 1;
        k := min table.(!k) (!k - 1)
      done;
      if p.[!k] = c then incr k;
      if !k = String.length p then incr found)
    text;
  !found
