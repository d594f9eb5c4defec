(* What waits in the queue carries the potential of its subtrees. *)
let tick _ = ()

type tree = Leaf | Node of tree * int * tree

[@@@amor {|
measure nodes (t : tree) = match t with Leaf -> 0 | Node (l, _, r) -> 1 + nodes l + nodes r
val levels : (t : tree) -[2 * nodes t + 1]-> int list
|}]
let levels t =
  let q = Queue.create () and seen = ref [] in
  Queue.add t q;
  while not (Queue.is_empty q) do
    tick 1;
    match Queue.pop q with
    | Leaf -> ()
    | Node (l, x, r) -> seen := x :: !seen; Queue.add l q; Queue.add r q
  done;
  List.rev !seen
