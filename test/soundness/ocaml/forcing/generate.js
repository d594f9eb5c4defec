// Matches with `lazy` patterns, and values for them that record when they are forced.
import { seededDice } from '../../dice.js';

/** A trace is a hash of the forcings, guards and results. One value in eight raises when it is forced. */
export const HEADER = `type 'a sum = A | B of 'a | C of 'a * bool
type ('a, 'b) both = { first : 'a; second : 'b }
type never = |
type tag = [\`P | \`Q]
let trace = ref 0
let seed = ref 0
let made = ref 0
let note n = trace := (!trace * 31 + n + 1) mod 1000003
let draw n = seed := (!seed * 75 + 74) mod 65537; !seed / 7 mod n
let suspend value = incr made; let id = !made in let raises = draw 8 = 0 in
  lazy (note (100 + id); if raises then raise Exit else value)
let guard n = note (50 + n); draw 2 = 0
let traced run = trace := 0; seed := 1;
  for _ = 1 to 60 do made := 0; note (try run () with Exit -> 40 | Match_failure _ -> 41) done; !trace
`;

/** A type has code that draws a value, and a way to make a pattern that tests it. */
function typeOf(dice, depth) {
  const inner = () => {
    const { value, test } = typeOf(dice, depth - 1);
    return { value, pattern: () => (dice.oneIn(3) ? '_' : test()) };
  };
  const among = (...values) => ({
    value: `(List.nth [${values.join('; ')}] (draw ${values.length}))`,
    test: () => (dice.oneIn(20) ? `(${dice.pick(values)} | ${dice.pick(values)})` : dice.pick(values)),
  });
  const lazy = (a = inner()) => ({ value: `(suspend ${a.value})`, test: () => `(lazy ${a.pattern()})` });
  const pair = (write, [a, b] = [inner(), inner()]) => ({
    value: `(let a = ${a.value} in let b = ${b.value} in ${write('a', 'b')})`,
    test: () => write(a.pattern(), b.pattern()),
  });
  const plain = () =>
    among(
      ...dice.pick([
        ['true', 'false'],
        ['true', 'false'],
        ['0', '1', '2'],
        ["'a'", "'b'"],
        ['"a"', '"b"'],
        ['(`P : tag)', '(`Q : tag)'],
      ]),
    );
  if (depth <= 0) return plain();
  const sum = (a = inner()) => ({
    value: `(let a = ${a.value} in List.nth [A; B a; C (a, true); C (a, false)] (draw 4))`,
    test: () => dice.pick(['A', `(B ${a.pattern()})`, `(C (${a.pattern()}, ${dice.pick(['_', 'true', 'false'])}))`]),
  });
  const tuple = () => pair((a, b) => `(${a}, ${b})`);
  return dice.either(plain, lazy, lazy, lazy, sum, tuple, () => pair((a, b) => `{ second = ${b}; first = ${a} }`));
}

/** The body of a function of `()`, which draws values and matches them. */
export function generate(seed) {
  const dice = seededDice(seed, 600);
  const types = Array.from({ length: 1 + dice.below(3) }, () => typeOf(dice, 1 + dice.below(3)));
  const names = types.map((_, i) => `v${i}`);
  const row = () => types.map(({ test }, i) => (dice.oneIn(3) ? dice.pick(['_', `x${i}`]) : test()));
  // OCaml may reorder cases with the same body.
  const caseOf = (_, i) =>
    `${dice.oneIn(12) ? '_' : row().join(', ')}${dice.oneIn(8) ? ` when guard ${i}` : ''} -> ${dice.pick([i, i, 0])}`;
  const cases = Array.from({ length: 1 + dice.below(5) }, caseOf).join(' | ') + dice.pick(['', ' | _ -> 0']);
  const partly = names.map((name) => `let f = f ${name} in note 7; `).join('');
  // Any other parameter that does not fit fails only at the full call.
  const parameters = row().map((pattern) => (pattern.includes('lazy') ? pattern : '_'));
  const forms = [
    `match ${names} with ${cases}`,
    `match ${names} with ${cases}`,
    `let f = function ${cases} in f (${names})`,
    `let f = function ${cases} in f (${names})`,
    `match ${names} with ${cases} | exception Exit -> 9`,
    `let f ?o:(_ = note 8) ${parameters.join(' ')} () = 0 in let f = f ?o:None in ${partly}f ()`,
    `let ${row()} = ${names} in 0`,
  ];
  const text = types.map(({ value }, i) => `let v${i} = ${value} in `).join('') + dice.pick(forms);
  return /\(lazy/.test(text) ? text : generate(seed + 1_000_003);
}
