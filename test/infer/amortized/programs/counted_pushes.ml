let tick _ = ()

type vec = { size : int; capacity : int }
let rec work n = if n > 0 then (tick 1; work (n - 1))
let push v = tick 1; if v.size = v.capacity then (work v.size; { size = v.size + 1; capacity = max 1 (v.capacity * 2) }) else { v with size = v.size + 1 }
[@@@amor {| val pushes : (n : nat) -[3 * n]-> vec |}]
let rec pushes n = if n = 0 then { size = 0; capacity = 0 } else push (pushes (n - 1))
