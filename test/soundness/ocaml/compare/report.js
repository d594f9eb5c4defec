import { render } from '../generate/text.js';
import { shrink } from './shrink.js';

/** One fault tends to show in many programs, and shrinking is slow. */
const MOST_SHRUNK = 2;

const showProgram = ({ files }) =>
  Object.entries(files)
    .map(([name, text]) => `(* ${name} *)\n${render(text)}`)
    .join('');

/** Prints and counts a difference. The first few come with a small program in which `differences` still finds it. */
export async function report(program, difference, differences, counts) {
  console.error(`program ${program.seed} (${difference.kind}): ${difference.detail}`);
  if (++counts.differences > MOST_SHRUNK) return;
  const [small, { detail }] = await shrink(program, difference, differences);
  console.error(`${showProgram(small)}(* ${detail} *)`);
}
