// Holds amor against OCaml on generated programs: their types, their runs, and the bounds that amor proves.

import { definitionsIn } from '../../../../src/run/machine/machine.js';
import { InputError } from '../../../../src/syntax/diagnostic.js';
import { INPUTS, MAINS } from '../generate/program.js';
import { showType } from '../generate/types.js';
import { boundsInAmor, callInAmor, elaborateFiles, isProbe, startInAmor } from './amor.js';
import { runsInOcaml, typesInOcaml } from './toolchain.js';
import { agree, typeOfSort } from './types.js';

/** amor's `0.1` is a tenth, and OCaml's is the nearest float. */
const ROUNDING = 1e-9;

class Difference {
  constructor(kind, detail) {
    Object.assign(this, { kind, detail });
  }
}

function peakOf(ticks) {
  return ticks.reduceRight((later, amount) => Math.max(0, amount + later), 0);
}

/**
 * Types may differ in how general they are, and are then counted apart. OCaml generalises some local values that are
 * computed, and amor none. amor generalises all top-level ones, a functor's argument keeps its own types,
 * and so does a value whose signature has a polymorphic variant.
 */
function compareTypes(elaborated, types, features, count) {
  const definitions = definitionsIn(elaborated).filter(({ origin }) => origin !== 'prelude');
  const isWeak = (each) => each.typeParameters.length > 0 && each.body.kind !== 'fun' && !isProbe(each);
  const hasLooseSignature = features.includes('signatures') && features.includes('tags');
  const loose =
    features.includes('functors') || hasLooseSignature || definitions.some(isWeak) ? ['ocaml', 'amor'] : ['ocaml'];
  for (const { displayName, sort } of definitions.filter(isProbe)) {
    const printed = types.get(displayName);
    if (!agree(printed, sort, loose)) {
      throw new Difference('type', `${displayName} :${printed} in OCaml, but ${showType(typeOfSort(sort))} in amor`);
    }
    count('types');
    if (!agree(printed, sort)) count('of them more or less general');
  }
}

const isClose = (a, b) => Math.abs(a - b) <= ROUNDING;

/** What is asked of OCaml's ticks and amor's, by what a program says of them. */
const TICKS_AGREE = {
  exactly: (theirs, ours) => theirs.length === ours.length && theirs.every((amount, i) => isClose(amount, ours[i])),
  // OCaml's calls share the top-level lazy values, and each of amor's forces its own.
  'but for forcings': (theirs, ours) =>
    ours.reduce((met, amount) => met + Number(isClose(amount, theirs[met])), 0) === theirs.length,
  // It uses a function whose model may tick otherwise, so only its result and its bound count.
  'in no way': () => true,
};

function compareRun(what, theirs, ours, agreement) {
  const ticksAgree = TICKS_AGREE[agreement](theirs.ticks, ours.ticks);
  if (ticksAgree && theirs.result === ours.result) return;
  const show = ({ ticks, result }) => `ticks [${ticks.join(' ')}] and gives ${result}`;
  throw new Difference('run', `${what} ${show(theirs)} in OCaml, but ${show(ours)} in amor`);
}

async function compareRuns(elaborated, { files, agreement }, [start, ...calls], proves, count) {
  const unsupported = elaborated.declarations.flatMap(({ definition }) => definition ?? []);
  const isOwn = (each) => each.origin === 'file' && !isProbe(each);
  count('definitions', definitionsIn(elaborated).filter(isOwn).length);
  count('unsupported', unsupported.filter(isOwn).length);
  const ours = unsupported.length === 0 && !('lib.ml' in files) && startInAmor(elaborated);
  if (ours) {
    compareRun('evaluating the definitions', start, ours, agreement);
    count('runs');
  }
  if (calls.length === 0) return;
  const boundOf = proves ? await boundsInAmor(elaborated, MAINS) : () => undefined;
  for (const name of MAINS) {
    for (const input of INPUTS) {
      const theirs = calls.shift();
      const what = `${name} (${input[0]}) [${input[1].join('; ')}]`;
      const run = !unsupported.some(({ displayName }) => displayName === name) && callInAmor(elaborated, name, input);
      if (!run) continue;
      const [bound, peak] = [boundOf(name, input), peakOf(theirs.ticks)];
      if (peak > bound + ROUNDING)
        throw new Difference('bound', `${what} spends ${peak} in OCaml, but amor proves ${bound}`);
      compareRun(what, theirs, run, agreement);
      count('runs');
      if (run.result === 'failed') count('of them failing');
      if (bound !== undefined) count('bounds');
    }
  }
}

/** The types come last, so that a difference in them hides no wrong run or bound. */
async function compareOne(program, types, runs, { file = 'main.ml', proves = true }, count) {
  const elaborated = elaborateFiles(program.files, file);
  await compareRuns(elaborated, program, runs, proves, count);
  compareTypes(elaborated, types, program.features, count);
}

/**
 * For each of `programs`, how amor differs from OCaml as `{ kind, detail }`, or nothing. The kind `invalid` is the
 * generator's own fault. `counts` gets how much was compared.
 */
export async function differences(programs, counts = {}, options = {}) {
  const count = (key, amount = 1) => Object.assign(counts, { [key]: (counts[key] ?? 0) + amount });
  const typed = typesInOcaml(programs);
  const runs = runsInOcaml(programs.filter((_, i) => typed[i].types));
  const found = [];
  for (const [i, program] of programs.entries()) {
    const { types, refusal = 'ocamlc gives up' } = typed[i];
    const theirs = types && runs.shift();
    count(theirs ? 'programs' : 'refused by ocamlc');
    try {
      found.push(
        theirs ? await compareOne(program, types, theirs, options, count) : new Difference('invalid', refusal),
      );
    } catch (error) {
      if (error instanceof InputError)
        found.push(new Difference('malformed', `line ${error.diagnostic.at.line}: ${error.diagnostic.message}`));
      else found.push(error instanceof Difference ? error : new Difference('crash', error.stack));
    }
  }
  return found;
}
