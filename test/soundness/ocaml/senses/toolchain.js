// Runs many programs on all their outcomes, with one call of `ocamlc`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute } from '../../../support/cli.js';
import { temporaryFolder } from '../../../support/folders.js';
import { ROOT } from '../../../support/paths.js';

/** The arguments of `main`. */
export const INPUTS = [
  [0, []],
  [-2, [1]],
  [1, [0]],
  [3, []],
  [0, [2, 0, 1]],
  [2, [1, 1]],
  [1, [3, -1]],
  [2, [0, 0, 0]],
  [4, [5, 4, 3, 2]],
  [6, [-1, 0, 1, 2, 3, 7]],
];

let cwd;

function succeed(command, args) {
  const { status, stdout, stderr } = execute(command, args, { cwd });
  if (status !== 0) throw new Error(`${command} failed: ${stderr}`);
  return stdout;
}

function outcomeOf(text) {
  const [times, odds, net, peak, ending] = text.split(',');
  const result = ['raised', 'cut'].includes(ending) ? undefined : BigInt(ending);
  return {
    times: BigInt(times),
    odds: BigInt(odds),
    net: BigInt(net),
    peak: BigInt(peak),
    result,
    isCut: ending === 'cut',
  };
}

/**
 * For each source and each input, the outcomes: so many `times`, each once in `odds`, a run has this `net` cost and `peak`.
 * It has a `result` if it returned, and `isCut` if it was stopped for being too long or too unlikely.
 */
export function outcomesInOcaml(sources, inputs = INPUTS) {
  if (!cwd) {
    cwd = temporaryFolder({ 'meter.ml': readFileSync(join(ROOT, 'test/soundness/ocaml/senses/meter.ml')) });
    succeed('ocamlc', ['-c', 'meter.ml']);
  }
  const pairs = inputs.map(([n, xs]) => `${n}, ${JSON.stringify(xs).replaceAll(',', '; ')}`).join('; ');
  const cases = sources.map(
    (source) => `let () = Meter.program inputs (fun () -> let module P = struct\n${source}\nend in P.main)\n`,
  );
  const head = `let tick = Meter.tick module Random = Meter.Random module Rprob = Meter.Rprob let inputs = [${pairs}]\n`;
  writeFileSync(join(cwd, 'cases.ml'), head + cases.join(''));
  succeed('ocamlc', ['-w', '-a', '-o', 'cases.byte', 'meter.cmo', 'cases.ml']);
  const lines = succeed('ocamlrun', ['cases.byte']).split('\n');
  return sources.map(() => lines.splice(0, inputs.length).map((line) => line.trim().split(' ').map(outcomeOf)));
}
