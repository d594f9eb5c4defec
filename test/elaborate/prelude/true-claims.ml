(* Each claim is true of OCaml's library, and is proved. *)
let tick _ = ()

[@@@amor {| val stack_iter : (s : int Stack.t) -[Stack.length s]-> unit |}]
let stack_iter s = Stack.iter (fun x -> tick 1; Stack.push x s) s

[@@@amor {| val stack_fold : (s : int Stack.t) -[Stack.length s]-> int |}]
let stack_fold s = Stack.fold (fun n x -> tick 1; n + x) 0 (Stack.copy s)

[@@@amor {| val queue_iter : (q : int Queue.t) -[Queue.length q]-> unit |}]
let queue_iter q = Queue.iter (fun _ -> tick 1) q

[@@@amor {| val queue_fold : (q : int Queue.t) -[Queue.length q]-> int |}]
let queue_fold q = Queue.fold (fun n x -> tick 1; n + x) 0 (Queue.copy q)

[@@@amor {| val queue_into_another : (xs : int list) -[2 * length xs]-> unit |}]
let queue_into_another xs =
  let first = Queue.create () and second = Queue.create () in
  List.iter (fun x -> Queue.add x first) xs;
  Queue.iter (fun x -> tick 1; Queue.add x second) first;
  while not (Queue.is_empty second) do tick 1; ignore (Queue.pop second) done

[@@@amor {| val transfer : (xs : int list) -[length xs + 1]-> unit |}]
let transfer xs =
  let first = Queue.create () and second = Queue.create () in
  List.iter (fun x -> Queue.add x first) xs;
  Queue.add 0 second;
  Queue.transfer first second;
  for _ = 1 to Queue.length first + Queue.length second do tick 1 done

[@@@amor {| val free_traversal : int Queue.t -> (int, int) Hashtbl.t -[1]-> unit |}]
let free_traversal q h =
  tick 1;
  Queue.iter (fun x -> if x > 0 then Queue.add (x - 1) q) q;
  Hashtbl.iter (fun key _ -> Hashtbl.remove h key) h

[@@@amor {| val rows : (q : int list Queue.t) -[Queue.total length q]-> unit |}]
let rows q = while not (Queue.is_empty q) do List.iter (fun _ -> tick 1) (Queue.pop q) done

type tree = Leaf | Node of tree * tree

[@@@amor {|
measure nodes (t : tree) = match t with Leaf -> 1 | Node (l, r) -> 1 + nodes l + nodes r
val breadth_first : (t : tree) -[nodes t]-> unit
|}]
let breadth_first t =
  let q = Queue.create () in
  Queue.add t q;
  while not (Queue.is_empty q) do
    tick 1;
    match Queue.pop q with
    | Leaf -> ()
    | Node (l, r) -> Queue.add l q; Queue.add r q
  done

[@@@amor {| val table_iter : (h : (int, int) Hashtbl.t) -[2 * Hashtbl.length h]-> int |}]
let table_iter h =
  Hashtbl.iter (fun _ _ -> tick 1) h;
  Hashtbl.fold (fun _ value n -> tick 1; n + value) (Hashtbl.copy h) 0

[@@@amor {| val table_filter : (h : (int, int) Hashtbl.t) -[2 * Hashtbl.length h]-> unit |}]
let table_filter h =
  Hashtbl.filter_map_inplace (fun _ value -> tick 1; if value > 0 then Some value else None) h;
  Hashtbl.iter (fun _ _ -> tick 1) h

[@@@amor {| val table_find_all : (h : (int, int) Hashtbl.t) -[Hashtbl.length h]-> unit |}]
let table_find_all h = List.iter (fun _ -> tick 1) (Hashtbl.find_all h 0)

module Table = Hashtbl.Make (struct
  type t = int
  let equal (a : int) b = tick 1; a = b
  let hash a = tick 1; abs a
end)

[@@@amor {| val own_table : unit -[9]-> bool |}]
let own_table () =
  let h = Table.create 1 in
  Table.add h 1 "one";
  Table.replace h 2 "two";
  Table.mem h 3 && false

[@@@amor {| val buffer : (words : string list) -[total String.length words + length words]-> unit |}]
let buffer words =
  let b = Buffer.create 16 in
  List.iter (fun word -> Buffer.add_string b word; Buffer.add_char b ' ') words;
  String.iter (fun _ -> tick 1) (Buffer.contents b)

[@@@amor {| val bytes : (b : bytes) -> (s : string) -[Bytes.length b + String.length s]-> unit |}]
let bytes b s = Bytes.iter (fun _ -> tick 1) (Bytes.cat b (Bytes.of_string s))

[@@@amor {| val arrays : (xs : int list) -> (a : int array) -[length xs + 2 * Array.length a]-> unit |}]
let arrays xs a = Array.iter (fun _ -> tick 1) (Array.append (Array.of_list xs) (Array.map (fun x -> tick 1; x) a))

[@@@amor {| val protect : unit -[3]-> unit |}]
let protect () = Fun.protect ~finally:(fun () -> tick 1) (fun () -> tick 2; raise Exit)
