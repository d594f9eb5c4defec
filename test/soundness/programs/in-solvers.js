import fc from 'fast-check';
import * as assert from 'uvu/assert';
import { conditionsOf } from '../../smt/corpus.js';
import { answersOf } from '../../smt/support.js';
import { claimedPrograms } from './fuzz.js';

const MILLISECONDS = 2000;

/** Gives z3 and cvc5 each side condition that the kernel closes in `count` generated programs. Neither may refute one. */
export async function compareWithSolvers(seed, count, programs = claimedPrograms) {
  const scripts = [];
  for (const { source } of fc.sample(programs, { seed, numRuns: count })) {
    for (const { open, text } of await conditionsOf(source)) if (!open) scripts.push(text);
  }
  const counts = { 'side conditions': scripts.length };
  for (const solver of ['z3', 'cvc5']) {
    const answers = answersOf(solver, scripts, MILLISECONDS);
    const wrong = answers.findIndex((answer) => answer !== 'unsat' && answer !== 'unknown');
    assert.is(wrong, -1, `${solver} says ${answers[wrong]} of\n${scripts[wrong]}`);
    assert.is(answers.length, scripts.length);
    counts[`confirmed by ${solver}`] = answers.filter((answer) => answer === 'unsat').length;
  }
  return counts;
}
