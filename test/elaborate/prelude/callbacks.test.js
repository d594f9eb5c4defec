// A lower or an exact bound counts on each call that a model makes of its function argument, unless it is known to be loose.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { callsAsOcaml } from '../../../src/elaborate/stdlib/callbacks.js';
import { needing } from '../../support/tools.js';
import { assertAgreement } from '../agreement.js';

/** Functions that note each call, and `calls`, which gives the notes of some work on each of a few lists. */
const HEAD = `module M = Map.Make (Int)
module S = Set.Make (Int)
let notes = ref []
let f x = notes := x :: !notes; x
let u x = ignore (f x)
let p x = f x > 1
let o x = if p x then Some x else None
let f2 a b = f (10 * a + b) mod 7
let u2 a b = ignore (f2 a b)
let p2 a b = f2 a b > 1
let c2 a b = u2 a b; compare a b
let code c = f (Char.code c)
let drain s = u (-1); Seq.iter u s
let calls work =
  List.map (fun l -> notes := []; (try work l with _ -> u (-2)); !notes) [[]; [2]; [0; 1]; [1; 3; 0; 2]; [5; 4; 3; 2; 9]]
let seq l = Seq.map f (List.to_seq l)
let pairs l = Seq.map (fun x -> x, x) (seq l)
let chars l = Seq.map Char.chr (seq l)
let text l = String.concat "" (List.map string_of_int l)
let first l = List.nth_opt l 0
let result l = match l with [] -> Error 7 | x :: _ -> Ok x
let either l = match l with [] -> Either.Left 7 | x :: _ -> Either.Right x
let table l = let t = Hashtbl.create 1 in List.iter (fun x -> Hashtbl.add t (x / 2) x) l; t
let unordered () = notes := List.sort compare !notes
let map l = List.fold_left (fun m x -> M.add x x m) M.empty l
`;

/** For each module, `$` and the calls. Functions that take the same arguments are joined by `|`. */
const text = (value) => [
  value,
  `iter (fun c -> ignore (code c)) $; iteri (fun i c -> u2 i (code c)) $; exists|for_all (fun c -> code c > 49) $;
  map (fun c -> Char.chr (code c)) $; mapi (fun i c -> u i; c) $; init (List.length l) (fun i -> Char.chr (f i));
  fold_left (fun a c -> f2 a (code c)) 0 $; fold_right (fun c a -> f2 a (code c)) $ 0; of_seq (chars l)`,
];
const SEQUENCE = `iter u $; iteri u2 $; map f $; mapi f2 $; exists|for_all|find_opt p $; find_map o $; fold_left f2 0 $;
  fold_right f2 $ 0; fold_left_map (fun a x -> f2 a x, x) 0 $; init (List.length l) f; of_seq (seq l); iter2 u2 $ @;
  map2 f2 $ @; exists2|for_all2 p2 $ @`;
const CALLS = {
  List: [
    'l',
    `${SEQUENCE}; filter|find|find_all|partition p $; filter_map o $; filteri p2 $; rev_map f $; rev_map2 f2 $ @;
    concat_map (fun x -> [f x]) $; fold_left2 (fun a x y -> f2 a (x + y)) 0 $ @; fold_right2 (fun x y a -> f2 a (x + y)) $ @ 0;
    compare|merge c2 $ @; equal p2 $ @; partition_map (fun x -> if p x then Either.Left x else Either.Right x) $`,
    '[1; 3; 2; 0]',
  ],
  Array: ['(Array.of_list l)', SEQUENCE, '[|1; 3; 2; 0|]'],
  String: text('(text l)'),
  Bytes: text('(Bytes.of_string (text l))'),
  Option: [
    '(first l)',
    'bind $ o; compare c2 $ @; equal p2 $ @; fold ~none:0 ~some:f $; iter u $; map f $',
    '(Some 1)',
  ],
  Result: [
    '(result l)',
    `bind $ (fun x -> Ok (f x)); compare ~ok:c2 ~error:c2 $ @; equal ~ok:p2 ~error:p2 $ @; fold ~ok:f ~error:f $;
    iter|iter_error u $; map|map_error f $`,
    '(Ok 1)',
  ],
  Either: [
    '(either l)',
    `compare ~left:c2 ~right:c2 $ @; equal ~left:p2 ~right:p2 $ @; fold|map ~left:f ~right:f $; for_all ~left:p ~right:p $;
    iter ~left:u ~right:u $; map_left|map_right f $`,
    '(Either.Left 1)',
  ],
  Seq: [
    '(seq l)',
    `iter u $; fold_left f2 0 $; map f $ |> drain; filter p $ |> drain; filter_map o $ |> drain; append $ $ |> drain;
    flat_map|concat_map (fun x -> seq [x; x]) $ |> drain; unfold (fun x -> if f x < 3 then Some (x, x + 1) else None) 0 |> drain`,
  ],
  Queue: ['(Queue.of_seq (seq l))', 'iter u $; fold f2 0 $; add_seq $ (seq l)'],
  Stack: ['(Stack.of_seq (seq l))', 'iter u $; fold f2 0 $; add_seq $ (seq l)'],
  Buffer: ['(Buffer.create 1)', 'add_seq $ (chars l); of_seq (chars l)'],
  Hashtbl: [
    '(table l)',
    `iter u2 $ |> unordered; fold (fun k x () -> u2 k x) $ () |> unordered; filter_map_inplace (fun _ x -> o x) $ |> unordered;
    of_seq (pairs l); add_seq|replace_seq $ (pairs l)`,
  ],
  Fun: ['', 'flip f2 1 2; negate p 1; protect ~finally:(fun () -> u 1) (fun () -> List.hd l)'],
  Map: [
    '(map l)',
    'iter u2 $; fold (fun k _ a -> f2 k a) $ 0; filter|partition p2 $; map f $; mapi f2 $; filter_map (fun k _ -> o k) $',
  ],
  Set: ['(S.of_list l)', 'iter u $; fold f2 $ 0; filter|partition p $'],
};

const CASES = Object.entries(CALLS).flatMap(([module, [value, calls, other]]) =>
  calls.split(/;\s+(?=[\w|]+ [^;]*)(?![^([]*[)\]])/).flatMap((call) => {
    const [, names, rest] = /^(\S+) (.*)$/s.exec(call);
    const operands = rest.replaceAll('$', value).replaceAll('@', other);
    const path = { Map: 'M', Set: 'S' }[module] ?? module;
    return names.split('|').map((name) => [`${module}.${name}`, `${path}.${name} ${operands}`]);
  }),
);

needing(test, 'ocaml')("each model that is said to call back as OCaml's function does, does", () => {
  assert.equal(
    CASES.filter(([name]) => !callsAsOcaml(name)),
    [],
  );
  const results = CASES.map(([, call], i) => `let result_${i} = calls (fun l -> ignore (${call}))\n`);
  assertAgreement(HEAD + results.join(''), (name) => CASES[name.slice('result_'.length)][0]);
});

test.run();
