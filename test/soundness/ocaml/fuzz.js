import * as assert from 'uvu/assert';
import { differences } from './compare/compare.js';
import { shrink } from './compare/shrink.js';
import { libraryScope } from './features/library.js';
import { generate } from './generate/program.js';
import { render } from './generate/text.js';

/** The programs of one call of `ocamlc`. */
const BATCH = 50;

export const showProgram = ({ files }) =>
  Object.entries(files)
    .map(([name, text]) => `(* ${name} *)\n${render(text)}`)
    .join('');

/** Holds amor against OCaml on `count` generated .ml programs. Fails on the first difference, with a small program for it. */
export async function compareGenerated(seed, count) {
  const library = libraryScope();
  const counts = {};
  for (let done = 0; done < count; done += BATCH) {
    const seeds = Array.from({ length: Math.min(BATCH, count - done) }, (_, i) => seed * count + done + i);
    const programs = seeds.map((each) => generate(each, library));
    const found = await differences(programs, counts);
    const index = found.findIndex((difference) => difference && difference.kind !== 'invalid');
    if (index < 0) continue;
    const [small, { detail }] = await shrink(programs[index], found[index], differences);
    assert.unreachable(`program ${seeds[index]}: ${detail}\n${showProgram(small)}`);
  }
  return counts;
}
