import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { FactIndex } from '../../../src/arith/conditions/relevance.js';
import { attempts } from '../../../src/arith/witness/attempts.js';
import { checkWitness } from '../../../src/kernel/logic/witness.js';
import { integer, ONE, plus } from '../../../src/kernel/terms/arithmetic.js';
import { assume, declare, Scope } from '../../../src/kernel/terms/context.js';
import { atLeast, equal } from '../../../src/kernel/terms/facts.js';
import { variable } from '../../../src/kernel/terms/terms.js';
import { FALSE, INT, ZERO } from '../../../src/kernel/terms/types.js';
import { Knowledge } from '../../../src/search/lemmas/knowledge.js';
import { checkedWitness, conditionOf } from '../support.js';

const times = (count, item) => Array.from({ length: count }, (_, i) => item(i));
const x = (i) => variable(`x${i}`, INT);

/** `x0 ≥ 0`, and then for each later variable the fact that `factAbout` gives. */
function chain(length, factAbout) {
  const extend = (context, i) => assume(declare(context, [x(i + 1)]), factAbout(x(i + 1), x(i)));
  return times(length, (i) => i).reduce(extend, assume(declare(Scope.empty(), [x(0)]), atLeast(x(0), ZERO)));
}

const successors = (length) => chain(length, (next, previous) => equal(next, plus(previous, ONE)));

test('a witness has only the lines that it needs', () => {
  const condition = conditionOf('(a : int) (b : int) (xs : int list)', 'a >= 3 ; a <= length xs ; b = a |- b >= 2');
  assert.equal(
    checkedWitness(condition).lines.filter(([by]) => by !== 'sum'),
    [
      ['fact', 4],
      ['fact', 6],
    ],
  );
});

test('a condition gets the same witness each time', () => {
  const find = () => checkedWitness(conditionOf('(a : int) (b : int)', 'b >= 1 ; a >= b |- 2 * (a mod b) < a'));
  assert.equal(find(), find());
});

test('a remembered witness cites the facts where they stand now', () => {
  const knowledge = new Knowledge();
  const start = declare(Scope.empty(), [x(0), x(1)]);
  for (const outer of [start, assume(start, atLeast(x(1), ZERO))]) {
    assert.ok(checkedWitness({ knowledge, context: assume(outer, atLeast(x(0), ONE)), goal: atLeast(x(0), ZERO) }));
  }
});

test('the first attempt looks only at what defines the variables of the goal', () => {
  const context = chain(1000, (next) => atLeast(next, x(0)));
  const [{ reach }] = attempts('full', 1000);
  const facts = new FactIndex().relevant(context, atLeast(x(500), ZERO), reach);
  assert.equal(
    facts.map(({ term }) => term.id),
    [atLeast(x(0), ZERO).id, atLeast(x(500), x(0)).id],
  );
});

test('a long chain of definitions is followed to its end', () => {
  const goal = atLeast(x(5000), plus(x(0), integer(5000)));
  assert.ok(checkedWitness({ knowledge: new Knowledge(), context: successors(5000), goal }));
});

test('a failure anywhere, or a contradiction among the latest facts, proves anything', () => {
  const goal = atLeast(variable('y', INT), ZERO);
  const context = declare(successors(200), [variable('y', INT)]);
  const knowledge = new Knowledge();
  assert.not(checkedWitness({ knowledge, context, goal }));
  assert.ok(checkedWitness({ knowledge, context: assume(context, FALSE), goal }));
  assert.ok(checkedWitness({ knowledge, context: assume(context, atLeast(x(198), x(200))), goal }));
});

test('many disjunctions in a row do not take a case for each combination', () => {
  const variables = times(41, (i) => `(l${i} : int list) (n${i} : int)`).join(' ');
  const joins = times(40, (i) => `n${i} > 0 && l${i + 1} = n${i} :: l${i} || n${i} <= 0 && l${i + 1} = l${i}`);
  const lines = checkedWitness(conditionOf(variables, `${joins.join(' ; ')} |- length l40 <= length l0 + 40`)).lines;
  assert.ok(lines.length < 40 * 50);
  const indicators = times(40, (i) => `(if n${i} > 0 then 2 else 1)`).join(' + ');
  assert.ok(checkedWitness(conditionOf(variables, `${indicators} <= 80`)));
  assert.not(checkedWitness(conditionOf(variables, `${indicators} <= 79`)));
});

test('a search gives up at its work limit', () => {
  const sequent = 'x >= 1 ; y >= 1 |- 2 + log2 x + log2 y + log2 (x + y) <= 3 * log2 (x + y + abs (x - y))';
  assert.ok(checkedWitness(conditionOf('(x : int) (y : int)', sequent)));
  for (const limit of [1, 100]) assert.not(checkedWitness(conditionOf('(x : int) (y : int)', sequent, '', limit)));
});

test('a quick search guesses no case split', () => {
  const condition = conditionOf('(xs : int list)', 'xs <> [] |- length xs >= 1');
  assert.not(checkedWitness(condition, 'quick'));
  assert.ok(checkedWitness(condition, 'full'));
});

test('hints are an open witness with the instances that a solver needs', () => {
  const { knowledge, context, goal } = conditionOf('(xs : int list) (ys : int list)', 'xs = 1 :: ys |- length xs >= 2');
  const hints = knowledge.hints({ context, goal });
  checkWitness(knowledge.theory, context, goal, hints);
  assert.is(hints.open, true);
  assert.equal(new Set(hints.lines.map(([by]) => by)), new Set(['equation', 'lemma', 'axiom']));
});

const { fact } = fc.letrec((tie) => {
  const build = (text, ...parts) => fc.tuple(...parts.map(tie)).map((values) => `(${text(...values)})`);
  const either = (leaves, ...others) => fc.oneof({ maxDepth: 2 }, fc.constantFrom(...leaves), ...others);
  const binary = (operator, kind) => build((a, b) => `${a} ${operator} ${b}`, kind, kind);
  const applied = (name, ...kinds) => build((...values) => [name, ...values].join(' '), ...kinds);
  return {
    list: either(
      ['xs', 'ys', '[]'],
      build((head, tail) => `${head} :: ${tail}`, 'number', 'list'),
    ),
    number: either(
      ['m', 'n', '0', '1', '2'],
      ...['+', '-', '*', 'mod'].map((operator) => binary(operator, 'number')),
      ...['min', 'max'].map((name) => applied(name, 'number', 'number')),
      ...['abs', 'clog2', '2 ^'].map((name) => applied(name, 'number')),
      applied('length', 'list'),
      build((test, a, b) => `if ${test} then ${a} else ${b}`, 'fact', 'number', 'number'),
    ),
    fact: either(
      ['b', '(m < n)'],
      ...['<', '<=', '=', '<>'].map((operator) => binary(operator, 'number')),
      ...['&&', '||', '='].map((operator) => binary(operator, 'fact')),
      binary('=', 'list'),
    ),
  };
});

test('the kernel accepts whatever is found for a random condition', () => {
  const variables = '(m : int) (n : int) (b : bool) (xs : int list) (ys : int list)';
  let found = 0;
  const property = fc.property(fc.array(fact, { maxLength: 3 }), fact, (facts, goal) => {
    if (checkedWitness(conditionOf(variables, `${facts.join(' ; ')} |- ${goal}`, '', 50_000))) found++;
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
  assert.ok(found > 20);
});

test.run();
