let tick _ = ()

type buffer = { pending : int list; count : int; limit : int }
let rec send n = if n > 0 then (tick 1; send (n - 1))
let write b x =
  if b.count >= b.limit then (send b.limit; { b with pending = [ x ]; count = 1 })
  else { b with pending = x :: b.pending; count = b.count + 1 }
let write_all k xs = List.fold_left write { pending = []; count = 0; limit = k } xs
