let tick _ = ()

type t = L | N of t * t
let rec loop step t = match t with L -> 0 | N _ -> tick 1; 1 + loop step (step t)
let left = function L -> L | N (l, _) -> l
[@@@amor {|
measure height (t : t) = match t with L -> 0 | N (l, r) -> 1 + max (height l) (height r)
val spine : (t : t) -[height t]-> int
|}]
let spine t = loop left t
