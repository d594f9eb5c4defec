(* Trees with many constructors: rewriting, differentiating, and an environment. *)
type formula = Atom of int | Not of formula | And of formula * formula | Implies of formula * formula

let rec check = function
  | Atom _ -> tick 1
  | Not a -> tick 1; check a
  | And (a, b) | Implies (a, b) -> tick 1; check a; check b

let rec without_implications = function
  | Atom n -> Atom n
  | Not a -> Not (without_implications a)
  | And (a, b) -> And (without_implications a, without_implications b)
  | Implies (a, b) -> Not (And (without_implications a, Not (without_implications b)))

let rec simplify = function
  | Not (Not a) -> simplify a
  | Not a -> Not (simplify a)
  | And (a, b) -> And (simplify a, simplify b)
  | other -> other

let check_plain f = check (simplify (without_implications f))

type term = Variable of string | Sum of term * term | Product of term * term | Let of string * term * term

let rec lookup name = function
  | [] -> 0
  | (own, value) :: rest -> tick 1; if own = name then value else lookup name rest

let rec evaluate env = function
  | Variable name -> lookup name env
  | Sum (a, b) -> evaluate env a + evaluate env b
  | Product (a, b) -> evaluate env a * evaluate env b
  | Let (name, a, b) -> evaluate ((name, evaluate env a) :: env) b

let is_empty = function [] -> true | _ -> false

let tail = function [] -> [] | _ :: rest -> rest

let rec steps xs = if is_empty xs then 0 else (tick 1; 1 + steps (tail xs))
