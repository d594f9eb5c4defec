let tick _ = ()

type 'a table = { items : 'a list; used : int; room : int }
let rec copy = function [] -> [] | x :: rest -> tick 1; x :: copy rest
let is_full t = t.used = t.room
let grow t = { t with items = copy t.items; room = t.room + t.room / 2 + 1 }
let add t x = let t = if is_full t then grow t else t in tick 1; { t with items = x :: t.items; used = t.used + 1 }
let empty = { items = []; used = 0; room = 0 }
let load xs = List.fold_left add empty xs
