(* A rank grows along each link, and the ranks are below a limit. *)
let tick _ = ()

type sets = { parent : int array; rank : int array; mutable highest : int }

let create n = { parent = Array.init n (fun i -> i); rank = Array.make n 0; highest = 0 }

let find s x =
  let here = ref x and rank = ref 0 in
  while s.parent.(!here) <> !here do
    assert (!rank < s.highest);
    tick 1;
    incr rank;
    here := s.parent.(!here)
  done;
  !here

let union s a b =
  let a = find s a and b = find s b in
  if a <> b then
    if s.rank.(a) < s.rank.(b) then s.parent.(a) <- b
    else begin
      s.parent.(b) <- a;
      if s.rank.(a) = s.rank.(b) then begin
        s.rank.(a) <- s.rank.(a) + 1;
        if s.rank.(a) > s.highest then s.highest <- s.highest + 1
      end
    end

[@@@amor {| val connect : (n : nat) -> (edges : (int * int) list) -[length edges * (length edges - 1)]-> sets |}]
let connect n edges =
  let s = create n in
  List.iter (fun (a, b) -> union s a b) edges;
  s
