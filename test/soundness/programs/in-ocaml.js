import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import * as assert from 'uvu/assert';
import { elaborate } from '../../../src/elaborate/elaborate.js';
import { Rational } from '../../../src/kernel/terms/rational.js';
import { definitionsIn, Machine } from '../../../src/run/machine/machine.js';
import { showValue } from '../../../src/run/show.js';
import { temporaryFolder } from '../../support/folders.js';
import { diced } from '../dice.js';
import { program } from './generate.js';

const ARGUMENTS = ['0 []', '3 [1; 2]', '(-7) [0; -3; 4]', '1 [5; 5; -1; 0; 2]'];
const FUEL = 100_000;
const TWO = Rational.of(2n);

/** Costs are counted in halves, so that OCaml can keep them in an integer. */
const PRELUDE = `let halves = ref 0
let spend q = halves := !halves + q
let list xs = "[" ^ String.concat "; " (List.map string_of_int xs) ^ "]"
let report show run = halves := 0; let value = run () in Printf.printf "%s at %d\\n" (show value) !halves
`;

const callsOf = ({ result }) => ARGUMENTS.map((inputs) => `main ${inputs}${result === 'fn' ? ' 2' : ''}`);

function inOCaml(made, index) {
  const text = (made.before + made.main).replace(/tick \(?(-?[\d.]+)\)?;/g, (_, amount) => `spend (${2 * amount});`);
  const show = made.result === 'list' ? 'list' : 'string_of_int';
  const reports = callsOf(made).map((call) => `let () = report ${show} (fun () -> ${call})\n`);
  return `module Case${index} = struct\n${text}${reports.join('')}end\n`;
}

/** For each call, its value and net cost; nothing if it is long, or may pass OCaml's 63 bits. */
function inAmor(made) {
  const queries = callsOf(made).map((call, i) => `let query${i} = ${call}\n`);
  const elaborated = elaborate(made.before + made.main + queries.join(''), { file: 'generated.amor' });
  const machine = Machine.of(elaborated);
  const runs = definitionsIn(elaborated)
    .slice(-queries.length)
    .map(({ body }) => machine.evaluate(body, { fuel: FUEL }));
  const answers = runs.map((run) => run.ending === 'returned' && `${showValue(run.value)} at ${run.net.times(TWO)}`);
  return runs.some(({ ending }) => ending === 'limit') || /\d{13}/.test(answers.join()) ? undefined : answers;
}

/** Runs `count` generated programs in amor, and all of them in one `ocaml`. */
export function compareWithOCaml(seed, count) {
  const programs = fc.sample(
    diced(400, (dice) => program(dice, { portable: true })),
    { seed, numRuns: count },
  );
  const cases = programs.map((made) => ({ made, answers: inAmor(made) })).filter(({ answers }) => answers);
  const cwd = temporaryFolder({ 'cases.ml': PRELUDE + cases.map(({ made }, i) => inOCaml(made, i)).join('') });
  const printed = execFileSync('ocaml', ['-w', '-a', 'cases.ml'], { cwd, encoding: 'utf8' }).split('\n');
  for (const { made, answers } of cases) {
    assert.equal(answers, printed.splice(0, answers.length), `amor and ocaml differ on\n${made.before}${made.main}`);
  }
  return { programs: cases.length, calls: cases.length * ARGUMENTS.length };
}
