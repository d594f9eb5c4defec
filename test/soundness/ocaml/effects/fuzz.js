import { freeingTerms } from '../../../../src/library/memory.js';
import { report } from '../compare/report.js';
import { differences } from './compare/compare.js';
import { generate } from './generate/program.js';

/** The programs of one call of `ocamlc`. */
const BATCH = 250;

/** Holds amor against OCaml on `count` programs with effects. It prints each difference, and counts them. */
export async function compareEffects(seed, count) {
  const counts = { differences: 0 };
  for (let done = 0; done < count; done += BATCH) {
    const programs = Array.from({ length: Math.min(BATCH, count - done) }, (_, i) => generate(seed * count + done + i));
    const found = await freeingTerms(() => differences(programs, counts));
    for (const [i, difference] of found.entries()) {
      if (difference) await report(programs[i], difference, differences, counts);
    }
    if (count > BATCH) console.error(`up to program ${programs.at(-1).seed}: ${JSON.stringify(counts)}`);
  }
  return counts;
}
