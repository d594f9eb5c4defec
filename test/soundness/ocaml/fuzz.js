import { differences } from './compare/compare.js';
import { report } from './compare/report.js';
import { libraryScope } from './features/library.js';
import { generate } from './generate/program.js';

/** The programs of one call of `ocamlc`. */
const BATCH = 50;

/** Holds amor against OCaml on `count` generated .ml programs. It prints each difference, and counts them. */
export async function compareGenerated(seed, count) {
  const library = libraryScope();
  const counts = { differences: 0 };
  for (let done = 0; done < count; done += BATCH) {
    const seeds = Array.from({ length: Math.min(BATCH, count - done) }, (_, i) => seed * count + done + i);
    const programs = seeds.map((each) => generate(each, library));
    for (const [i, difference] of (await differences(programs, counts)).entries()) {
      if (difference && difference.kind !== 'invalid') await report(programs[i], difference, differences, counts);
    }
  }
  return counts;
}
