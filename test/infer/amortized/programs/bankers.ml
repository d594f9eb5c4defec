let tick _ = ()

type 'a queue = { front : 'a list; lenf : int; rear : 'a list; lenr : int }
let rec onto xs acc = match xs with [] -> acc | x :: rest -> tick 1; onto rest (x :: acc)
let rec append xs ys = match xs with [] -> ys | x :: rest -> tick 1; x :: append rest ys
let check q =
  if q.lenr <= q.lenf then q
  else { front = append q.front (onto q.rear []); lenf = q.lenf + q.lenr; rear = []; lenr = 0 }
let snoc q x = check { q with rear = x :: q.rear; lenr = q.lenr + 1 }
let uncons q = match q.front with [] -> None | x :: front -> Some (x, check { q with front; lenf = q.lenf - 1 })
let rec drain q = match uncons q with None -> [] | Some (x, rest) -> x :: drain rest
let through xs = drain (List.fold_left snoc { front = []; lenf = 0; rear = []; lenr = 0 } xs)
