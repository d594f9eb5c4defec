import { shrink } from '../compare/shrink.js';
import { showProgram } from '../fuzz.js';
import { differences } from './compare/compare.js';
import { generate } from './generate/program.js';

/** One fault tends to show in many programs, and shrinking is slow. */
const MOST_SHRUNK = 2;

/** Holds amor against OCaml on `count` programs with effects. It prints each difference, and counts them. */
export async function compareEffects(seed, count) {
  const counts = { differences: 0 };
  const programs = Array.from({ length: count }, (_, i) => generate(seed * count + i));
  for (const [i, found] of (await differences(programs, counts)).entries()) {
    if (!found) continue;
    console.error(`program ${programs[i].seed} (${found.kind}): ${found.detail}`);
    if (++counts.differences > MOST_SHRUNK) continue;
    const [small, { detail }] = await shrink(programs[i], found, differences);
    console.error(`${showProgram(small)}(* ${detail} *)`);
  }
  return counts;
}
