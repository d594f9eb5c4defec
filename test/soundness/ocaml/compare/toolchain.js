// Asks OCaml about many programs at once: they become the modules of one file.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute } from '../../../support/cli.js';
import { temporaryFolder } from '../../../support/folders.js';
import { ROOT } from '../../../support/paths.js';
import { INPUTS, MAINS } from '../generate/program.js';
import { render } from '../generate/text.js';

let cwd;

function ocamlc(source, ...options) {
  if (!cwd) {
    cwd = temporaryFolder({ 'meter.ml': readFileSync(join(ROOT, 'test/soundness/ocaml/compare/meter.ml')) });
    execute('ocamlc', ['-c', 'meter.ml'], { cwd });
  }
  writeFileSync(join(cwd, 'cases.ml'), source);
  return execute('ocamlc', ['-w', '-a', '-alert', '-all', ...options, 'cases.ml'], { cwd });
}

/** The types of the values in what `ocamlc -i` printed, as text, down to the members of top-level modules. */
function valuesIn(printed) {
  const values = new Map();
  const path = [];
  let module;
  for (const item of printed.split(/\s(?=(?:val|external|type|module|exception|end|sig)\s)|(?<=\b(?:sig|end))\b/)) {
    const [, name, operator, type] = /^\s*(?:val|external) (?:([\w']+)|\( (\S+) \)) :([^=]*)/.exec(item) ?? [];
    if (type && path.length <= 1) values.set([...path, name ?? operator].join('.'), type);
    module = /^\s*module (\w+)/.exec(item)?.[1] ?? module;
    if (item.trim() === 'sig') path.push(module);
    if (item.trim() === 'end') path.pop();
  }
  return values;
}

export const interfaceOf = (source) => valuesIn(ocamlc(source, '-i').stdout.replace(/\bend\b/g, 'end '));

/** A file with an interface is a module with a signature. */
function asStructure({ files }, isCounting) {
  const [lib, signature, main] = ['lib.ml', 'lib.mli', 'main.ml'].map(
    (name) => name in files && render(files[name], isCounting),
  );
  const sealing = signature === false ? '' : `: sig\n${signature}end `;
  return `struct\n${lib === false ? '' : `module Lib ${sealing}= struct\n${lib}end\n`}${main}end`;
}

/** For each program, its values' types as `{ types }`, or what ocamlc has against it as `{ refusal }`. */
export function typesInOcaml(programs) {
  if (programs.length === 0) return [];
  const texts = programs.map((program, i) => `module Case${i} = ${asStructure(program, false)}\n`);
  const { status, stdout, stderr } = ocamlc(texts.join(''), '-i');
  if (status === 0) {
    const all = [...valuesIn(stdout.replace(/\bend\b/g, 'end '))];
    const of = (prefix) =>
      all.flatMap(([path, type]) => (path.startsWith(prefix) ? [[path.slice(prefix.length), type]] : []));
    return programs.map((_, i) => ({ types: new Map(of(`Case${i}.`)) }));
  }
  if (programs.length === 1) return [{ refusal: stderr }];
  const lines = texts.flatMap((text, i) => text.match(/\n/g).map(() => i));
  const blamed = lines[Number(/lines? (\d+)/.exec(stderr)?.[1]) - 1] ?? 0;
  return [programs.slice(0, blamed), [programs[blamed]], programs.slice(blamed + 1)].flatMap(typesInOcaml);
}

/** For each program, the run that evaluates its definitions, and then those of its calls: each is `{ ticks, result }`. */
export function runsInOcaml(programs) {
  const calls = MAINS.flatMap((name) =>
    INPUTS.map(([n, xs]) => `(fun () -> Obj.repr (P.${name} (${n}) [${xs.join('; ')}]))`),
  );
  const start = (program) => `fun () -> let module P = ${asStructure(program, true)} in [${calls.join('; ')}]`;
  const source = programs.map((program) => `let () = Meter.program (${start(program)})\n`).join('');
  const compiled = ocamlc(source, '-o', 'cases.byte', 'meter.cmo');
  // The compiler has faults of its own, and gives up on a few programs that it has typed.
  if (compiled.stderr.includes('Fatal error')) {
    const half = programs.length >> 1;
    return half === 0 ? [undefined] : [programs.slice(0, half), programs.slice(half)].flatMap(runsInOcaml);
  }
  if (compiled.status !== 0) throw new Error(`ocamlc refuses a program once its ticks count: ${compiled.stderr}`);
  const { stdout } = execute('ocamlrun', ['cases.byte'], { cwd });
  const runOf = (line) => {
    const [ticks, result] = line.split('= ');
    return { ticks: ticks.split(' ').map(Number).filter(Boolean), result };
  };
  return stdout.split('\n\n', programs.length).map((lines) => lines.split('\n').map(runOf));
}
