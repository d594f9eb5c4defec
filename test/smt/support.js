import { Theory } from '../../src/kernel/logic/theory.js';
import { checkWitness } from '../../src/kernel/logic/witness.js';
import { assume, declare, Scope } from '../../src/kernel/terms/context.js';
import { assertionsFor, script } from '../../src/smt/script.js';
import { execute } from '../support/cli.js';

export const NO_HINTS = { open: true, lines: [] };

export function conditionOf(facts, goal, variables = []) {
  return { context: facts.reduce(assume, declare(Scope.empty(), variables)), goal, kind: 'fact' };
}

/** The file for `facts ⊨ goal`. The kernel checks `witness` first. */
export function scriptFor(facts, goal, witness = NO_HINTS) {
  const condition = conditionOf(facts, goal);
  const checked = checkWitness(new Theory(), condition.context, goal, witness);
  return script([], assertionsFor({ ...condition, witness, facts: checked }));
}

const BATCH_OPTIONS = {
  z3: (milliseconds) => ['-smt2', '-in', `-t:${milliseconds}`],
  cvc5: (milliseconds) => ['--lang=smt2', '--strict-parsing', '--incremental', `--tlimit-per=${milliseconds}`],
};

/** What a solver prints on the scripts, line by line. One process takes them all, each in a scope of its own. */
export function answersOf(solver, scripts, milliseconds = 10_000) {
  // z3 remembers a datatype after its scope has ended, so each script gets sorts with names of its own.
  const apart = (text, i) => text.replace('(set-logic ALL)', '').replace(/(?<=[( ])s\./g, `s${i}.`);
  const scopes = scripts.map((text, i) => `(push 1)\n${apart(text, i)}(pop 1)\n`);
  const input = `(set-logic ALL)\n${scopes.join('')}`;
  const { stdout, stderr } = execute(solver, BATCH_OPTIONS[solver](milliseconds), { input });
  return `${stdout}${stderr}`.split('\n').filter(Boolean);
}
