let tick _ = ()

type bits = Top | Zero of bits | One of bits

let rec bump a = tick 1; match a with Top -> One Top | Zero r -> One r | One r -> Zero (bump r)

let bump2 a = bump (bump a)

let bump4 a = bump2 (bump2 a)

let rec go n a = if n <= 0 then a else go (n - 1) (bump4 a)

[@@@amor {| val count : (n : nat) -[8 * n]-> bits |}]
let count n = go n Top
