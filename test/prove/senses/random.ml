(* Expected claims about coins, dice, loops, closures and random results. *)
let tick _ = ()
let rec work n = if n > 0 then (tick 1; work (n - 1))

[@@@amor {| val expected six : unit -[6]-> unit |}]
let rec six () = tick 1; if Random.int 6 <> 5 then six ()

[@@@amor {| val expected die : unit -[7 / 2]-> unit |}]
let die () = work (Random.int 6 + 1)

[@@@amor {| val expected hundred : unit -[99 / 2]-> unit |}]
let hundred () = for _ = 1 to Random.int 100 do tick 1 done

[@@@amor {| val expected pct : (xs : int list) -[3 * length xs]-> unit |}]
let pct xs = List.iter (fun _ -> if Random.int 100 < 30 then tick 10) xs

[@@@amor {| val expected doubles : unit -[6]-> unit |}]
let rec doubles () = tick 1; let a = Random.int 6 in let b = Random.int 6 in if a <> b then doubles ()

[@@@amor {| val expected loop : (n : nat) -[2 * n]-> unit |}]
let loop n = let i = ref n in while !i > 0 do tick 1; if Random.bool () then decr i done

[@@@amor {| val expected w : unit -[1]-> unit |}]
let w () = while Random.bool () do tick 1 done
let coin () = Random.bool ()

[@@@amor {| val expected viacoin : unit -[2]-> unit |}]
let rec viacoin () = tick 1; if coin () then viacoin ()

[@@@amor {| val expected three : unit -[3]-> unit |}]
let three () = match Random.int 3 with 0 -> tick 1 | 1 -> tick 2 | _ -> tick 6

[@@@amor {| val expected both : unit -[2]-> unit |}]
let both () = if Random.bool () && Random.bool () then tick 8

[@@@amor {| val expected steps : (n : nat) -[n]-> unit |}]
let rec steps n = if n > 0 then (tick 1; steps (n - 1) ; ignore (Random.int 3))

[@@@amor {| val expected race : (n : int | n >= -1) -[n + 1]-> unit |}]
let rec race n = if n > 0 then (tick 1; race (n - Random.int 3))

[@@@amor {| val expected hh2 : (last : bool) -[if last then 4 else 6]-> unit |}]
let rec hh2 last = tick 1; let c = Random.bool () in if c && last then () else hh2 c

[@@@amor {| val expected branch : unit -[3]-> unit |}]
let rec branch () = tick 1; if Random.int 3 = 0 then (branch (); branch ())

[@@@amor {| val expected retry : forall (c : cost). (unit -[c]-> unit) -[2 * c]-> unit |}]
let rec retry f = f (); if Random.bool () then retry f

[@@@amor {| val expected useretry : (n : nat) -[2 * n]-> unit |}]
let useretry n = retry (fun () -> work n)

[@@@amor {| val expected filt : (xs : int list) -[length xs]-> unit |}]
let filt xs = List.iter (fun _ -> tick 2) (List.filter (fun _ -> Random.bool ()) xs)

[@@@amor {| val expected exn : unit -[3]-> unit |}]
let exn () = try (if Random.bool () then raise Exit); tick 4 with Exit -> tick 2

[@@@amor {| val expected count : (n : nat) -[n / 2]-> unit |}]
let count n = let c = ref 0 in for _ = 1 to n do if Random.bool () then incr c done; work !c

[@@@amor {| val expected uni : (n : nat | n >= 1) -[(n - 1) / 2]-> unit |}]
let uni n = work (Random.int n)

[@@@amor {| val expected geo : (n : nat | n >= 1) -[n]-> unit |}]
let rec geo n = tick 1; if Random.int n <> 0 then geo n
type tree = Leaf | Node of tree * tree
[@@@amor {| measure size (t : tree) = match t with Leaf -> 0 | Node (l, r) -> size l + 1 + size r
val expected meld : (t : tree) -[size t]-> unit |}]
let rec meld = function Leaf -> () | Node (l, r) -> tick 1; if Random.bool () then meld l else meld r
let rec level () = if Random.bool () then 1 + level () else 0

[@@@amor {| val expected tower : unit -[1]-> unit |}]
let tower () = work (level ())

[@@@amor {| val expected sym : (n : nat) -> (p : int | 0 - n <= p && p <= n) -[n * n - p * p]-> unit |}]
let rec sym n p = if p < n && p > - n then (tick 1; sym n (p + 2 * Random.int 2 - 1))

[@@@amor {| val expected two : unit -[7]-> unit |}]
let two () = work (Random.int 6 + Random.int 6 + 2)

[@@@amor {| val expected retried : unit -[5]-> unit |}]
let rec retried () = try tick 1; if Random.int 5 <> 0 then failwith "again" with Failure _ -> retried ()

[@@@amor {| val expected coupons : (n : nat | n <= 2) -[if n = 0 then 0 else if n = 1 then 2 else 3]-> unit |}]
let rec coupons n = if n > 0 then (tick 1; if Random.int 2 < n then coupons (n - 1) else coupons n)

(* This is too loose to prove itself: after heads, only 4 are needed. *)
[@@@amor {| val expected twice_heads : bool -[6]-> unit |}]
let rec twice_heads last = tick 1; let c = Random.bool () in if not (c && last) then twice_heads c
