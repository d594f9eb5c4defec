let tick _ = ()

let rec for_each low high f = if low < high then (f low; for_each (low + 1) high f)

let rec count n = if n > 0 then (tick 1; count (n - 1))

[@@@amor {| val triangle : (n : nat) -[n * (n - 1) / 2]-> unit |}]
let triangle n = for_each 0 n (fun i -> count i)
