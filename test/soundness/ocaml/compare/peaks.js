// Holds the upper bound of each program's `main` against its runs in OCaml, where amor's own runs would prove nothing.
import { elaborate } from '../../../../src/elaborate/elaborate.js';
import { freeingTerms } from '../../../../src/library/memory.js';
import { outcomesInOcaml } from '../senses/toolchain.js';
import { boundsInAmor } from './amor.js';

/**
 * A claim about `main` that the runs break by 1%: a multiple of the `term`, whose value at an input is `sizeOf`.
 * There is none if no multiple of it would be true either, or if nothing ticks.
 */
function falseClaim({ type, term, sizeOf }, inputs, peaks) {
  const most = Math.max(...peaks.map((peak, i) => (peak > 0 ? peak / sizeOf(inputs[i]) : 0)));
  if (most === 0 || most === Infinity) return '';
  return `[@@@amor {| val main : (n : int) -> (xs : ${type}) -[${Math.floor(990 * most)} / 1000 * ${term}]-> int |}]\n`;
}

async function check({ helpers, main, scale }, inputs, peaks, count) {
  const claim = scale ? falseClaim(scale, inputs, peaks) : '';
  const source = `let tick _ = ()\n${helpers}${claim}${main}`;
  const program = elaborate(source, { file: 'main.ml' });
  if (program.declarations.some(({ kind }) => kind === 'unsupported')) return count('unsupported');
  if (claim) count('false claims');
  // A bound with no value would be one that measures a cyclic constant.
  const boundAt = await boundsInAmor(program, ['main'], { degree: 2, ifValueless: 0 });
  const bounds = inputs.map((input) => boundAt('main', input));
  if (bounds[0] === undefined) return;
  count('proved');
  const broken = bounds.findIndex((bound, i) => peaks[i] > bound);
  if (broken < 0) return;
  count('differences');
  console.error(`${JSON.stringify(inputs[broken])} costs ${peaks[broken]}, not ${bounds[broken]}, in\n${source}`);
}

/**
 * Runs each of `programs` on all `inputs`. One with a `scale` gets a false claim, and the others an inferred bound. It
 * prints each bound that is proved and that a run exceeds, and counts them.
 */
export async function comparePeaks(programs, inputs) {
  const counts = { programs: programs.length, unsupported: 0, 'false claims': 0, proved: 0, differences: 0 };
  const count = (key) => counts[key]++;
  const outcomes = outcomesInOcaml(
    programs.map(({ helpers, main }) => helpers + main),
    inputs,
  );
  for (const [i, program] of programs.entries()) {
    const peaks = outcomes[i].map(([{ peak }]) => Number(peak));
    await freeingTerms(() => check(program, inputs, peaks, count));
  }
  return counts;
}
