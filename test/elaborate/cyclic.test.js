import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { verify } from '../../src/library/verify.js';
import { proveText } from '../prove/support.js';
import { elaborated, run, unsupportedOf } from './support.js';

const RING = `let tick _ = ()
type ring = { id : int; next : ring }
let rec zero = { id = 0; next = zero }
let rec even = { id = 2; next = odd } and odd = { id = -1; next = { id = 3; next = even } }
let rec tail = { id = 4; next = zero }
`;

test('what reads a cyclic constant pays for all that follows, and a walk around one has no bound', async () => {
  const source = `${RING}
[@@@amor {| val read : unit -[1]-> int |}]
let read () = let n = zero.next.next.id + odd.next.id + tail.id in tick 1; n
[@@@amor {| val free : unit -> int |}]
let free () = let n = zero.next.next.id in tick 1; n
[@@@amor {| val equal : unit -> unit |}]
let equal () = if zero.next == zero then tick 1
let rec walk r = tick 1; if r.id = 0 then walk r.next
let around () = walk zero`;
  const { claims } = await proveText(source, { file: 'a.ml' });
  assert.equal(
    claims.map(({ name, status }) => `${name} ${status}`),
    ['read proved', 'free unknown', 'equal unknown', 'walk unknown', 'around unknown'],
  );
  const { certificate } = await proveText(`${RING}let read () = tick 1; zero.next.id`, { file: 'a.ml' });
  assert.is((await verify(certificate, {})).status, 'valid');
});

test('a run stops only where it needs a cyclic constant', () => {
  const source = `${RING}let get b = if b then zero.id else 7`;
  assert.is(run(source, 'get false', { file: 'a.ml' }).value, '7');
  assert.match(
    run(source, 'get true', { file: 'a.ml' }).diagnostic.message,
    '`zero`, which is code that amor cannot run',
  );
});

test('a cycle that a measure could follow, or a definition that does or shares something, is unsupported', () => {
  for (const source of [
    'let rec x = 1 :: x',
    'type t = { next : t option } let rec x = { next = Some x }',
    'type t = { self : t; others : t list } let rec x = { self = x; others = [x] }',
    'type t = { self : t; rest : int list } let rec x = { self = x; rest = y } and y = 1 :: y',
    'type t = { self : t; id : int } let rec x = { self = x; id = (tick 1; 0) }',
    'type t = { self : t; mutable id : int } let rec x = { self = x; id = 0 }',
    'type t = { self : t; cell : int ref } let r = ref 0 let rec x = { self = x; cell = r }',
    'type t = { self : t; work : (unit -> unit) option } let rec x = { self = x; work = None }',
    "type 'a t = { self : 'a t; item : 'a option } let rec x = { self = x; item = None }",
  ]) {
    const [{ name, reason }] = unsupportedOf(elaborated(source, { file: 'a.ml' }));
    assert.equal([name, reason.message], ['x', '`let rec` can define only functions'], source);
  }
});

test.run();
