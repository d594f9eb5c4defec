(* Two counters, of which each round moves one. *)
let tick _ = ()

[@@@amor {| val merge : (a : int array) -> (b : int array) -[Array.length a + Array.length b]-> int array |}]
let merge a b =
  let m = Array.length a and n = Array.length b in
  let c = Array.make (m + n) 0 and i = ref 0 and j = ref 0 in
  while !i < m || !j < n do
    tick 1;
    if !j >= n || (!i < m && a.(!i) <= b.(!j)) then (c.(!i + !j) <- a.(!i); incr i)
    else (c.(!i + !j) <- b.(!j); incr j)
  done;
  c
