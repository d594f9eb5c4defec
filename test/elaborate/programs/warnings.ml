type tree = Leaf | Node of tree * int * tree
type flags = { on : bool; level : int option }

let head (x :: _) = x
let second = function [] -> 0 | _ :: x :: _ -> x
let both a b = match a, b with true, _ -> 1 | _, false -> 2
let small = function 0 | 1 -> true | 3 -> false
let vowel = function 'a' .. 'z' -> true
let deep = function Leaf -> 0 | Node (Leaf, _, _) -> 1
let guarded = function Some n when n > 0 -> n | None -> 0
let record = function { on = false; _ } -> 0 | { level = Some n; _ } -> n
let Some low, high = (Some 1, 2)
let priced (f : int -[1]-> int) = f 0
let complete = function [], _ | _, [] -> 0 | _ :: _, _ :: _ -> 1

open Unknown_library
