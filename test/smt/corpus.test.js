import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { corpusPath } from '../support/paths.js';
import { needing } from '../support/tools.js';
import { conditionsIn, conditionsOf } from './corpus.js';
import { answersOf } from './support.js';

const exported = new Map();

/** Each condition of the folders that the kernel closed and on which the solver does not say `unsat`. */
async function notConfirmed(solver, folders, milliseconds) {
  for (const folder of folders) if (!exported.has(folder)) exported.set(folder, await conditionsIn(folder));
  const closed = folders.flatMap((folder) => exported.get(folder)).filter(({ open }) => !open);
  const answers = answersOf(
    solver,
    closed.map(({ text }) => text),
    milliseconds,
  );
  assert.ok(closed.length > 0);
  assert.equal(
    answers.filter((answer) => !/^(unsat|sat|unknown)$/.test(answer)),
    [],
  );
  assert.is(answers.length, closed.length);
  return closed.flatMap(({ source, name }, i) => (answers[i] === 'unsat' ? [] : [`${source} ${name}: ${answers[i]}`]));
}

for (const solver of ['z3', 'cvc5']) {
  needing(test, solver)(
    `${solver} confirms every side condition of the paper corpus, and of programs with state`,
    async () => {
      assert.equal(await notConfirmed(solver, ['paper', 'state'], 60_000), []);
    },
  );

  needing(test, solver)(`${solver} refutes no side condition that the kernel closed`, async () => {
    const doubts = await notConfirmed(solver, ['classic', 'growth', 'refuse'], 2000);
    assert.equal(
      doubts.filter((doubt) => doubt.endsWith(': sat')),
      [],
    );
  });
}

needing(test, 'z3')('z3 refutes the failing condition of a false claim', async () => {
  const conditions = await conditionsOf(readFileSync(corpusPath('refuse/off_by_one.amor'), 'utf8'));
  const open = conditions.filter((condition) => condition.open).map(({ text }) => text);
  assert.ok(answersOf('z3', open).includes('sat'));
});

needing(test, 'z3')('z3 refutes the tick of a handler that costs more than the reserve', async () => {
  const conditions = await conditionsOf('val f : int -[2]-> int\nlet f x = try tick 1; 1 / x with _ -> tick 2; 0');
  const open = conditions.filter((condition) => condition.open).map(({ text }) => text);
  assert.match(open[0], 'which needs that the tick is paid for');
  assert.is(answersOf('z3', open)[0], 'sat');
});

test.run();
