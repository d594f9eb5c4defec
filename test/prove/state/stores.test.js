// A top-level cell that holds functions has one type, which all who can reach it must keep to.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { messagesOf, proveText, statuses } from '../support.js';
import { claimOf } from './support.js';

const OBJECT = '(object method m () = tick 1 end)#m';
const stated = (text) => proveText(`let tick _ = ()\n${text}`, { file: 'a.ml', stated: true });
const claim = (cost) => `[@@@amor {| val h : unit -[${cost}]-> unit |}]`;

const STORES = {
  'a reference': ['let r = ref (fun () -> ())', (g) => `r := ${g}`, '!r ()'],
  'a list in a reference': ['let r = ref []', (g) => `r := [${g}]`, 'match !r with k :: _ -> k () | [] -> ()'],
  'a cell that closures hide': [
    'let make x = let r = ref x in ((fun g -> r := g), (fun () -> !r))\nlet set, get = make (fun () -> ())',
    (g) => `set ${g}`,
    'get () ()',
  ],
  'an exception': [
    'exception E of (unit -> unit)\nlet saved = ref Not_found',
    (g) => `saved := E ${g}`,
    'match !saved with E k -> k () | _ -> ()',
  ],
};

for (const [store, [declare, write, call]] of Object.entries(STORES)) {
  const program = (stored, cost) => `${declare}\nlet g () = ${write(stored)}\n${claim(cost)}\nlet h () = ${call}`;

  test(`a definition with no claim cannot slip a costly function into ${store}`, async () => {
    const result = await stated(program('(fun () -> tick 2)', 0));
    assert.is(statuses(result).h, 'unknown');
    assert.not.ok(result.leftOut.includes('g'));
    assert.match(result.claims.map(({ message }) => message).join(), 'may store one that costs more');
  });

  test(`nor can unsupported code, into ${store}`, async () => {
    const result = await stated(program(OBJECT, 0));
    assert.is(statuses(result).g, 'unsupported');
    assert.match(claimOf(result, 'h').message, '`g`, which is not proved, may store one that costs more');
  });
}

for (const store of ['a reference', 'a list in a reference']) {
  test(`${store} has room for what a later definition stores`, async () => {
    const [declare, write, call] = STORES[store];
    const result = await stated(
      `${declare}\nlet g () = ${write('(fun () -> tick 2)')}\n${claim(2)}\nlet h () = ${call}`,
    );
    assert.is(result.outcome, 'proved', messagesOf(result));
  });
}

test('state that holds no function ties no definitions together', async () => {
  const result = await stated(`let next = let c = ref 0 in fun () -> incr c; !c
let table = Hashtbl.create 3
let g () = ${OBJECT} (Hashtbl.add table (next ()) 1)
${claim(0)}
let h () = Hashtbl.add table (next ()) 2`);
  assert.is(result.outcome, 'proved');
  assert.equal(result.leftOut, ['g']);
});

test.run();
