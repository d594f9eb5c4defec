import { runSource } from '../../../../src/run/source.js';
import { elaborated, unsupportedOf } from '../../../elaborate/support.js';
import { execute } from '../../../support/cli.js';
import { temporaryFolder } from '../../../support/folders.js';
import { generate, HEADER } from './generate.js';

export const COMPILERS = ['ocamlc', 'ocamlopt'];

const sourceOf = (bodies) => HEADER + bodies.map((body, i) => `let case${i} () = ${body}\n`).join('');
const tracesOf = (bodies) => `[${bodies.map((_, i) => `traced case${i}`).join('; ')}]`;

/** Gives those of `bodies` that amor refuses, and those that it runs otherwise than one of OCaml's compilers. */
export function compareForcings(bodies) {
  const reasons = new Map(
    unsupportedOf(elaborated(sourceOf(bodies), { file: 'a.ml' })).map(({ name, reason }) => [name, reason.message]),
  );
  const refused = bodies.flatMap((body, i) => (reasons.has(`case${i}`) ? [[body, reasons.get(`case${i}`)]] : []));
  const modelled = bodies.filter((_, i) => !reasons.has(`case${i}`));
  const source = sourceOf(modelled);
  const own = modelled
    .flatMap((_, i) => (i % 40 ? [] : [i]))
    .flatMap((start) => {
      const some = modelled.slice(start, start + 40);
      const { value, diagnostic } = runSource(sourceOf(some), tracesOf(some), { file: 'a.ml' });
      if (!value) throw new Error(diagnostic.message);
      return value.match(/\d+/g);
    });
  const cwd = temporaryFolder({ 'a.ml': `${source}let () = List.iter (Printf.printf "%d\\n") ${tracesOf(modelled)}` });
  const differing = COMPILERS.flatMap((compiler) => {
    const { status, stderr } = execute(compiler, ['-w', '-a', '-o', 'a.exe', 'a.ml'], { cwd });
    if (status !== 0) throw new Error(stderr);
    const traces = execute(`${cwd}/a.exe`, [], { cwd }).stdout.split('\n');
    return modelled.flatMap((body, i) => (traces[i] === own[i] ? [] : [`${compiler}: ${body}`]));
  });
  return { refused, differing };
}

/** Tries `size` generated matches. It prints each difference from OCaml, and counts them. */
export function compareMatches(seed, size) {
  const { refused, differing } = compareForcings(Array.from({ length: size }, (_, i) => generate(seed * size + i)));
  for (const each of differing) console.error(each);
  return { matches: size, unsupported: refused.length, differences: differing.length };
}
