// What has failed for one definition must not cost a later one its bound.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Budget } from '../../src/arith/algebra/budget.js';
import { invariantsOf } from '../../src/infer/facts/invariants.js';
import { statuses } from '../prove/support.js';
import { inferredTypes, inferText, typesOf } from './support.js';

/** The free outputs of a relation between one input and one output, with a clause for each list of facts. */
function freeOutputs(...clauses) {
  const relation = { inputs: 1, dimension: 3, given: [], minor: [], isLinear: true, isUsed: true };
  const values = [0, 1, 2].map((row) => [0, 1, 2].map((column) => BigInt(row === column)));
  const clauseOf = (facts) => ({
    dimension: 3,
    facts: facts.map((fact) => fact.map(BigInt)),
    premises: [],
    conclusion: { relation, values },
  });
  return invariantsOf([relation], clauses.map(clauseOf), new Budget(100_000)).get(relation).free;
}

const SIGNED = [0, 1, 0];
const timesInput = (k) => [
  [0, k, -1],
  [0, -k, 1],
];

test('an output is free only if it can grow while the inputs stay', () => {
  assert.equal(freeOutputs([SIGNED, [0, -1, 1]]), [2]);
  assert.equal(freeOutputs([SIGNED, ...timesInput(1)], [SIGNED, ...timesInput(2)]), []);
  assert.equal(freeOutputs(timesInput(1), timesInput(2)), []);
});

test('a callee that has defeated one caller still serves another that gives it a better function', async () => {
  const result = await inferText(`
    let rec until_empty step xs = match xs with [] -> () | _ -> tick 1; until_empty step (step xs)
    let stays xs = until_empty (fun ys -> ys) xs
    let shrinks xs = until_empty (function [] -> [] | _ :: rest -> rest) xs`);
  assert.is(statuses(result).stays, 'unknown');
  assert.match(typesOf(result).shrinks, '-[length xs]->');
});

test('three calls on one way get the base 3, also beside calls on other ways', async () => {
  const { f } = await inferredTypes(`
    let rec f = function
      | [] -> ()
      | true :: rest -> tick 1; f rest
      | false :: rest -> tick 1; f rest; f rest; f rest`);
  assert.match(f, '3 ^ length xs');
});

test('a function gets its constant bound though a free loop in it is too intricate for a linear template', async () => {
  const text = `
    type t = { mutable data : bytes; mutable used : int; mutable room : int }
    let grow t more =
      let room = ref t.room in
      while t.used + more > !room do room := 2 * !room done;
      if !room > Sys.max_string_length then
        if t.used + more <= Sys.max_string_length then room := Sys.max_string_length else failwith "full";
      let data = Bytes.create !room in
      Bytes.blit t.data 0 data 0 t.used;
      t.data <- data;
      t.room <- !room;
      assert (t.used + more <= t.room)`;
  assert.match((await inferredTypes(text, { metric: 'calls' })).grow, '-[2]->');
});

test('a bound that holds only of the empty string is refused, though no run can show that', async () => {
  const { claims } = await inferText(`
    assume val seen : int -> unit
    external seen : int -> unit = "seen"
    let scan s =
      let l = String.length s in
      let rec plain i = if i = l then seen i else if s.[i] = 'a' then marked 0 i else plain (i + 1)
      and marked n i = tick 1; if i = l then seen n else if s.[i] = 'a' then marked (n + 1) (i + 1) else plain i in
      plain 0`);
  assert.is(claims.at(-1).status, 'unknown');
  assert.match(claims.at(-1).message, 'which only an empty argument meets');
});

test.run();
