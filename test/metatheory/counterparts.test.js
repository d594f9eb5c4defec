// The Coq development keeps up with the kernel. This reads its text, and needs no Coq.
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { AXIOMS } from '../../src/kernel/logic/axioms.js';
import { RULES } from '../../src/kernel/rules/derive.js';
import { SENSES } from '../../src/kernel/rules/senses.js';
import { EFFECTS, LENGTH_OPERATORS, OPERATORS } from '../../src/kernel/terms/operators.js';
import { COQ_OPERATORS, coqFiles, coqText, namesIn } from './sources.js';

const sorted = (names) => [...new Set(names)].sort();
const filesIn = (folder) => coqFiles().filter((path) => path.startsWith(folder));

test('the Coq rules are those of the kernel, and each has a proof', () => {
  const rules = sorted(RULES.keys());
  assert.equal(sorted(namesIn(['rules/Rules.v'], /\bby_(\w+) : \1\b/g)), rules);
  assert.equal(sorted(namesIn(filesIn('proof/rules/'), /Lemma (\w+)_sound : \1\b/g)), rules);
});

test('each axiom of the kernel is a theorem', () => {
  assert.equal(sorted(namesIn(filesIn('logic/'), /Theorem axiom_(\w+)/g)), sorted(Object.keys(AXIOMS)));
});

test('the senses are the same', () => {
  const [senses] = namesIn(['Statement.v'], /Inductive sense := ([^.]*)\./g);
  assert.equal(senses.toLowerCase().split(' | '), [...SENSES]);
});

for (const [table, operators] of Object.entries({ OPERATORS, LENGTH_OPERATORS, EFFECTS })) {
  test(`each operator of ${table} has a row in the Coq table`, () => {
    const counterpartOf = ([name, { subject, ensures, describes, result, isTotal }]) => {
      const isOpaque = !subject && !ensures && !describes && !isTotal && result.kind === 'base';
      return COQ_OPERATORS[name]?.split(' ')[0] ?? (isOpaque ? 'Library' : name);
    };
    const rows = namesIn(['rules/Operators.v'], new RegExp(`:\\s+${table} \\(?([A-Z]\\w*)`, 'g'));
    assert.equal(sorted(rows), sorted([...operators].map(counterpartOf)));
  });
}

test('nothing is admitted or taken as an axiom', () => {
  for (const path of coqFiles())
    assert.not.match(coqText(path), /\b(Admitted|admit|Abort|Axioms?|Parameters?|Conjecture|Unset)\b/, path);
});

test.run();
