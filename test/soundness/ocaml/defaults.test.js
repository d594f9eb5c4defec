// When OCaml evaluates a default depends on the patterns around it. This tries each kind of pattern in each place.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { prove } from '../../../dist/index.js';
import { execute } from '../../support/cli.js';
import { temporaryFolder } from '../../support/folders.js';
import { needing } from '../../support/tools.js';

const TYPES = `type box = Box of int
type one = One
type point = { across : int }
module M = struct type t = Inner end
`;

/** Each with a value that it matches. */
const PATTERNS = [
  ...['x', '_', '(x : int)', '(_ : int)', '(_ as x)', '0', '(0 | _)'].map((pattern) => [pattern, '0']),
  ...['()', '(() : unit)', '(() as x)'].map((pattern) => [pattern, '()']),
  ...['(x, y)', '(x, (y : int))', '(x, 0)'].map((pattern) => [pattern, '(0, 0)']),
  ...['true', '(true | false)'].map((pattern) => [pattern, 'true']),
  ...['[]', '([] | _ :: _)'].map((pattern) => [pattern, '([] : int list)']),
  ['(x, ())', '(0, ())'],
  ['(Some x)', '(Some 0)'],
  ['(Box x)', '(Box 0)'],
  ['One', 'One'],
  ['M.(Inner)', 'M.Inner'],
  ['{ across }', '{ across = 0 }'],
  ['`Tag', '`Tag'],
  ["'a'..'z'", "'b'"],
  ['"s"', '"s"'],
];

/** A parameter with a pattern, and its argument. */
const PLACES = [
  (pattern, value) => [pattern, value],
  (pattern, value) => [`~b:${pattern.includes('..') ? `(${pattern})` : pattern}`, `~b:${value}`],
  (pattern, value) => [`?b:(${pattern} = (tick 2; ${value}))`, '?b:None'],
  (pattern, value) => [`?b:(${pattern} = ${value})`, '?b:None'],
];

/** What follows that parameter, and how much of it is given. */
const ENDINGS = [
  ['?c:(_ = tick 4) (last : int) = tick 8', ''],
  ['?c:(_ = tick 4) (last : int) = tick 8', '?c:None'],
  ['= fun next -> function 0 -> tick 8 | _ -> ()', '0'],
];

const CASES = PATTERNS.flatMap((each) => PLACES.map((place) => place(...each))).flatMap(([parameter, argument]) =>
  ENDINGS.map(
    ([ending, more]) => `let f ?a:(_ = tick 1) ${parameter} ${ending} in ignore (f ?a:None ${argument} ${more})`,
  ),
);

needing(test, 'ocaml')('a partial application is charged exactly the defaults that OCaml evaluates', async () => {
  const body = TYPES + CASES.map((text, i) => `let case${i} () = ${text}\n`).join('');
  const calls = CASES.map((_, i) => `let () = spent := 0; case${i} (); Printf.printf "%d\\n" !spent\n`).join('');
  const cwd = temporaryFolder({ 'a.ml': `let spent = ref 0\nlet tick n = spent := !spent + n\n${body}${calls}` });
  const { stdout, stderr } = execute('ocaml', ['-w', '-a', 'a.ml'], { cwd });
  assert.is(stderr, '');
  const spent = stdout.trim().split('\n').map(Number);
  const { claims } = await prove(`let tick _ = ()\n${body}`, { file: 'a.ml', solver: false });
  const bounds = claims.map(({ status, type, message }) =>
    status === 'proved' ? Number(/-\[(\d+)\]->/.exec(type)?.[1] ?? 0) : message,
  );
  assert.equal([...new Set(spent)].sort(), [0, 1, 3]);
  assert.equal(
    CASES.flatMap((text, i) => (bounds[i] === spent[i] ? [] : [`${text}: ${spent[i]} in OCaml, ${bounds[i]} in amor`])),
    [],
  );
});

test.run();
