// Builds metatheory/ with Coq, checks what its theorems assume, and holds its interpreter against amor's machine.
// AMOR_SEED chooses other programs.
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { findTool } from '../support/tools.js';
import { compareLogarithms, compareRuns } from './agreement.js';
import { coqFiles, FOLDER, namesIn } from './sources.js';

const [PROGRAMS, CONSTANTS] = [3000, 100];
const EXTRACTION = 'machine/Extract.v';
const GENERATED = join(FOLDER, 'generated');

/** Those of the standard library, on which its real numbers rest too. */
const CLASSICAL_AXIOMS = [
  'ClassicalDedekindReals.sig_forall_dec',
  'ClassicalDedekindReals.sig_not_dec',
  'Classical_Prop.classic',
  'FunctionalExtensionality.functional_extensionality_dep',
];

function stop(message) {
  console.error(message);
  process.exit(1);
}

function tool(command, ...args) {
  // Coq's own minor heap is so large that to fill it once takes a good part of the time for a short file.
  const env = { ...process.env, OCAMLRUNPARAM: 's=8M,o=400' };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd: FOLDER, env, encoding: 'utf8' });
  if (status !== 0) stop(`${stdout}${stderr}${command} failed`);
  return stdout;
}

const coqc = (file) => tool('coqc', '-q', '-noglob', '-R', '.', 'Amor', file);

/** One term holds all the theorems, so that Coq walks through the library once. */
function checkAssumptions(files) {
  const moduleOf = (path) => `Amor.${path.slice(0, -2).replaceAll('/', '.')}`;
  const theorems = files.flatMap((path) =>
    namesIn([path], /\bTheorem (\w+)/g).map((name) => `${moduleOf(path)}.${name}`),
  );
  const lets = theorems.map((name) => `  let proved := @${name} in\n`).join('');
  const text = `Require ${files.map(moduleOf).join(' ')}.\nDefinition all :=\n${lets}  tt.\nPrint Assumptions all.\n`;
  writeFileSync(join(GENERATED, 'Assumptions.v'), text);
  const assumed = [...coqc('generated/Assumptions.v').matchAll(/^(?!Axioms:)\S+/gm)].map(([name]) => name);
  const others = assumed.filter((name) => !CLASSICAL_AXIOMS.includes(name));
  if (others.length > 0) stop(`the theorems assume ${others.join(', ')}`);
  console.log(`${theorems.length} theorems, which assume only:\n${assumed.map((name) => `  ${name}`).join('\n')}`);
}

function buildDriver() {
  coqc(EXTRACTION);
  copyFileSync(join(FOLDER, 'machine', 'driver.ml'), join(GENERATED, 'driver.ml'));
  const sources = ['interpreter.mli', 'interpreter.ml', 'driver.ml'].map((name) => join(GENERATED, name));
  tool('ocamlopt', '-w', '-a', '-I', GENERATED, ...sources, '-o', join(GENERATED, 'driver'));
  return join(GENERATED, 'driver');
}

const missing = ['coqc', 'coq_makefile', 'make', 'ocamlopt'].filter((name) => !findTool(name));
if (missing.length > 0) stop(`this needs ${missing.join(', ')}; on Debian, install the packages coq and make`);

const files = coqFiles().filter((path) => path !== EXTRACTION);
mkdirSync(GENERATED, { recursive: true });
tool('coq_makefile', '-R', '.', 'Amor', ...files, '-o', 'CoqMakefile');
tool('make', '-s', '-f', 'CoqMakefile', `-j${availableParallelism()}`);
console.log(`Coq accepts ${files.length} files`);
checkAssumptions(files);

const driver = buildDriver();
const seed = Number(process.env.AMOR_SEED ?? 1);
const endings = Object.entries(compareRuns(driver, seed, PROGRAMS)).map(([ending, count]) => `${count} ${ending}`);
console.log(`Coq's interpreter and amor's machine agree on ${PROGRAMS} programs: ${endings.join(', ')}`);
compareLogarithms(driver, seed, CONSTANTS);
console.log(`Coq and the kernel give the same bounds on ${CONSTANTS} logarithms`);
