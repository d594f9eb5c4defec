(* Carries are paid for by the bits that are set. *)
let tick _ = ()

[@@@amor {| val count : (width : nat) -> (n : nat) -[2 * n]-> unit |}]
let count width n =
  let bits = Array.make width false in
  for _ = 1 to n do
    let i = ref 0 in
    while !i < width && bits.(!i) do tick 1; bits.(!i) <- false; incr i done;
    if !i < width then (tick 1; bits.(!i) <- true)
  done
