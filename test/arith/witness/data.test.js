import { test } from 'uvu';
import { reasoning, TREES } from '../support.js';

const LISTS = '(x : int) (y : int) (xs : int list) (ys : int list) (zs : int list)';

reasoning(test, 'measures unfold at known constructors', {
  variables: LISTS,
  holds: [
    'xs = x :: ys |- length xs = 1 + length ys',
    'zs = xs ; xs = x :: ys ; ys = [] |- length zs = 1',
    'length [x; y; 3] = 3',
    'xs = (if x > 0 then ys else zs) |- length xs <= max (length ys) (length zs)',
  ],
  fails: ['xs = x :: ys |- length xs >= 2'],
});

reasoning(test, 'constructors are distinct and injective, and there are no others', {
  variables: LISTS,
  holds: [
    'xs = [] ; xs = x :: ys |- false',
    'xs = x :: ys ; xs = y :: zs |- x = y && ys = zs',
    'xs = ys ; x = y |- x :: xs = y :: ys',
    'xs <> [] |- length xs >= 1',
    'length xs = 0 |- xs = []',
    'xs = x :: xs |- length xs < 0',
  ],
  fails: ['xs <> [] |- length xs >= 2', 'length xs = length ys |- xs = ys'],
});

reasoning(test, 'tuples', {
  variables: '(p : int * int list) (q : int * int list) (x : int) (xs : int list)',
  holds: [
    'p = (x, xs) |- fst p = x && length (snd p) = length xs',
    'fst p = fst q ; snd p = snd q |- p = q',
    'p = q ; xs = snd q ; xs = [x] |- length (snd p) = 1',
  ],
  fails: ['fst p = fst q |- p = q'],
});

reasoning(test, 'equal arguments give equal values', {
  source:
    'measure count (k : int) (xs : int list) = match xs with [] -> 0 | x :: r -> (if x = k then 1 else 0) + count k r',
  variables: LISTS,
  holds: [
    'xs = ys ; zs = ys |- length xs = length zs',
    'x = y + 1 ; xs = ys |- count (x - 1) xs = count y ys',
    'x >= y ; x + length xs <= y |- count x zs = count y zs',
    'xs = ys |- total (fun _ -> length xs) zs = total (fun _ -> length ys) zs',
  ],
  fails: ['x >= y |- count x zs = count y zs'],
});

reasoning(test, 'measures that are not recursive, and types with one constructor', {
  source: `measure three = 3
    type queue = Queue of int list * int list
    measure back (q : queue) = match q with Queue (_, b) -> length b
    measure whole (q : queue) = match q with Queue (f, b) -> length f + length b
    measure weight (o : int option) = match o with None -> 1 | Some _ -> 3
    measure choose2 (n : int) = n * (n - 1) / 2`,
  variables: '(q : queue) (o : int option) (n : int)',
  holds: ['back q <= whole q', 'weight o <= three && weight o <> 2', 'choose2 (n + 1) = choose2 n + n'],
  fails: ['whole q <= back q', 'weight o <= 2'],
});

reasoning(test, 'measures that are booleans or data', {
  source: `measure positive (xs : int list) = match xs with [] -> true | x :: r -> x > 0 && positive r
    measure joined (xs : int list) (ys : int list) = match xs with [] -> ys | x :: r -> x :: joined r ys
    lemma joined_length (xs : int list) (ys : int list) : length (joined xs ys) = length xs + length ys`,
  variables: LISTS,
  holds: [
    'positive xs ; xs = x :: ys |- x >= 1 && positive ys',
    'positive xs ; xs = ys |- positive (1 :: ys)',
    'not (positive xs) |- length xs > 0',
    'joined [x] ys = x :: ys',
    'zs = joined xs (joined ys ys) |- length zs = length xs + 2 * length ys',
  ],
  fails: ['positive ys |- positive (x :: ys)'],
});

reasoning(test, 'stated lemmas are used by matching', {
  source: `${TREES} lemma shallow (t : tree) : depth t <= size t`,
  variables: '(t : tree) (u : tree) (n : int)',
  holds: [
    'size t <= n |- depth t <= n',
    't = Node (u, n, u) |- depth t <= 1 + size u',
    'depth t * size u <= size t * size u',
  ],
  fails: ['size t <= depth t'],
});

reasoning(test, 'a measure at different functions', {
  variables: `(p : int -> cost) (c : cost) ${LISTS}`,
  holds: [
    'total p xs >= 0',
    'p x >= 0',
    'total (fun x -> abs x) xs >= 0',
    'total (fun _ -> 0) xs = 0',
    'total (fun _ -> c) xs = c * length xs',
    'total (fun x -> c * p x + 2 * x + 3) xs = c * total p xs + 2 * total (fun x -> x) xs + 3 * length xs',
    'total (fun x -> min x y) xs <= y * length xs',
    'total (fun x -> x) xs <= total (fun x -> x * x) xs',
    'length ys * total p xs >= 0',
  ],
  fails: ['total (fun x -> x) xs >= 0', 'total p xs >= length xs'],
});

test.run();
