import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verify } from '../../src/library/verify.js';
import { runSource } from '../../src/run/source.js';
import { typesOf } from '../infer/support.js';
import { messagesOf, proveText, statuses } from './support.js';

const STREAM = `type 'a stream = End | More of 'a * (unit -> 'a stream)
let rec countdown n = if n <= 0 then End else More (n, fun () -> tick 2; countdown (n - 1))
let rec count s = match s with End -> 0 | More (_, rest) -> 1 + count (rest ())
`;
const inOcaml = (source, options) => proveText(source, { file: 'a.ml', ...options });
const peakOf = (source, call) => runSource(source, call, { file: 'a.ml' }).peak;

test('what forcing costs and how long a stream is are inferred, and reach its consumer', async () => {
  const source = `${STREAM}let total n = count (countdown n)`;
  const result = await proveText(source);
  assert.equal(typesOf(result), {
    countdown: '(n : int) -> int stream[2, max 0 n]',
    count: "forall (h : cost) (len : cost). 'a stream[h, len] -[h * len]-> (r : int | r >= 0 && r <= len)",
    total: '(n : int) -[2 * max 0 n]-> int',
  });
  assert.is(JSON.parse(result.certificate).version, 2);
  assert.is((await verify(result.certificate, { source, file: 'a.amor' })).status, 'valid');
  assert.is(peakOf(source, 'total 5'), '10');
});

test('charges can be written, or left as holes', async () => {
  const result = await proveText(`${STREAM}
val three : unit -> int stream[2, 3]
let three () = countdown 3
val sized : (n : nat) -> int stream[?, n]
let sized n = countdown n
val drain : forall (h : cost) (n : cost). 'a Seq.t[h, n] -[h * (n + 1)]-> unit
let drain xs = Seq.iter (fun _ -> ()) xs`);
  assert.is(result.outcome, 'proved', messagesOf(result));
  assert.is(typesOf(result).sized, '(n : int | n >= 0) -> int stream[2, n]');
});

test('a stream that is dearer or longer than claimed is not proved', async () => {
  const claimed = async (type) =>
    (await proveText(`${STREAM}val three : unit -> ${type}\nlet three () = countdown 3`)).claims.at(-1);
  assert.is((await claimed('int stream[1, 3]')).status, 'refuted');
  assert.is((await claimed('int stream')).status, 'refuted');
  assert.match((await claimed('int stream[2, 2]')).message, 'this stream may be longer than is allowed here');
  const endless = await proveText(
    `${STREAM}let rec ones () = More (1, fun () -> tick 1; ones ())\nlet never () = count (ones ())`,
  );
  assert.equal([statuses(endless).ones, statuses(endless).never], ['proved', 'unknown']);
});

test('a counterexample is a stream that its type allows', async () => {
  const { claims } = await proveText(`${STREAM}val short : int stream[1, 2] -[1]-> int\nlet short s = count s`);
  assert.is(claims.at(-1).status, 'refuted');
  assert.is(claims.at(-1).counterexample.peak, '2');
});

test('a signature shows that it takes the functions in a datatype to be free, and needs no new format for that', async () => {
  const result = await proveText(`type 'a flow = Next of 'a * (unit -> 'a flow) | Dry
val second : 'a flow -> 'a flow
let second s = match s with Next (_, rest) -> rest () | Dry -> Dry`);
  assert.is(typesOf(result).second, "'a flow[0] -> 'a flow[0]");
  assert.is(JSON.parse(result.certificate).version, 1);
});

test('a certificate cannot put other charges for those that are written', async () => {
  const source = (cost) => `${STREAM}val first : int stream[${cost}] -[?]-> int stream[?]
let first s = match s with End -> End | More (_, rest) -> rest ()`;
  const { certificate } = await proveText(source(1));
  assert.match(
    (await verify(certificate, { source: source(5), file: 'a.amor' })).message,
    'the claim of `first` has changed',
  );
});

test('closures in a record keep their costs', async () => {
  const { quick, run } = typesOf(
    await inOcaml(`type parser = { name : string; parse : int -> int }
let quick = { name = "quick"; parse = (fun x -> tick 3; x) }
let twice p x = p.parse (p.parse x)
let run x = twice quick x`),
  );
  assert.equal([quick, run], ['parser[3]', 'int -[6]-> int']);
});

test('one signature serves sequences that end and those that do not', async () => {
  const { finite, endless } = typesOf(
    await inOcaml(`let slow xs = Seq.map (fun x -> tick 1; x) xs
let finite xs = List.of_seq (slow (List.to_seq xs))
let endless n = List.of_seq (Seq.take n (slow (Seq.ints 0)))`),
  );
  assert.match(finite, '-[length xs + 1]->');
  assert.match(endless, '-[max 0 n + 1]->');
});

test('a lazy value is charged at each forcing, and a run forces it once', async () => {
  const source =
    'let f () = let x = lazy (tick 5; 1) in Lazy.force x + Lazy.force x\nlet g () = ignore (lazy (tick 5))';
  const { f, g } = typesOf(await inOcaml(source));
  assert.equal([f, g], ['unit -[10]-> int', 'unit -> unit']);
  assert.is(peakOf(source, 'f ()'), '5');
});

test('a lazy value is unsupported wherever a later or an earlier tick gives back', async () => {
  const [uses, gives] = ['let f g = let x = lazy (g ()) in Lazy.force x; Lazy.force x\n', 'let back () = tick (-1)\n'];
  for (const result of [
    await inOcaml(uses + gives),
    await inOcaml(gives + uses),
    await inOcaml(uses, { costs: { let: -1 } }),
  ])
    assert.match(result.claims.find(({ name }) => name === 'f').message, 'a program whose costs can be negative');
  assert.is((await inOcaml(uses, { metric: 'stack' })).outcome, 'proved');
});

test('a `lazy` pattern is modelled only where it is certain when the match forces it', async () => {
  const source = `let first = function _, lazy (Some x), _ -> x | _, _, y -> y
let whole = function (lazy None as s) -> Lazy.force s | s -> Lazy.force s
let perhaps = function true, lazy 1 | false, _ -> 1 | _ -> 0
let later = function true, lazy x -> x | _ -> 0
let nested = function lazy (Some (lazy x)) -> x | _ -> 0`;
  const result = await inOcaml(source);
  assert.equal(statuses(result), {
    first: 'proved',
    whole: 'proved',
    perhaps: 'unsupported',
    later: 'proved',
    nested: 'proved',
  });
  assert.match(result.claims[2].message, 'a match may or may not force');
  assert.is(peakOf(source, 'first (0, lazy (tick 2; None), 7)'), '2');
  assert.equal(
    ['true', 'false'].map((b) => peakOf(source, `later (${b}, lazy (tick 2; 1))`)),
    ['2', '0'],
  );
});

test('brackets on a type need a function to charge for, and at most three terms', async () => {
  assert.match(
    messagesOf(await proveText('val f : int list[1] -> int\nlet f _ = 0')),
    'no function left to charge for',
  );
  assert.match(
    messagesOf(await proveText('val f : int Seq.t[1, 2, 3, 4] -> int\nlet f _ = 0')),
    'at most a cost, a length and a step',
  );
});

test.run();
