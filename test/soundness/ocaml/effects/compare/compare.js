// Holds amor against OCaml on programs with effects. A difference is of one of these kinds:
//
//   plain    the machine runs the program, as it is before the caching pass, otherwise than OCaml does
//   cached   the same, after that pass, which is the program that claims are proved of
//   bound    a run in OCaml spends more than amor proves
import { subexpressions } from '../../../../../src/elaborate/children.js';
import { elaborate } from '../../../../../src/elaborate/elaborate.js';
import { definitionsIn } from '../../../../../src/run/machine/machine.js';
import { InputError } from '../../../../../src/syntax/diagnostic.js';
import { render } from '../../generate/text.js';
import { INPUTS } from '../generate/program.js';
import { boundOfMain, runsInAmor } from './amor.js';
import { runsInOcaml } from './toolchain.js';

/** Proving takes most of the time, so of the programs with more expressions than this, it tries one in eight. */
const LARGE = 240;

const sizeOf = (program) => definitionsIn(program).flatMap(({ body }) => subexpressions(body)).length;
const describe = (i) =>
  i === 0 ? 'the start' : `call ${i}, main (${INPUTS[i - 1][0]}) [${INPUTS[i - 1][1].join('; ')}],`;
const show = ({ ticks, ending }) => `ticks [${ticks.slice(0, 40).join(' ')}] and ends in ${ending}`;

function agree(theirs, ours) {
  const length = Math.min(theirs.ticks.length, ours.ticks.length);
  if (ours.ticks.slice(0, length).some((amount, i) => amount !== theirs.ticks[i])) return false;
  if (ours.ending === 'cut off') return theirs.ending === 'cut off' || length === ours.ticks.length;
  if (theirs.ending === 'cut off') return length === theirs.ticks.length;
  const endsAlike = ours.ending === 'some exception' ? /^[A-Z]/.test(theirs.ending) : theirs.ending === ours.ending;
  return endsAlike && theirs.ticks.length === ours.ticks.length;
}

function compareRuns(kind, theirs, ours, count) {
  const i = ours.findIndex((run, at) => !agree(theirs[at], run));
  if (i >= 0) return { kind, detail: `${describe(i)} ${show(theirs[i])} in OCaml, but ${show(ours[i])} in amor` };
  count(`${kind} runs`, ours.length - 1);
  if (ours.at(-1).ending === 'cut off' && theirs[ours.length - 1].ending !== 'cut off') count('stopped by amor');
  return undefined;
}

/** `ours` has the arguments of each call, with what the globals held then. */
async function compareBounds(program, theirs, ours, count) {
  count('tried');
  const boundOf = await boundOfMain(program);
  if (!boundOf) return undefined;
  count('proved');
  for (const [i, { values }] of ours.entries()) {
    const bound = values && boundOf(values);
    if (bound === undefined) continue;
    const spent = theirs[i].ticks.reduce((sum, amount) => sum + amount, 0);
    if (spent > bound)
      return { kind: 'bound', detail: `${describe(i)} spends ${spent} in OCaml, but amor proves ${bound}` };
    count('bounds');
    if (spent === bound && spent > 0) count('of them met exactly');
  }
  return undefined;
}

async function compareOne({ files, seed }, theirs, { proves = true }, count) {
  const program = elaborate(render(files['main.ml']), { file: 'main.ml' });
  const unsupported = program.declarations.find(({ kind }) => kind === 'unsupported');
  if (unsupported) return { kind: 'unsupported', detail: unsupported.definition.reason.message };
  const ours = runsInAmor(program, theirs);
  const inRuns =
    (program.plain && compareRuns('plain', theirs, runsInAmor(program.plain, theirs), count)) ??
    compareRuns('cached', theirs, ours, count);
  const isTried = proves && (seed % 8 === 0 || sizeOf(program) <= LARGE);
  return (isTried && (await compareBounds(program, theirs, ours, count))) || inRuns;
}

/**
 * For each of `programs`, how amor differs from OCaml as `{ kind, detail }`, or nothing. The kind `invalid` is the
 * generator's own fault. `counts` gets how much was compared.
 */
export async function differences(programs, counts = {}, options = {}) {
  const count = (key, amount = 1) => Object.assign(counts, { [key]: (counts[key] ?? 0) + amount });
  const found = [];
  for (const [i, { runs, refusal }] of runsInOcaml(programs).entries()) {
    count('programs');
    try {
      found.push(runs ? await compareOne(programs[i], runs, options, count) : { kind: 'invalid', detail: refusal });
    } catch (error) {
      const detail = error instanceof InputError && `line ${error.diagnostic.at.line}: ${error.diagnostic.message}`;
      found.push(detail ? { kind: 'malformed', detail } : { kind: 'crash', detail: error.stack });
    }
  }
  return found;
}
