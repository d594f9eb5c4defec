(* What the mutable containers give, and when they call their functions. Each `result_…` is compared with OCaml's. *)
let traced work =
  let seen = ref [] in
  let result = work (fun x -> seen := x :: !seen) in
  (result, List.rev !seen)

let result_array_building =
  let a = Array.init 5 (fun i -> i * i) in
  let b = Array.copy a in
  b.(0) <- 9;
  [a; b; Array.append a [||]; Array.append [||] b; Array.append a b; Array.sub a 1 3; Array.sub a 5 0;
   Array.concat [a; [||]; b]; Array.of_list [3; 1]; Array.of_seq (Array.to_seq a); Array.of_list (Array.to_list b)]

let result_array_overlap =
  let (up, down, filled) = (Array.init 6 succ, Array.init 6 succ, Array.make 4 0) in
  Array.blit up 0 up 2 4;
  Array.blit down 2 down 0 4;
  Array.fill filled 1 2 7;
  (up, down, filled)

let result_array_sharing =
  let (shared, apart) = (Array.make 2 (Array.make 2 0), Array.make_matrix 2 2 0) in
  shared.(0).(0) <- 1;
  apart.(0).(0) <- 1;
  (shared, apart, Array.make_matrix 0 (-1) 0)

let result_array_order =
  let a = [|4; 5; 6|] in
  traced (fun see ->
      Array.iter see a;
      Array.iteri (fun i x -> see (i + x)) a;
      Array.iter2 (fun x y -> see (x * y)) a a;
      let made = Array.init 3 (fun i -> see i; i) in
      let mapped = Array.map (fun x -> see x; -x) a in
      let indexed = Array.mapi (fun i x -> see x; i) a in
      let paired = Array.map2 (fun x y -> see y; x + y) a made in
      let left = Array.fold_left (fun n x -> see x; 2 * n + x) 0 a in
      let right = Array.fold_right (fun x n -> see x; 2 * n + x) a 0 in
      let both = Array.fold_left_map (fun n x -> see x; (n + x, n)) 0 a in
      ([mapped; indexed; paired], left, right, both))

let result_array_searches =
  let a = [|4; 5; 6|] in
  traced (fun see ->
      let all = Array.for_all (fun x -> see x; x < 5) a in
      let some = Array.exists (fun x -> see x; x = 5) a in
      let all2 = Array.for_all2 (fun x y -> see x; x = y) a [|4; 0; 6|] in
      let some2 = Array.exists2 (fun x y -> see x; x = y) a [|0; 5; 6|] in
      let found = Array.find_opt (fun x -> see x; x > 4) a in
      let mapped = Array.find_map (fun x -> see x; if x > 5 then Some (-x) else None) a in
      ([all; some; all2; some2; Array.mem 6 a; Array.memq 7 a], found, mapped, Array.split (Array.combine a a)))

let result_array_is_read_at_each_step =
  traced (fun see ->
      let a = [|1; 1; 1; 1|] in
      let later = Array.to_seqi a in
      Array.iteri (fun i x -> see x; if i < 3 then a.(i + 1) <- 2 * x) a;
      let b = Array.map (fun x -> a.(3) <- 0; x) a in
      (b, List.of_seq later))

let result_array_sorts =
  let sorted sort order xs = let a = Array.of_list xs in sort order a; a in
  (sorted Array.sort compare [5; 2; 8; 2; 9; 1; 0], sorted Array.fast_sort compare [],
   sorted Array.stable_sort (fun a b -> a / 10 - b / 10) [31; 12; 30; 11; 25; 13; 20])

let result_labels =
  let a = ArrayLabels.init 4 ~f:succ in
  ArrayLabels.blit ~src:a ~src_pos:0 ~dst:a ~dst_pos:2 ~len:2;
  let h = MoreLabels.Hashtbl.create 1 in
  MoreLabels.Hashtbl.replace h ~data:1 ~key:2;
  (ArrayLabels.fold_right a ~init:[] ~f:List.cons, MoreLabels.Hashtbl.fold h ~init:0 ~f:(fun ~key ~data n -> key - data + n),
   BytesLabels.sub_string (Bytes.of_string "abcd") ~len:2 ~pos:1)

let result_bytes =
  let b = Bytes.of_string "hello, world" in
  let copy = Bytes.copy b and text = Bytes.to_string b in
  Bytes.set b 0 'j';
  Bytes.blit b 0 b 1 3;
  Bytes.blit_string "ab" 0 b 10 2;
  Bytes.fill b 5 2 '-';
  let wider = Bytes.extend copy (-7) 1 in
  Bytes.set wider 5 '!';
  text :: List.map Bytes.to_string
    (Bytes.split_on_char 'o' copy
    @ [b; wider; Bytes.cat b Bytes.empty; Bytes.concat (Bytes.make 1 '+') [b; copy; b]; Bytes.sub b 2 3;
       Bytes.init 3 (fun i -> Char.chr (65 + i)); Bytes.map Char.uppercase_ascii b; Bytes.capitalize_ascii b;
       Bytes.trim (String.to_bytes " a "); Bytes.escaped (Bytes.make 2 '\n'); Bytes.of_seq (Bytes.to_seq b)])

let result_bytes_numbers =
  let b = Bytes.make 5 '\000' in
  Bytes.set_int16_be b 0 (-2);
  Bytes.set_uint16_le b 2 258;
  Bytes.set_int8 b 4 (-1);
  [Bytes.get_int16_be b 0; Bytes.get_uint16_le b 0; Bytes.get_uint8 b 2; Bytes.get_int8 b 4; Bytes.index b '\001';
   Bytes.compare (Bytes.of_string "b") (Bytes.of_string "ab"); Bytes.fold_left (fun n c -> n + Char.code c) 0 b]

let result_buffer =
  let b = Buffer.create 1 in
  Buffer.add_string b "ab";
  Buffer.add_char b 'c';
  Buffer.add_buffer b b;
  let early = Buffer.contents b and chars = Buffer.to_seq b in
  Buffer.add_substring b "wxyz" 1 2;
  Buffer.truncate b 7;
  Buffer.add_bytes b (Bytes.make 2 '.');
  Buffer.add_uint16_be b 0x4142;
  Printf.bprintf b "<%d %a %s>" 12 (fun b n -> Buffer.add_string b (string_of_int (n + Buffer.length b))) 100 "end";
  let late = (String.of_seq chars, Buffer.sub b 1 3, Buffer.nth b 2, Printf.kbprintf Buffer.length b "%c" 'x') in
  Buffer.clear b;
  (early, late, Buffer.length b)

let result_stack =
  traced (fun see ->
      let s = Stack.of_seq (List.to_seq [1; 2]) in
      Stack.push 3 s;
      let copy = Stack.copy s in
      Stack.iter (fun x -> see x; Stack.push (10 * x) s) s;
      see (Stack.pop s);
      see (Stack.top s);
      see (Stack.length s);
      Stack.clear s;
      (Stack.is_empty s, Stack.pop_opt s, Stack.top_opt copy, Stack.fold (fun xs x -> x :: xs) [] copy))

let result_queue =
  traced (fun see ->
      let q = Queue.of_seq (List.to_seq [1; 2]) and other = Queue.create () in
      Queue.push 3 q;
      let copy = Queue.copy q in
      Queue.add 0 other;
      Queue.transfer q other;
      see (Queue.length q);
      Queue.iter (fun x -> see x; Queue.clear other) other;
      see (Queue.pop copy);
      see (Queue.peek copy);
      let left = List.of_seq (Queue.to_seq copy) and sum = Queue.fold (fun n x -> 10 * n + x) 0 copy in
      Queue.transfer copy copy;
      (left, sum, Queue.is_empty copy, Queue.take_opt q, Queue.peek_opt other))

let bindings h = List.sort compare (Hashtbl.fold (fun key value rest -> (key, value) :: rest) h [])

let result_table =
  let h = Hashtbl.create 1 in
  List.iter (fun (key, value) -> Hashtbl.add h key value) ["a", 1; "b", 2; "a", 3; "c", 4; "a", 5];
  let copy = Hashtbl.copy h in
  Hashtbl.remove h "a";
  Hashtbl.remove h "z";
  Hashtbl.replace h "a" 6;
  Hashtbl.replace h "d" 7;
  Hashtbl.filter_map_inplace (fun key value -> if key = "b" then None else Some (-value)) copy;
  let found = (Hashtbl.find h "a", Hashtbl.find_all h "a", Hashtbl.find_all copy "a", Hashtbl.find_opt h "z") in
  let before = (bindings h, bindings copy, Hashtbl.length h, Hashtbl.mem h "d", bindings (Hashtbl.of_seq (Hashtbl.to_seq_keys h |> Seq.map (fun key -> (key, 0))))) in
  Hashtbl.reset h;
  (found, before, Hashtbl.length h)

module Digits = Hashtbl.Make (struct
  type t = int
  let equal a b = a mod 10 = b mod 10
  let hash a = a mod 10
end)

let result_own_table =
  let h = Digits.create 4 in
  List.iter (fun n -> Digits.replace h n (-n)) [1; 12; 21; 3];
  Digits.add h 32 0;
  Digits.remove h 13;
  (Digits.find h 41, Digits.find_all h 2, Digits.mem h 3, Digits.length h,
   List.sort compare (Digits.fold (fun key _ keys -> key :: keys) h []))

module Counter (Key : Hashtbl.HashedType) = struct
  module Table : Hashtbl.S with type key = Key.t = Hashtbl.Make (Key)

  let distinct keys =
    let h = Table.create 1 in
    List.iter (fun key -> Table.replace h key ()) keys;
    Table.length h
end

module Words = Counter (struct
  type t = string
  let equal = String.equal
  let hash = Hashtbl.hash
end)

let result_table_in_a_functor = Words.distinct ["a"; "b"; "a"]

let result_lexing =
  let b = Lexing.from_string "abc" in
  b.lex_curr_pos <- 2;
  Lexing.set_filename b "f";
  Lexing.new_line b;
  let { Lexing.pos_fname; pos_lnum; _ } = Lexing.lexeme_end_p b in
  (Lexing.lexeme b, pos_fname, pos_lnum, Lexing.with_positions (Lexing.from_string ~with_positions:false ""))

(* The labels of an inline record hide no others. *)
type shelf = { mutable size : int; mutable data : box list }
and box = Box of { mutable data : int }

let weight shelf = List.fold_left (fun n (Box box) -> n + box.data) shelf.size shelf.data

let contents shelf = shelf.data

let result_inline_labels = let shelf = { size = 1; data = [Box { data = 2 }] } in (weight shelf, List.length (contents shelf))

let result_protect =
  traced (fun see ->
      let attempt finally work = try Fun.protect ~finally work with Exit -> 10 | Fun.Finally_raised Not_found -> 20 in
      see (attempt (fun () -> see 2) (fun () -> see 1; 3));
      see (attempt (fun () -> see 4) (fun () -> raise Exit));
      see (attempt (fun () -> raise Not_found) (fun () -> raise Exit)))
