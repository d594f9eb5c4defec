import * as assert from 'uvu/assert';
import { amor } from '../support/cli.js';
import { temporaryFolder } from '../support/folders.js';

const walk = (bound) => `(* One tick for each element. *)
val walk : (xs : int list) -[${bound}]-> unit
let rec walk xs =
  match xs with
  | [] -> ()
  | _ :: rest -> tick 1; walk rest
`;

export const TRUE_CLAIM = walk('length xs');
export const LOOSER_CLAIM = walk('length xs + 1');
export const FALSE_CLAIM = walk('length xs / 2');
export const MALFORMED = 'let f x =\n  x + true\n';

/** True, but beyond the search for a witness, so that it rests on Z3's answer. */
export const SOLVER_CLAIM = `val f : (a : int) -> (b : int) -[a ^ 4 + b ^ 4 - a ^ 3 * b - a * b ^ 3 + 1]-> unit
let f a b = tick 1
`;

/** A new folder with these files, and a way to run `amor` in it. */
export function workIn(files) {
  const folder = temporaryFolder(files);
  return { folder, run: (args, options) => amor(args, { cwd: folder, ...options }) };
}

/** Asserts a run's exit code, that it shows no stack trace, and that standard error matches `reason`. */
export function ends(result, status, reason) {
  assert.is(result.status, status, `exit code ${result.status}\n${result.stdout}${result.stderr}`);
  assert.not.match(result.stderr, /^\s+at .*:\d+:\d+/m);
  if (reason) assert.match(result.stderr, reason, result.stderr);
  return result;
}

/** The certificate of a source whose claims hold. */
export function certificateOf(source, status = 0) {
  return ends(amor(['prove', '-'], { input: source }), status).stdout;
}
