(* Loops over integers: up, down, nested, by halves, and until an equality. *)
let rec factorial n = if n = 0 then 1 else (tick 1; n * factorial (n - 1))

let rec fibonacci n = if n < 2 then n else (tick 1; fibonacci (n - 1) + fibonacci (n - 2))

let sum_to n =
  let rec loop i total = if i > n then total else (tick 1; loop (i + 1) (total + i)) in
  loop 1 0

let triangle n =
  let rec inner j = if j < n then (tick 1; inner (j + 1)) in
  let rec outer i = if i < n then (inner i; outer (i + 1)) in
  outer 0

let rec by_twos n = if n > 0 then (tick 1; by_twos (n - 2))

let rec power x n =
  if n <= 0 then 1
  else
    let half = power x (n / 2) in
    tick 1;
    if n mod 2 = 0 then half * half else half * half * x

let rec search holds low high =
  if low >= high then low
  else
    let middle = (low + high) / 2 in
    if holds middle then search holds low middle else search holds (middle + 1) high

let root n = search (fun k -> tick 1; k * k >= n) 0 n

let rec gcd a b = if b = 0 then a else (tick 1; gcd b (a mod b))

let choose n k = factorial n / (factorial k * factorial (n - k))

let rec replicate n x = if n = 0 then [] else x :: replicate (n - 1) x

let ones n = List.iter (fun _ -> tick 1) (replicate n 1)
