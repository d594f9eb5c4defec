import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verify } from '../../src/library/verify.js';
import { runSource } from '../../src/run/source.js';
import { resolverOf } from '../elaborate/support.js';
import { execute } from '../support/cli.js';
import { temporaryFolder } from '../support/folders.js';
import { needing } from '../support/tools.js';
import { proveText, statuses } from './support.js';

const ml = { file: 'a.ml' };
const attribute = (text) => `[@@@amor {| ${text} |}]\n`;
const HASH = 'external hash : string -> int = "c_hash"\n';
const HASH_COST = 'assume val hash : (s : string) -[String.length s]-> int';
const SOURCE = `${attribute(`${HASH_COST}
assume val Lib.iter : forall (c : cost). f:('a -[c]-> unit) -> (xs : 'a list) -[c * length xs]-> unit
assume val Lib.unused : int -[1]-> int`)}${HASH}
let once s = hash s
let twice s = once (s ^ s)
let each xs = Lib.iter xs ~f:(fun _ -> Raml.tick 2.0; ignore (hash "abc"))
let apart xs = List.iter (fun _ -> Raml.tick 1.0) xs
`;

/** For each claim, its status and its cost. */
async function summary(text, options = ml) {
  const { claims, diagnostics } = await proveText(text, options);
  assert.equal(
    diagnostics.filter(({ code }) => code !== 'unsupported'),
    [],
  );
  const cost = ({ type }) => /-\[(.*)\]->/.exec(type)?.[1] ?? '0';
  return claims.map((claim) => `${claim.name} ${claim.status}${claim.type && ` ${cost(claim)}`}`).join('; ');
}

async function refusal(text, options = ml) {
  const { outcome, diagnostics } = await proveText(text, options);
  assert.is(outcome, 'malformed');
  return `${diagnostics[0].at.file}:${diagnostics[0].at.line}: ${diagnostics[0].message}`;
}

test('what relies on an assumption is conditional, and the rest is proved', async () => {
  const { outcome, claims, assumptions } = await proveText(SOURCE, ml);
  assert.is(outcome, 'conditional');
  assert.equal(
    claims.map(({ name, status, assumptions }) => [name, status, assumptions]),
    [
      ['once', 'conditional', ['hash']],
      ['twice', 'conditional', ['hash']],
      ['each', 'conditional', ['Lib.iter', 'hash']],
      ['apart', 'proved', undefined],
    ],
  );
  assert.equal(
    claims.slice(1, 3).map(({ type }) => type),
    ['(s : string) -[2 * String.length s]-> int', "(xs : 'a list) -[5 * length xs]-> unit"],
  );
  assert.equal(
    assumptions.map((line) => line.split(' ')[2]),
    ['Lib.iter', 'hash'],
  );
});

test('an assumption that no chosen claim uses is not in the certificate', async () => {
  const { outcome, assumptions, certificate } = await proveText(SOURCE, { ...ml, only: 'apart' });
  assert.equal([outcome, assumptions, JSON.parse(certificate).version], ['proved', undefined, 1]);
});

test('a false assumption proves nothing of what does not use it', async () => {
  const source = `assume val lie : unit -> (r : int | false)
let x = lie ()
val f : unit -[0]-> unit
let f () = tick 1
val g : unit -[0]-> int
let g () = tick 1; lie ()`;
  assert.equal(statuses(await proveText(source)), { x: 'conditional', f: 'refuted', g: 'refuted' });
});

test('a caller pays what is assumed, and meets its preconditions', async () => {
  const { claims } = await proveText(`assume val Lib.f : (n : nat) -[n]-> int
val cheap : (n : nat) -[n / 2]-> int
let cheap n = Lib.f n
val careless : (n : int) -[max 0 n]-> int
let careless n = Lib.f n`);
  assert.equal(
    claims.map(({ status }) => status),
    ['unknown', 'unknown'],
  );
});

test('an assumption stands before or after its external, in a module, or in the interface', async () => {
  const [use, expected] = ['let f s = hash s', 'f conditional String.length s'];
  assert.is(await summary(`${HASH}${attribute(HASH_COST)}${use}`), expected);
  assert.is(
    await summary(`module M = struct ${HASH} end ${attribute(HASH_COST.replace('hash', 'M.hash'))} open M ${use}`),
    expected,
  );
  assert.is(
    await summary(
      `module M : sig val hash : string -> int end = struct ${attribute(HASH_COST)}${HASH} end open M ${use}`,
    ),
    expected,
  );
  const text = `${HASH}${attribute(HASH_COST)}val f : string -> int`;
  assert.is(await summary(HASH + use, { ...ml, interface: { file: 'a.mli', text } }), expected);
});

test('it is about one external, and not a later one of that name', async () => {
  const source = `${attribute(HASH_COST)}${HASH}let f s = hash s\n${HASH.replace('c_hash', 'c_other')}let g s = hash s`;
  assert.is(await summary(source), 'f conditional String.length s; hash unsupported; g unsupported');
});

test("a library's function is found through an alias, an `open` and a functor's argument", async () => {
  const source = `${attribute('assume val Lib.Inner.f : int -[3]-> int')}
module L = Lib.Inner
let a n = L.f n
module Twice (X : sig val f : int -> int end) = struct let g n = X.f (X.f n) end
module T = Twice (Lib.Inner)
let b n = T.g n
module Lib = struct module Inner = struct let f n = n end end
let c n = Lib.Inner.f n
open L
let d n = f n`;
  assert.match(await summary(source), /^a conditional 3; .*b conditional 6; .*c proved 0; d conditional 3$/);
});

test("it can stand for the standard library's functions, and for another file's", async () => {
  const resolve = resolverOf({ 'util.ml': 'let count xs = let n = ref 0 in List.iter (fun _ -> incr n) xs; !n' });
  const source = `${attribute(`assume val Util.count : (xs : 'a list) -[length xs]-> int
assume val Sys.command : string -[7]-> int
assume val Stdlib.at_exit : (unit -[1]-> unit) -[2]-> unit`)}
let a xs = Util.count xs + Sys.command "ls"
let b () = at_exit (fun () -> Raml.tick 1.0)`;
  assert.is(await summary(source, { ...ml, resolve }), 'a conditional length xs + 7; b conditional 2');
});

test("a project's assumptions hold for the source's own externals, in its own types", async () => {
  const text = `measure weight (xs : 'a list) = match xs with [] -> 1 | _ :: rest -> 2 + weight rest
assume val A.pack : (xs : A.t list) -[weight xs]-> int
assume val Zip.size : string -[4]-> int
assume val Unnamed.f : no_such_type`;
  const source = 'type t = T\nexternal pack : t list -> int = "c"\nlet f xs = pack xs + Zip.size ""';
  const options = { ...ml, assumptions: [{ file: 'foreign.amor', text }] };
  assert.is(await summary(source, options), 'f conditional weight xs + 4');
  assert.is(
    await summary(`${attribute('assume val Zip.size : string -[1]-> int')}let f () = Zip.size ""`, options),
    'f conditional 1',
  );
  assert.is(await refusal('let f = Unnamed.f', options), 'foreign.amor:4: the type `no_such_type` is not defined');
});

test('a faulty assumption is refused, with its place and its cause', async () => {
  const inFile = (text) => ({ ...ml, assumptions: [{ file: 'f.amor', text }] });
  for (const [text, options, message] of [
    [
      `${attribute('assume val hash : int -[1]-> int')}${HASH}`,
      ml,
      'a.ml:1: this is not the type of the external `hash`',
    ],
    [
      `${attribute("assume val hash : 'a -[1]-> int")}${HASH}`,
      ml,
      'a.ml:1: this is not the type of the external `hash`',
    ],
    [attribute(HASH_COST), ml, 'a.ml:1: no `external hash` follows this assumption'],
    [
      `${attribute(HASH_COST)}let hash (s : string) = 0`,
      ml,
      'a.ml:1: `hash` has a definition here, so its type cannot be assumed',
    ],
    [
      `let hash (s : string) = 0\n${HASH_COST}`,
      {},
      'a.amor:2: `hash` has a definition here, so its type cannot be assumed',
    ],
    [`${HASH_COST}\n${HASH_COST}`, {}, 'a.amor:2: `hash` has an assumption already, on line 1'],
    ['assume val M.f : int -[?]-> int', {}, 'a.amor:1: only the signature of a definition can have a hole'],
    [
      'assume val M.n : (n : int | false)',
      {},
      'a.amor:1: only the arguments and results of an assumed function can have facts',
    ],
    ['assume val M.n : nat', {}, 'a.amor:1: only the arguments and results of an assumed function can have facts'],
    ['module M = struct end\nassume val M.f : int', {}, 'a.amor:2: the module `M` has no value `f`'],
    [
      'assume val Cost.tick : int -> unit',
      { ticks: ['Cost.tick'] },
      "a.amor:1: `Cost.tick` is the project's tick, so nothing can be assumed of it",
    ],
    [
      '',
      inFile('let f x = x'),
      'f.amor:1: a file of assumptions can have only `assume val`, `measure`, `lemma` and `open`',
    ],
    [
      '',
      inFile('assume val M.f : int\nassume val M.f : int'),
      'f.amor:2: `M.f` has an assumption already, at f.amor:1',
    ],
  ])
    assert.is(await refusal(text, options), message);
});

test('a source must have each assumption of its certificate, as it is', async () => {
  const { certificate } = await proveText(SOURCE, ml);
  const against = (source, text = certificate) => verify(text, { ...ml, source });
  assert.is((await against(SOURCE)).status, 'conditional');
  for (const source of [
    SOURCE.replace(HASH_COST, ''),
    SOURCE.replace('-[String.length s]->', '-[String.length s + 1]->'),
    SOURCE.replace('c_hash', 'c_other'),
    SOURCE.replace(HASH_COST, '').replace(HASH, 'let hash (s : string) = 0\n'),
  ]) {
    for (const text of [certificate, certificate.replace('\\"reading\\":', '\\"reading\\":-')]) {
      const { status, message } = await against(source, text);
      assert.is(status, 'invalid');
      assert.match(message, /the source lacks, or does not use, what it assumes of .*`hash`/);
    }
  }
});

test('a certificate cannot pass an assumption off as an external, nor slip one in', async () => {
  const source = `${attribute('assume val hash : string -> int')}${HASH}let f s = hash s`;
  const { certificate } = await proveText(source, ml);
  const disguised = certificate.replace('"kind":"assumption"', '"kind":"external"');
  assert.match((await verify(disguised, { ...ml, source })).message, '`hash` is not in the source as it is');
  const json = JSON.parse(certificate);
  const assumed = json.statement.find(({ kind }) => kind === 'assumption');
  json.statement.push({ ...assumed, derived: true, members: [{ ...assumed.members[0], name: 'more' }] });
  assert.match((await verify(JSON.stringify(json), { ...ml, source })).message, 'what it assumes of `more`');
});

test('a run stops at assumed code', () => {
  const { outcome, diagnostic } = runSource(SOURCE, 'twice "a"', ml);
  assert.equal(
    [outcome, diagnostic.message],
    ['limit', 'the run was stopped at `hash`, which is code that amor cannot run'],
  );
});

const PRIMITIVES = `external length : string -> int = "%string_length"
external ( +! ) : int -> int -> int = "%addint"
external id : 'a -> 'a = "%identity"
external code : char -> int = "%identity"
external rank : bool -> int = "%identity"
external ( |>> ) : 'a -> ('a -> 'b) -> 'b = "%revapply"
external ( @@@ ) : ('a -> 'b) -> 'a -> 'b = "%apply"
external both : bool -> bool -> bool = "%sequand"
external same : string -> string -> bool = "%equal"
external first : 'a * 'b -> 'a = "%field0"
external peek : string -> int -> char = "%string_unsafe_get"
external size : 'a array -> int = "%array_length"
let rec loop n = if n <= 0 then 0 else (tick 1; 1 + loop (n - 1))
let f s = id (length s +! rank true) |>> loop
let g a = size a
`;

test("OCaml's own primitives need no assumption", async () => {
  assert.is(
    await summary(`let tick _ = ()\n${PRIMITIVES}`),
    'loop proved max 0 n; f proved String.length s + 1; g proved 0',
  );
});

needing(test, 'ocaml')('they compute and cost what they do in OCaml', () => {
  const queries = [
    'f "abc"',
    'code \'a\' +! first (rank false, 3) +! code (peek "xy" 1)',
    'rank (both (loop 2 = 0) (loop 3 = 3))',
    'rank (same "a" "a")',
    '(if loop 1 = 1 then failwith "" else loop) @@@ loop 4',
    'loop 4 |>> (if loop 1 = 1 then failwith "" else loop)',
  ];
  const file = join(temporaryFolder(), 'a.ml');
  const shown = queries.map(
    (query) =>
      `let () = cost := 0; let r = try string_of_int (${query}) with _ -> "" in Printf.printf "%s %d\\n" r !cost`,
  );
  writeFileSync(file, `let cost = ref 0 let tick n = cost := !cost + n\n${PRIMITIVES}${shown.join('\n')}`);
  const runs = queries.map((query) => runSource(`let tick _ = ()\n${PRIMITIVES}`, query, ml));
  assert.is(runs.map(({ value = '', net }) => `${value} ${net}\n`).join(''), execute('ocaml', [file]).stdout);
});

test('a primitive at a type at which it is something else is unsupported', async () => {
  for (const [type, primitive] of [
    ["'a -> 'b", 'identity'],
    ["int -> 'a list", 'identity'],
    ['int -> bool', 'identity'],
    ['bytes -> string', 'identity'],
    ["'a ref -> 'b", 'field0'],
    ["'a * 'b -> 'b", 'field0'],
    ['char -> char -> char', 'addint'],
    ["'a array -> int -> 'b", 'array_safe_get'],
    ["'a -> floatarray", 'identity'],
    ['int32 -> int -> int -> unit', 'array_unsafe_set'],
    ['float array -> int -> float -> unit', 'floatarray_safe_set'],
    ['string -> int -> char -> unit', 'bytes_unsafe_set'],
    ['int array -> unit', 'incr'],
    ['int list -> int -> int -> unit', 'array_unsafe_set'],
    ['int list -> int -> unit', 'setfield0'],
    ["'a -> 'b", 'lazy_force'],
  ]) {
    const { claims } = await proveText(`external it : ${type} = "%${primitive}"`, ml);
    assert.equal(
      claims.map(({ message }) => message),
      [`amor does not model the primitive \`%${primitive}\` at this type`],
    );
  }
});

test('the primitives on cells, arrays and bytes are those of the prelude', async () => {
  const source = `external make : int -> 'a -> 'a array = "caml_make_vect"
external size : 'a array -> int = "%array_length"
external cell : 'a -> 'a ref = "%makemutable"
external read : 'a ref -> 'a = "%field0"
external bump : int ref -> unit = "%incr"
external create : int -> bytes = "caml_create_bytes"
external width : bytes -> int = "%bytes_length"
external set : bytes -> int -> int -> unit = "%bytes_safe_set"
${attribute('val count : (n : nat) -[2 * n]-> int * string')}let count n =
  let total = cell 0 and text = create n in
  for i = 1 to size (make n 0) + width text do Raml.tick 1.0; bump total; set text 0 65 done;
  (read total, Bytes.sub_string text 0 1)`;
  assert.equal(statuses(await proveText(source, ml)), { count: 'proved' });
  assert.is(runSource(source, 'count 3', ml).value, '(6, "A")');
});

test('an unchecked index says nothing of the length', async () => {
  const loop = (primitive) => `external get : string -> int -> char = "%string_${primitive}_get"
let rec skip s i = Raml.tick 1.0; if get s i = ' ' then i else skip s (i + 1)`;
  assert.equal(statuses(await proveText(loop('safe'), ml)), { skip: 'proved' });
  assert.equal(statuses(await proveText(loop('unsafe'), ml)), { skip: 'unknown' });
});

test('a claim about a primitive is proved of it', async () => {
  const source = `${attribute('val length : (s : string) -> (n : int | n = String.length s + 1)')}external length : string -> int = "%string_length"`;
  assert.equal(statuses(await proveText(source, ml)), { length: 'refuted' });
  assert.equal(statuses(await proveText(source.replace(' + 1', ''), ml)), { length: 'proved' });
});

test.run();
