(* Arrays and loops. Under the metric `ticks`, only what `tick` spends is counted. *)

let count_pairs a total =
  let found = ref 0 in
  for i = 0 to Array.length a - 1 do
    for j = i + 1 to Array.length a - 1 do
      tick 1;
      if a.(i) + a.(j) = total then incr found
    done
  done;
  !found

let rec power x n =
  if n <= 0 then 1
  else begin
    tick 1;
    let half = power x (n / 2) in
    if n mod 2 = 0 then half * half else x * half * half
  end
