// Where the other senses must refuse: the core program may cost more than the source, and no sense serves for another.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verifyCertificate } from '../../../src/kernel/verify.js';
import { compareWithSource } from '../../../src/prove/certificate/compare.js';
import { execute } from '../../support/cli.js';
import { temporaryFolder } from '../../support/folders.js';
import { needing } from '../../support/tools.js';
import { messagesOf, proveText } from '../support.js';

const TICK = 'let tick _ = ()\n';
const val = (text) => `[@@@amor {| ${text} |}]\n`;
const proveMl = (text, options) =>
  proveText(TICK + text, { file: 'a.ml', stated: true, counterexamples: false, ...options });

for (const [what, text, status, reason] of [
  [
    'a lazy value is paid for once',
    `${val('val lower f : unit -[2]-> unit')}let f () = let l = lazy (tick 1) in Lazy.force l; Lazy.force l`,
    'unsupported',
    'amor has no lower bound for forcing a lazy value',
  ],
  [
    'a lazy coin is drawn once',
    `${val('val expected f : unit -[2]-> unit')}let f () = let c = lazy (Random.bool ()) in if Lazy.force c && Lazy.force c then tick 8`,
    'unsupported',
    'amor has no expected bound for forcing a lazy value',
  ],
  [
    'a copy of a generator repeats its draws',
    `${val('val expected f : Random.State.t -[2]-> unit')}let f s = if Random.State.bool (Random.State.copy s) && Random.State.bool s then tick 8`,
    'unknown',
    'cannot pay for this tick',
  ],
  [
    "a user's own Random is no draw",
    `module Random = struct let bool () = true end\n${val('val expected f : unit -[1]-> unit')}let f () = if Random.bool () then tick 2`,
    'unknown',
    'cannot pay for this tick',
  ],
  [
    'a sort has no exact number of comparisons',
    `${val('val exact f : unit -[1]-> int list')}let f () = List.sort (fun a b -> tick 1; a - b) [1; 2]`,
    'unknown',
    'cannot show that this leaves what the signature promises',
  ],
  [
    'a call may give back and then raise',
    `let g () = tick (-5); raise Exit\n${val('val lower f : unit -[0]-> unit')}let f () = try g () with Exit -> ()`,
    'unknown',
    'this may give back any amount and then raise',
  ],
  [
    'a call that raises has no exact cost',
    `let g () = tick 1; raise Exit\n${val('val exact f : unit -[0]-> unit')}let f () = try g () with Exit -> ()`,
    'unknown',
    'an exact bound says nothing of what this has spent if it raises',
  ],
  [
    'what is given back could be staked',
    `${val('val expected f : unit -[1]-> unit')}let f () = tick 1; tick (-1)`,
    'unknown',
    'an expected bound allows no cost that is given back',
  ],
  [
    'an assumption has one sense',
    `${val('assume val Str.work : int -[3]-> int')}${val('val lower f : int -[3]-> int')}let f x = Str.work x`,
    'unknown',
    '`Str.work` has no lower bound, and one sense never serves for another',
  ],
  [
    'a cell of functions has one sense',
    `${val('val hook : (unit -[3]-> unit) ref')}let hook = ref (fun () -> tick 3)\n${val('val lower f : unit -[3]-> unit')}let f () = !hook ()`,
    'unknown',
    '`hook` has no lower bound, and one sense never serves for another',
  ],
]) {
  test(`${what}, so the claim is ${status}`, async () => {
    const result = await proveMl(text);
    assert.is(result.claims.find(({ name }) => name === 'f').status, status);
    assert.match(messagesOf(result), reason);
  });
}

test('an assumption of the same sense serves, and the statement names it', async () => {
  const { outcome, assumptions } = await proveMl(
    `${val('assume val lower Str.work : int -[3]-> int')}${val('val lower f : int -[6]-> int')}let f x = Str.work (Str.work x)`,
  );
  assert.equal([outcome, assumptions], ['conditional', ['assume val lower Str.work : int -[3]-> int']]);
});

test('a cell of functions with no claim gets the sense of its users', async () => {
  const result = await proveMl(
    `let hook = ref (fun () -> tick 3)\n${val('val lower f : unit -[3]-> unit')}let f () = !hook ()`,
  );
  assert.is(result.outcome, 'proved', messagesOf(result));
});

test('a definition has one claim of each sense, all of one type', async () => {
  const faults = async (claims) =>
    (await proveText(`${claims}\nlet f x = x`)).diagnostics.map(({ message }) => message);
  assert.equal(await faults('val lower f : int -> int\nval lower f : int -> int'), [
    '`f` has a `val lower` already, on line 1',
  ]);
  assert.equal(await faults("val f : 'a -> 'a\nval lower f : int -> int"), [
    'the claims of `f` have different OCaml types',
  ]);
});

test('a local signature has the sense of the claim around it, and may not name one', async () => {
  const local = (word, cost) =>
    `${val('val lower f : (n : nat) -[n]-> unit')}let f n =
      let rec go n = if n > 0 then (tick 2; go (n - 1)) [@@amor {| val ${word} go : (n : nat) -[${cost}]-> unit |}] in go n`;
  assert.is((await proveMl(local('', 'n'))).outcome, 'proved');
  assert.is((await proveMl(local('', '3 * n'))).outcome, 'not-proved');
  assert.match(
    messagesOf(await proveMl(local('lower', 'n'))),
    'a local signature has the sense of the claim around it',
  );
});

test('each word after `val` gives its sense', async () => {
  const { claims } = await proveText(
    'val upper lower : int -[1]-> int\nval exact lower : int -[1]-> int\nlet lower x = tick 1; x',
  );
  assert.equal(
    claims.map(({ name, sense, status, type }) => [name, sense, status, type]),
    [
      ['lower', undefined, 'proved', 'int -[1]-> int'],
      ['lower', 'exact', 'proved', 'int -[1]-> int'],
    ],
  );
});

test('a value may have the name of a sense', async () => {
  const { claims } = await proveText('val lower : int -[1]-> int\nlet lower x = tick 1; x');
  assert.equal([claims[0].name, claims[0].sense, claims[0].status], ['lower', undefined, 'proved']);
});

test('an interface may state a sense, beside the claim of the implementation', async () => {
  const text = `val f : int -> int\n${val('val lower f : int -[2]-> int')}${val('val exact f : int -[1]-> int')}`;
  const { claims } = await proveMl(`${val('val f : int -[1]-> int')}let f x = tick 1; x + 0`, {
    interface: { file: 'a.mli', text },
  });
  assert.equal(
    claims.map(({ sense = 'upper', status }) => `${sense} ${status}`),
    ['upper proved', 'lower unknown', 'exact proved'],
  );
});

test('a bound from below on a function that never returns gets a warning', async () => {
  const warned = async (code) =>
    (await proveMl(`${val('val lower f : bool -[1]-> unit')}${code}`)).diagnostics.map((each) => each.code);
  assert.equal(await warned('let rec f b = tick 1; f b'), ['never-returns']);
  assert.equal(await warned('let f b = tick 1; if b then failwith "" else while true do () done'), ['never-returns']);
  assert.equal(await warned('let stop () = raise Exit\n'.concat('let f _ = tick 1; stop ()')), ['never-returns']);
  assert.equal(await warned('let rec f b = tick 1; if b then f false'), []);
  assert.equal(await warned('let f _ = tick 1; try raise Exit with Exit -> ()'), []);
});

test('an expected bound beside a function that seeds gets a warning', async () => {
  const { diagnostics } = await proveMl(
    `${val('val expected f : unit -[1]-> unit')}let f () = Random.init 1; if Random.bool () then tick 2`,
  );
  assert.equal(
    diagnostics.map(({ code }) => code),
    ['seeded-draws'],
  );
});

test('a certificate is about a source only if it has each claim in its sense', async () => {
  const source = (...senses) =>
    `${senses.map((sense) => `val ${sense} f : int -[1]-> int\n`).join('')}let f x = tick 1; x`;
  const differs = async (proved, claimed) => {
    const { certificate } = verifyCertificate((await proveText(source(...proved))).certificate);
    return (await compareWithSource(certificate, source(...claimed), { file: 'a.amor' })).difference;
  };
  assert.is(await differs(['', 'lower'], ['lower', '']), undefined);
  for (const [proved, claimed] of [
    [[''], ['lower']],
    [['lower'], ['']],
    [['expected'], ['']],
    [
      ['', 'lower'],
      ['', 'exact'],
    ],
  ])
    assert.is(await differs(proved, claimed), 'the claim of `f` has changed');
});

test("a certificate is not about a source if it bounds from below what only amor's model does", async () => {
  const text = `${TICK}let f () = let l = lazy (tick 1) in Lazy.force l; Lazy.force l`;
  const { certificate } = verifyCertificate((await proveText(text, { file: 'a.ml' })).certificate);
  certificate.declarations.at(-1).sense = 'lower';
  const { difference } = await compareWithSource(certificate, text, { file: 'a.ml' });
  assert.is(difference, "its lower bound of `f` holds only of amor's model");
});

const USES = [
  'List.sort (fun a b -> tick 1; a - b) [1; 2; 3; 4]',
  'S.mem 1 (S.add 2 (S.singleton 1))',
  'S.exists (fun _ -> tick 1; true) (S.add 2 (S.singleton 1))',
  'H.add (H.create 8) 1 1',
  'List.exists (fun x -> tick 1; x = 1) [1; 2; 3]',
  'List.init 4 (fun i -> tick 2; i)',
  'String.iter (fun _ -> tick 1) "abc"',
  'Printf.ifprintf stdout "%a" (fun _ () -> tick 1) ()',
  'Printf.sprintf "%t" (fun () -> tick 1; "")',
  'Format.ifprintf Format.std_formatter "%t" (fun _ -> tick 1)',
  'Seq.map (fun x -> tick 1; x) (List.to_seq [1; 2]); ()',
  'try List.iter (fun x -> tick 1; if x = 2 then raise Exit) [1; 2; 3] with Exit -> tick 1',
];

needing(test, 'ocaml')("OCaml's library spends no less than the lower bound of its model", async () => {
  const modules = `module S = Set.Make (struct type t = int let compare a b = tick 1; a - b end)
module H = Hashtbl.Make (struct type t = int let equal a b = tick 1; a = b let hash a = tick 1; a end)\n`;
  const code = modules + USES.map((use, i) => `let use${i} () = ignore (${use})\n`).join('');
  const { claims } = await proveMl(code, { stated: false, bound: 'lower' });
  const runs = USES.map((_, i) => `let () = spent := 0; use${i} (); Printf.printf "%d " !spent\n`).join('');
  const cwd = temporaryFolder({ 'a.ml': `let spent = ref 0\nlet tick n = spent := !spent + n\n${code}${runs}` });
  const spent = execute('ocaml', ['-w', '-a', 'a.ml'], { cwd }).stdout.trim().split(' ').map(Number);
  const bounds = USES.map((use, i) => {
    const { status, plain } = claims.find(({ name }) => name === `use${i}`);
    assert.is(status, 'proved', use);
    const bound = Number(/-\[(\d+)\]->/.exec(plain)?.[1] ?? 0);
    assert.ok(bound <= spent[i], `${use} costs ${spent[i]}, and not at least ${bound}`);
    return bound;
  });
  assert.equal(bounds.slice(4, 7), [1, 8, 3]);
});

test.run();
