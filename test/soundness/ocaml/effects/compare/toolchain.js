// Runs many programs with one call of `ocamlc`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute } from '../../../../support/cli.js';
import { temporaryFolder } from '../../../../support/folders.js';
import { ROOT } from '../../../../support/paths.js';
import { render } from '../../generate/text.js';
import { INPUTS } from '../generate/program.js';

const RARRAY = "module Rarray = struct include Array type 'a t = 'a array let create = make end ";

let cwd;

function compile(source) {
  if (!cwd) {
    cwd = temporaryFolder({ 'meter.ml': readFileSync(join(ROOT, 'test/soundness/ocaml/effects/compare/meter.ml')) });
    execute('ocamlc', ['-c', 'meter.ml'], { cwd });
  }
  writeFileSync(join(cwd, 'cases.ml'), source);
  return execute('ocamlc', ['-w', '-a', '-o', 'cases.byte', 'meter.cmo', 'cases.ml'], { cwd });
}

function runOf(line) {
  const [ticks, ending] = line.split('= ');
  return { ticks: ticks.split(' ').map(Number).filter(Boolean), ending: ending.split('.').at(-1) };
}

/**
 * For each program, `{ refusal }` or `{ runs }`: the run that evaluates its definitions, and then those of `main` up to
 * the first that is cut off. A run has `ticks`, and an `ending`: a number, an exception's name, or `cut off`.
 */
export function runsInOcaml(programs) {
  if (programs.length === 0) return [];
  const inputs = `let inputs = [${INPUTS.map(([n, xs]) => `${n}, [${xs.join('; ')}]`).join('; ')}] `;
  const texts = programs.map(
    ({ files }) =>
      `let () = Meter.program inputs (fun () -> let module P = struct\n${render(files['main.ml'], true)}end in P.main)\n`,
  );
  const { status, stderr } = compile(RARRAY + inputs + texts.join(''));
  if (status === 0) {
    const { stdout } = execute('ocamlrun', ['cases.byte'], { cwd });
    return stdout.split('\n\n', programs.length).map((lines) => ({ runs: lines.split('\n').map(runOf) }));
  }
  if (programs.length === 1) return [{ refusal: stderr }];
  const lines = texts.flatMap((text, i) => text.match(/\n/g).map(() => i));
  const blamed = lines[Number(/lines? (\d+)/.exec(stderr)?.[1]) - 1] ?? programs.length >> 1;
  return [programs.slice(0, blamed), [programs[blamed]], programs.slice(blamed + 1)].flatMap(runsInOcaml);
}
