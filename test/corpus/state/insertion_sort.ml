(* The inner loop walks down from the outer counter. *)
let tick _ = ()

[@@@amor {| val sort : (a : int array) -[Array.length a * (Array.length a - 1) / 2]-> unit |}]
let sort a =
  for i = 1 to Array.length a - 1 do
    let x = a.(i) and j = ref (i - 1) in
    while !j >= 0 && a.(!j) > x do
      tick 1;
      a.(!j + 1) <- a.(!j);
      decr j
    done;
    a.(!j + 1) <- x
  done
