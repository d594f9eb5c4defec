type cell = { mutable content : int }
type table = Table of (int, int) Hashtbl.t
type endless = Again of int * endless
exception Carrying of int array
module Numbers = Weak.Make (Int)
external native : int -> int = "native"

let fine xs = List.length xs
let counter = Atomic.make 0
let bump () = Atomic.incr counter
let reads c = c.content
let unwraps (Table t) = t
let loops (Again (n, _)) = n
let throws () = raise (Carrying [||])
let by_functor n = Numbers.singleton n
let calls_native n = native n
let prints n = Scanf.sscanf n "%d" succ
let rare xs = Marshal.to_string xs []
let labelled ~start xs = start :: xs
let repeats n = for _ = 1 to n do () done
let inspects e = match e with Not_found -> 0 | _ -> 1
let variable_tick n = tick n; n
let rec cycle = 1 :: cycle
let rec even n = n = 0 || odd (n - 1)
and odd n = n > 0 && even (native n)
let indirect n = even n
let low, high = (native 0, 1)
let shadowed counter = counter + 1
let () = bump ()

module Sealed : sig val x : int end = struct let x = Oo.id let fine = native end
open Sealed
let not_hidden xs = fine xs

open Unknown_library
let from_there n = whatever n
let maybe_hidden n = shadowed n
