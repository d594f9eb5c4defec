import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { needing } from '../../support/tools.js';
import { assertAgreement } from '../agreement.js';
import { run } from '../support.js';

const withOcaml = needing(test, 'ocaml');

withOcaml('the mutable containers do what they do in OCaml', () => {
  assertAgreement(readFileSync(new URL('containers.ml', import.meta.url), 'utf8'));
});

const OUTCOME = `module M = Map.Make (Int)
module S = Set.Make (Int)
let three = Bytes.make 3 'a'
let buffer = Buffer.create 1
let outcome work =
  match work () with
  | () -> "returns"
  | exception Failure message -> "Failure " ^ message
  | exception Invalid_argument message -> "Invalid_argument " ^ message
  | exception Not_found -> "Not_found"
  | exception Division_by_zero -> "Division_by_zero"
  | exception Queue.Empty -> "Queue.Empty"
  | exception Stack.Empty -> "Stack.Empty"
`;

const onTwo = (module, [a, b]) => [
  ...['iter2', 'map2'].map((name) => `${module}.${name} (fun _ _ -> ()) ${a} ${b}`),
  `${module}.for_all2 (fun _ _ -> true) ${a} ${b}`,
  `${module}.exists2 (fun _ _ -> false) ${a} ${b}`,
  `${module}.combine ${a} ${b}`,
];

const onText = (module, text) => [
  ...['index_from', 'index_from_opt', 'rindex_from', 'rindex_from_opt', 'contains_from', 'rcontains_from'].flatMap(
    (name) => [-2, -1, 3, 4].map((i) => `${module}.${name} ${text} (${i}) 'z'`),
  ),
  ...['index', 'rindex'].map((name) => `${module}.${name} ${text} 'z'`),
  ...['get', 'get_uint8', 'get_int8', 'get_int16_le', 'get_uint16_be'].map((name) => `${module}.${name} ${text} 3`),
  ...['2 2', '(-1) 1', '1 (-1)', '3 0'].map((range) => `${module}.sub ${text} ${range}`),
  `${module}.make (-1) 'a'`,
  `${module}.init (-1) Char.chr`,
];

const onEmpty = (module, names) => names.split(' ').map((name) => `${module}.${name} ${module}.empty`);

const FAULTS = [
  ...`List.hd []; List.tl []; List.nth [1] 1; List.nth [1] (-1); List.nth_opt [] (-1); List.init (-1) succ;
  List.find (fun _ -> true) []; List.assoc 1 []; List.assq 1 []; List.rev_map2 (+) [1] [];
  List.fold_left2 (fun n _ _ -> n) 0 [1] []; List.fold_right2 (fun _ _ n -> n) [] [1] 0; List.mem succ [pred];
  Option.get None; Result.get_ok (Error 1); Result.get_error (Ok 1); Char.chr 256; char_of_int (-1);
  int_of_string "x"; float_of_string "x"; bool_of_string "x"; Int.div 1 0; Int.rem 1 0; Random.int 0; Random.full_int 0;
  Random.State.int (Random.get_state ()) 0; output_substring stdout "a" 1 1; output stdout three 3 1;
  input stdin three 3 1; really_input stdin three (-1) 1; really_input_string stdin (-1);
  Uchar.of_int 0xD800; Uchar.succ Uchar.max; Uchar.pred Uchar.min; Uchar.to_char Uchar.bom;
  M.find 1 M.empty; M.find_first (fun _ -> false) (M.singleton 1 1); M.find_last (fun _ -> false) (M.singleton 1 1);
  S.find 1 S.empty; S.find_first (fun _ -> false) (S.singleton 1); S.find_last (fun _ -> false) (S.singleton 1);
  Array.make (-1) 0; Array.init (-1) succ; Array.create_float (-1); Array.make_matrix (-1) 1 0; Array.make_matrix 1 (-1) 0;
  Array.get [|1|] 1; Array.set [|1|] (-1) 0; Array.sub [|1|] 1 1; Array.fill [|1|] 0 2 0; Array.blit [|1|] 0 [||] 0 1;
  Bytes.create (-1); Bytes.set three 3 'a'; Bytes.extend three (-2) (-2); Bytes.fill three 2 2 'a';
  Bytes.sub_string three 2 2; Bytes.blit three 1 three 0 3; Bytes.blit_string "a" 0 three 3 1; Bytes.set_int16_le three 2 0;
  Buffer.nth buffer 0; Buffer.sub buffer 0 1; Buffer.truncate buffer 1; Buffer.blit buffer 0 three 0 1;
  Buffer.add_substring buffer "a" 1 1; Buffer.add_subbytes buffer three 0 4; Buffer.add_channel buffer stdin (-1);
  Queue.pop (Queue.create ()); Queue.peek (Queue.create ()); Stack.pop (Stack.create ()); Stack.top (Stack.create ());
  Hashtbl.find (Hashtbl.create 1) 1`.split(/;\s+/),
  ...onTwo('List', ['[1]', '[]']),
  ...onTwo('Array', ['[|1|]', '[||]']),
  ...onText('String', '"abc"'),
  ...onText('Bytes', 'three'),
  ...onEmpty('M', 'min_binding max_binding choose'),
  ...onEmpty('S', 'min_elt max_elt choose'),
];

withOcaml("each function raises OCaml's exception, with OCaml's message", () => {
  const results = FAULTS.map((call, i) => `let result_${i} = outcome (fun () -> ignore (${call}))\n`);
  assertAgreement(OUTCOME + results.join(''), (name) => FAULTS[name.slice('result_'.length)]);
});

withOcaml('the Latin-1 changes of case are those of OCaml, on every character', () => {
  const names = ['uppercase', 'lowercase', 'capitalize', 'uncapitalize'];
  const changes = [
    ...names.flatMap((name) => [`String.${name}`, `(fun s -> Bytes.(to_string (${name} (of_string s))))`]),
    ...['uppercase', 'lowercase'].map((name) => `(String.map Char.${name})`),
  ];
  const text = `let texts = "" :: List.init 256 (fun n -> String.make 2 (Char.chr n))
let digest change = List.fold_left (fun sum s -> String.fold_left (fun n c -> (n * 257 + Char.code c) mod 1000003) sum (change s)) 0 texts\n`;
  assertAgreement(text + changes.map((change, i) => `let result_${i} = digest ${change}\n`).join(''));
});

test("RaML's arrays are OCaml's, and `ref_swap` gives the old contents", () => {
  const source = `let swapped (a : int Rarray.t) =
  let r = ref (Rarray.get a 0) in
  Rarray.set a 1 (Raml.ref_swap r (Rarray.length a));
  (a, !r)`;
  assert.is(run(source, 'swapped [|7; 0; 0|]', { file: 'a.raml' }).value, '([|7; 7; 0|], 3)');
});

test('no handler catches an exit', () => {
  const { outcome, diagnostic } = run('let leave () = try exit 0 with _ -> 1', 'leave ()', { file: 'a.ml' });
  assert.is(outcome, 'failed');
  assert.match(diagnostic.message, 'exit');
});

test('a sequence that is for one use raises at the second, and a memoized one runs its source once', () => {
  const source = `let twice wrap =
  let runs = ref 0 in
  let xs = wrap (fun () -> incr runs; Seq.Cons (1, Seq.empty)) in
  let first = Seq.length xs in
  let second = try Seq.length xs with Seq.Forced_twice -> -1 in
  (first, second, !runs)`;
  assert.is(run(source, '[twice Seq.once; twice Seq.memoize]', { file: 'a.ml' }).value, '[(1, -1, 1); (1, 1, 1)]');
});

test.run();
