(* Forms that the corpus lacks. Each `result_…` must have the value that OCaml gives it. *)
let tick _ = ()

type shape = Dot | Line of int | Box of { width : int; height : int } | Group of shape list
type 'a queue = { front : 'a list; back : 'a list }
type point = { x : int; y : int }
type segment = { start : point; stop : point }
type spot = { x : int; z : bool }
type nat = Z | S of nat
type forest = tree list
and tree = Tree of int * forest

exception Bad of int * string

let rec area = function
  | Dot | Line _ -> 0
  | Box { width = 0; _ } | Box { height = 0; _ } -> -1
  | Box b -> b.width * b.height
  | Group shapes -> List.fold_left (fun sum s -> sum + area s) 0 shapes

let result_shapes = List.map area [Dot; Box { height = 2; width = 3 }; Group [Box { width = 0; height = 1 }; Line 4]]

let empty = { front = []; back = [] }
let push x q = { q with back = x :: q.back }
let result_records =
  let s = { start = { x = 1; y = 2 }; stop = { y = 4; x = 3 } } in
  let { start = { y; _ }; stop } = s in
  ((push 1 (push 2 empty)).back, (push true empty).front, s.stop.x - s.start.x, y, stop.y, { x = 5; z = true }.x)

let rec to_int = function Z -> 0 | S n -> 1 + to_int n
let rec weight (Tree (n, kids) : tree) = n + weights kids
and weights = function [] -> 0 | t :: rest -> weight t + weights rest
let result_recursion = (to_int (S (S Z)), weight (Tree (1, [Tree (2, []); Tree (3, [])])))

let classify = function
  | 'a' .. 'z' | 'A' .. 'Z' -> "letter"
  | '0' | '1' -> "bit"
  | c when Char.code c < 33 -> "blank"
  | _ -> "other"
let result_literals = (List.map classify ['q'; '1'; ' '; '%'], (match "b" with "a" -> 1 | "b" -> 2 | _ -> 3))

let either = function (((Dot | Line 0), n) | ((Group [] | Box _), n) | (Group [Line n], _)) when n > 0 -> n | _ -> 0
let result_alternatives =
  let (Line n | Box { width = n; _ }) = Line 7 in
  (n + 1, List.map either [(Dot, 1); (Line 1, 1); (Group [], 2); (Group [Line 3], 0); (Dot, 0)])

type 'a note = Blank | Count of int | Text of 'a
let retext f = function (Blank | Count _) as same -> same | Text x -> Text (f x)
let rec remap f = function [] as empty -> empty | x :: rest -> f x :: remap f rest
let result_retyped_aliases = remap (retext string_of_int) [Blank; Count 1; Text 2]

let first, (second, third) = (1, ("two", [3]))
let result_top_level_pattern = (first, second, third)

let ( +++ ) a b = a * 10 + b
let ( mod ) a b = a - b
let result_operators = (1 +++ 2 +++ 3, 7 mod 2, List.fold_left ( + ) 0 [1; 2], List.map (max 2) [1; 3], min "b" "a")
let result_pipes = ([1; 2; 3] |> List.map succ |> List.filter (fun n -> n > 2) |> fun xs -> List.length @@ xs @ xs)
let result_shifts = List.map (fun n -> (n asr 1, n lsl 2, abs n lsr 1, n / 2, lnot n)) [-5; -4; -1; 0; 7]
let result_laziness = (false && failwith "no", true || raise (Bad (1 / 0, "no")), [] = [1], None <> Some 1, [] == [])

let result_polymorphism =
  let id x = x in
  let twice f x = f (f x) in
  let rec even xs = match xs with [] -> true | _ :: rest -> odd rest
  and odd xs = match xs with [] -> false | _ :: rest -> even rest in
  let wrap y = id [y] in
  (id 1, twice not true, twice succ 0, even [1], odd ["a"], wrap 1, wrap 'c')

let x = 1
let result_shadowing = let y = x in let x = 2 and y = x + y in let tick = 3 in let x = (let x = x + 1 in x) in (x, y, tick)

module Stack = struct
  type 'a t = Empty | On of 'a * 'a t
  let push x s = On (x, s)
  module Count = struct
    let rec size = function Empty -> 0 | On (_, rest) -> 1 + size rest
  end
  include Count
end
module L = List
module More = struct
  include List
  let length xs = 2 * length xs
end
open Stack
let result_modules =
  (size (push 1 Empty), Stack.Count.size (Stack.On (1, Empty)), L.rev [1; 2], List.(hd (rev [1; 2])), More.(length (tl [1; 2])))

let ns = [3; 1; 4; 1; 5]
let pairs = [(2, "b"); (1, "z"); (2, "a"); (1, "y"); (2, "c"); (0, "q"); (1, "x")]
let small n = n < 4
let by_key (a, _) (b, _) = compare a b
let result_list_building =
  List.(cons 1 ns, append ns [9], rev_append ns [9], concat [ns; []; [2]], flatten [[1]; [2]], init 3 (fun i -> i * i))
let result_list_parts = List.(hd ns, tl ns, length ns, nth ns 2, nth_opt ns 9, nth_opt ns 0, compare_lengths ns [1])
let result_list_maps =
  List.(mapi ( * ) ns, rev_map succ ns, concat_map (fun n -> [n; n]) ns, map2 ( - ) ns (rev ns), rev_map2 ( - ) ns (rev ns),
        filter_map (fun n -> if small n then Some (n + 1) else None) ns, fold_left_map (fun a n -> (a + n, a)) 0 ns)
let result_list_folds =
  List.(fold_left ( - ) 0 ns, fold_right ( - ) ns 0, fold_left2 (fun a b c -> b - c - a) 0 ns (rev ns),
        fold_right2 (fun a b c -> a * b - c) ns (rev ns) 0, iter ignore ns, iteri (fun _ _ -> ()) ns, iter2 (fun _ _ -> ()) ns ns)
let result_list_tests =
  List.(for_all small ns, exists small ns, mem 4 ns, memq 2 ns, for_all2 ( <= ) ns ns, exists2 ( < ) ns ns,
        equal ( = ) ns [3], compare ( - ) ns [3; 2], compare ( - ) ns [3])
let result_list_searches =
  List.(find small ns, find_opt (fun n -> n > 9) ns, find_map (fun n -> if n > 3 then Some n else None) ns,
        find_all small ns, filteri (fun i _ -> i > 2) ns, partition small ns,
        partition_map (fun n -> if small n then Either.Left n else Either.Right (-n)) ns)
let result_list_tables =
  List.(assoc 2 pairs, assoc_opt 7 pairs, assq 1 pairs, mem_assoc 0 pairs, remove_assoc 1 pairs, split pairs, combine ns ns)
let result_list_sorting =
  List.(sort by_key pairs, stable_sort by_key pairs, fast_sort ( - ) ns, sort_uniq ( - ) ns, merge by_key [(1, "a")] [(1, "b")])
let result_options =
  Option.(is_some none, is_none (some 1), get (Some 1), map succ (Some 1), bind (Some 1) some, join (Some (Some 2)),
          to_list (Some 3), iter ignore None, equal ( = ) None (Some 1))
let result_labels =
  (Option.value None ~default:1, Some 2 |> Option.value ~default:1, Option.fold ~some:succ ~none:0 (Some 4))
let result_results =
  (Result.(is_error (Ok 1), get_ok (map succ (Ok 1)), to_option (bind (Ok 1) (fun n -> Error n))),
   Stdlib.List.fold_left min max_int ns, min_int < 0, neg_infinity < infinity, Char.equal 'a' (Char.chr 97))
let result_others =
  (String.concat ", " ["a"; "b"; "c"], String.length "abc", "abc".[1], string_of_bool true, Int.compare 2 1, Int.max 1 2,
   Fun.flip ( - ) 1 3, Fun.negate small 1, Fun.const 1 (), Either.is_left (Either.right 1), (Ok 1 : (int, string) result))
