// What is said of a callee that a caller has inferred again.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { inferText, WALK } from '../../infer/support.js';

test('a caller that fails does not say that its callee has no bound, once a later one has found it one', async () => {
  const { claims } =
    await inferText(`let rec until_empty step xs = match xs with [] -> () | _ -> tick 1; until_empty step (step xs)
let never xs = until_empty (fun l -> l) xs
let numbers (xs : int list) = until_empty List.tl xs`);
  assert.equal(
    claims.map(({ message }) => message),
    ['', '`never` relies on `until_empty`, for which only a later caller finds any bound', ''],
  );
});

test('a measure that only a further signature has is listed with the full ones, and not put into the source', async () => {
  const { claims, derivedMeasures, plainMeasures, annotations } =
    await inferText(`${WALK}let rec each row = function [] -> () | _ :: rest -> walk row; each row rest
let rec pairs = function [] -> () | row :: rest -> each row rest; pairs rest
[@@@amor {| val both : (rows : int list list) -[length rows * total length rows]-> unit |}]
let both rows = pairs rows; pairs (List.rev rows)`);
  const [name] = /by_later\d*/.exec(claims.find((claim) => claim.name === 'pairs').also.join());
  const defines = (texts) => texts.join().includes(`measure ${name} `);
  assert.equal([derivedMeasures, plainMeasures, annotations.map(({ text }) => text)].map(defines), [
    true,
    false,
    false,
  ]);
});

test.run();
