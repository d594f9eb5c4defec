import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Theory } from '../../src/kernel/logic/theory.js';
import { integer, minus, ONE, plus, scaled, times } from '../../src/kernel/terms/arithmetic.js';
import { above, atLeast, equal } from '../../src/kernel/terms/facts.js';
import { Rational } from '../../src/kernel/terms/rational.js';
import { arrayLength, variable } from '../../src/kernel/terms/terms.js';
import { cell, EXN, FALSE, INT, REAL, ZERO } from '../../src/kernel/terms/types.js';
import { decideWithZ3 } from '../../src/smt/z3.js';
import { conditionOf, NO_HINTS } from './support.js';

const [a, b, c] = ['a', 'b', 'c'].map((name) => variable(name, INT));
const decide = (facts, goal, limit) => decideWithZ3(new Theory(), conditionOf(facts, goal), NO_HINTS, limit);
const cube = (x) => times(x, times(x, x));
const fermat = [above(a, ZERO), above(b, ZERO), equal(plus(cube(a), cube(b)), cube(c))];

test('a true condition is unsat, also when calls overlap', async () => {
  const goals = [atLeast(times(a, minus(a, ONE)), ZERO), atLeast(plus(times(a, a), times(b, b)), times(a, b))];
  assert.equal(await Promise.all(goals.map((goal) => decide([], goal))), [{ answer: 'unsat' }, { answer: 'unsat' }]);
});

test('a false condition comes with the values of its variables', async () => {
  const r = variable('r', REAL);
  const { answer, values } = await decide([equal(a, integer(-3)), equal(scaled(r, Rational.of(2n)), a)], FALSE);
  assert.equal([answer, `${values.get(a)}`, `${values.get(r)}`], ['sat', '-3', '-3/2']);
});

test('the length of an array is at least 0 by its axiom, and has a value in a model', async () => {
  const array = variable('array', cell('array', EXN));
  const hints = { open: true, lines: [['axiom', 'arrayLength', [array]]] };
  const atLeastOf = (least) => decideWithZ3(new Theory(), conditionOf([], atLeast(arrayLength(array), least)), hints);
  assert.equal(await atLeastOf(ZERO), { answer: 'unsat' });
  assert.is(`${(await atLeastOf(ONE)).values.get(arrayLength(array))}`, '0');
});

test('a hard condition ends at the limit on steps', async () => {
  const { answer, reason } = await decide(fermat, FALSE, { steps: 2000, milliseconds: 600_000 });
  assert.is(answer, 'unknown');
  assert.match(reason, /resource|canceled/);
});

// If the abandoned check kept a thread or a timer, this file would never end.
test('a check is abandoned at the deadline, and the next one works', async () => {
  const abandoned = await decide(fermat, FALSE, { steps: 0, milliseconds: 100 });
  assert.equal(abandoned, { answer: 'unknown', reason: 'no answer within 100 ms' });
  assert.equal(await decide([above(a, ZERO)], atLeast(a, ONE)), { answer: 'unsat' });
});

test.run();
