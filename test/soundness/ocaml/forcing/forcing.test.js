// The quick version. `npm run soundness -- forcing` tries 5,000 generated matches.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { needing } from '../../../support/tools.js';
import { COMPILERS, compareForcings, compareMatches } from './fuzz.js';

const withOcaml = needing(test, ...COMPILERS);

const VALUES = `let n = draw 2 in let b = draw 2 = 0 in
  let stream () = suspend (if draw 2 = 0 then None else Some (suspend (draw 2 = 0))) in
  let s = stream () in let t = stream () in `;

const CERTAIN = [
  'match n, s with 0, _ -> 0 | _, lazy None -> 1 | _, lazy (Some _) -> 2',
  'match n, s with 0, _ -> 0 | _, lazy None -> 1 | _ -> 1',
  'match s, t with _, lazy None -> 0 | lazy None, _ -> 1 | lazy (Some _), lazy (Some _) -> 2',
  'match s, t with lazy None, _ -> 0 | _, lazy None -> 1 | lazy (Some _), lazy (Some _) -> 2',
  'match s, t with lazy None, lazy None -> 0 | lazy (Some _), lazy None -> 1 | _, lazy (Some _) -> 2',
  'match s, t with lazy (Some (lazy true)), lazy None -> 0 | _ -> 1',
  'match (if b then [] else [s]) with [] -> 0 | lazy (Some (lazy true)) :: _ -> 1 | _ :: _ -> 2',
  'match b, s with true, (lazy _ as u) when guard 0 -> 0 | _ -> 1',
  'let f (lazy _) (lazy _) = 0 in let g = f s in note 1; g t',
  'let rec f (lazy _) m = if m = 0 then 0 else (ignore (f t); 1) in f s n',
  'let f (lazy x, lazy y) = 0 in f (s, t)',
  'let lazy _ = s and lazy _ = t in 0',
  'let lazy (Some (lazy x)) = s in 0',
  '(match 0, s with 0, lazy _ -> 1 | _ -> 2) + (match true, t with true, lazy _ -> 3 | false, _ -> 4)',
];

const UNCERTAIN = [
  'match b, s, n with true, _, 0 -> 0 | _, _, 1 -> 1 | true, lazy _, 2 -> 2 | _ -> 3',
  'match s, b, n with _, true, 0 -> 0 | lazy _, false, _ -> 1 | _ -> 2',
  'match b, s with true, lazy None | false, _ -> 0 | _ -> 1',
  'match ref b, s with { contents = true }, lazy None -> 0 | _ -> 1',
  'match b, s with true, _ -> 0 | false, _ -> 1 | _, lazy _ -> .',
  'match s, (None : never option) with lazy _, Some _ -> . | _ -> 1',
  'let lazy x, lazy y = s, t in 0',
  'let f ?o:(lazy x = s) () () = 0 in ignore (f ()); 0',
];

withOcaml(
  'the usual matches on streams force what OCaml does, and those that depend on the compiler are refused',
  () => {
    const { refused, differing } = compareForcings([...CERTAIN, ...UNCERTAIN].map((text) => VALUES + text));
    assert.equal(differing, []);
    assert.equal(
      refused.map(([text]) => text.slice(VALUES.length)),
      UNCERTAIN,
    );
    for (const [, reason] of refused) assert.match(reason, 'a match may or may not force');
  },
);

withOcaml('generated matches force what OCaml does, in its order', () => {
  const { unsupported, differences } = compareMatches(0, 120);
  assert.is(differences, 0);
  assert.ok(unsupported < 60, `${unsupported} are refused`);
});

test.run();
