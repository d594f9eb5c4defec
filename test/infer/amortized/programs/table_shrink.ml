let tick _ = ()

type table = { items : int list; used : int; room : int }
let rec copy = function [] -> [] | x :: rest -> tick 1; x :: copy rest
let resize t room = { t with items = copy t.items; room }
let push t x =
  let t = if t.used >= t.room then resize t (2 * t.room) else t in
  { t with items = x :: t.items; used = t.used + 1 }
let pop t =
  match t.items with
  | [] -> t
  | _ :: items ->
    let t = { t with items; used = t.used - 1 } in
    if t.room > 4 && 4 * t.used <= t.room then resize t (t.room / 2) else t
type request = Push of int | Pop
let serve requests =
  List.fold_left (fun t -> function Push x -> push t x | Pop -> pop t) { items = []; used = 0; room = 4 } requests
