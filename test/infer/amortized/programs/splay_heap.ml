let tick _ = ()

type heap = E | T of heap * int * heap

let rec partition pivot = function
  | E -> (E, E)
  | T (a, x, b) as t ->
    tick 1;
    if x <= pivot then
      match b with
      | E -> (t, E)
      | T (b1, y, b2) ->
        if y <= pivot then let small, big = partition pivot b2 in (T (T (a, x, b1), y, small), big)
        else let small, big = partition pivot b1 in (T (a, x, small), T (big, y, b2))
    else
      match a with
      | E -> (E, t)
      | T (a1, y, a2) ->
        if y <= pivot then let small, big = partition pivot a2 in (T (a1, y, small), T (big, x, b))
        else let small, big = partition pivot a1 in (small, T (big, y, T (a2, x, b)))

let insert x t = let small, big = partition x t in T (small, x, big)

let rec of_list = function [] -> E | x :: rest -> insert x (of_list rest)
