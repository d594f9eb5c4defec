let tick _ = ()

type digits = End | D0 of digits | D1 of digits | D2 of digits
let rec next d = tick 1; match d with End -> D1 End | D0 r -> D1 r | D1 r -> D2 r | D2 r -> D0 (next r)
[@@@amor {| val upto : (n : nat) -[3 * n / 2 + 1]-> digits |}]
let rec upto n = if n = 0 then End else next (upto (n - 1))
