// Gives each side condition of the corpus to z3 and to cvc5, one process for each, and counts the answers.
// Usage: node --import tsx test/smt/counts.js [FOLDER…]
import { runSolver, SOLVER_NAMES } from '../../src/smt/external.js';
import { conditionsIn } from './corpus.js';

const folders =
  process.argv.length > 2 ? process.argv.slice(2) : ['paper', 'classic', 'growth', 'infer', 'ocaml', 'state'];
const ANSWERS = ['unsat', 'sat', 'unknown', 'timeout', 'error'];

const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
const heads = ['corpus', 'conditions', 'solver', ...ANSWERS, 'slowest'];
printRow(heads);
printRow(heads.map(() => '---'));

for (const folder of folders) {
  const conditions = (await conditionsIn(folder)).filter(({ open }) => !open);
  for (const name of SOLVER_NAMES) {
    const counts = Object.fromEntries(ANSWERS.map((answer) => [answer, 0]));
    let slowest = 0;
    for (const condition of conditions) {
      const start = performance.now();
      const { answer, message } = await runSolver({ name, seconds: 10 }, condition.text);
      if (answer === 'missing') throw new Error(message);
      slowest = Math.max(slowest, performance.now() - start);
      counts[answer]++;
      if (answer !== 'unsat') console.error(`${condition.source}, ${condition.name}: ${message}`);
    }
    printRow([folder, conditions.length, name, ...Object.values(counts), `${(slowest / 1000).toFixed(2)} s`]);
    if (counts.sat + counts.error > 0 || counts.unsat < 0.95 * conditions.length) process.exitCode = 1;
  }
}
