// The kernel's logic against the evaluator of src/run/, which shares none of its reasoning.
import fc from 'fast-check';
import * as assert from 'uvu/assert';
import { AXIOMS, axiom } from '../../../src/kernel/logic/axioms.js';
import { checkWitness, factOf } from '../../../src/kernel/logic/witness.js';
import { show } from '../../../src/kernel/print/terms.js';
import { Refusal } from '../../../src/kernel/refusal.js';
import { constant } from '../../../src/kernel/terms/arithmetic.js';
import { assume, Scope } from '../../../src/kernel/terms/context.js';
import { all, equal, not } from '../../../src/kernel/terms/facts.js';
import { withTemporaryNodes } from '../../../src/kernel/terms/node.js';
import { Rational } from '../../../src/kernel/terms/rational.js';
import { BOOL, FALSE, INT, REAL, STRING } from '../../../src/kernel/terms/types.js';
import { diced } from '../dice.js';
import { ARRAY, BASES, evaluated, normalised, OPTION, PAIR, theory, valuation, written } from './generate.js';

const FACTORS = ['1', '1', '2', '1/2', '-1', '0'].map(Rational.parse);

const termOf = (dice, sort, depth = dice.below(2)) => normalised(written(dice, sort, depth));

/** What `task` gives, or nothing if the kernel refuses. */
function unlessRefused(task) {
  try {
    return task();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** Runs `test` on `count` sets of dice, and adds up how many things it judged. */
function judged(seed, count, rolls, test) {
  let total = 0;
  const property = fc.property(
    diced(rolls, (dice) => dice),
    (dice) => {
      total += withTemporaryNodes(() => test(dice, valuation(dice)));
    },
  );
  fc.assert(property, { seed, numRuns: count });
  return total;
}

export function fuzzNormalForms(seed, count) {
  const terms = judged(seed, count, 120, (dice, values) => {
    const term = written(dice, dice.pick([BOOL, INT, REAL]), 3);
    const normal = unlessRefused(() => normalised(term));
    const [before, after] = [term, normal].map((one) => one && evaluated(one, values));
    if (before === undefined || after === undefined) return 0;
    const agree = before === after || (before.low?.compare(after.high) <= 0 && after.low.compare(before.high) <= 0);
    assert.ok(agree, `the normal form ${show(normal)} has another value`);
    if (normal.sort === INT) assert.ok(after.exact.isInteger);
    return 1;
  });
  return { terms };
}

/** The axioms that take something other than numbers. */
const ARGUMENTS = {
  log2Constant: (dice) => [constant(Rational.of(BigInt(7 + dice.below(200)), BigInt(1 + dice.below(7))))],
  log2OfPower: (dice) => [constant(dice.pick(BASES)), termOf(dice, INT)],
  stringLength: (dice) => [termOf(dice, STRING, 0)],
  arrayLength: (dice) => [termOf(dice, ARRAY, 0)],
  shape: (dice) => [termOf(dice, dice.pick([OPTION, PAIR]))],
  congruence: (dice) => [termOf(dice, REAL, 2), termOf(dice, INT, 0), termOf(dice, INT)],
  iff: (dice) => [termOf(dice, BOOL), termOf(dice, BOOL)],
  instance: (dice) => [all(INT, normalised(written(dice, BOOL, 2, 1))), termOf(dice, INT)],
  choice: (dice) => [all(INT, normalised(written(dice, BOOL, 2, 1)))],
  if: (dice) => [termOf(dice, BOOL), termOf(dice, REAL), termOf(dice, INT)],
};

function argumentsOf(name, dice) {
  if (name.startsWith('power')) {
    const bases = Array.from({ length: name === 'powerBase' ? 2 : 1 }, () => constant(dice.pick(BASES)));
    return [...bases, ...Array.from({ length: AXIOMS[name].length - bases.length }, () => termOf(dice, INT))];
  }
  const sort = dice.pick([INT, REAL]);
  return ARGUMENTS[name]?.(dice) ?? Array.from({ length: AXIOMS[name].length }, () => termOf(dice, sort));
}

/** For each axiom, how many of `count` instances could be evaluated. None may be false. */
export function fuzzAxioms(seed, count) {
  const judge = (name) => (dice, values) => {
    const fact = unlessRefused(() => axiom(name, argumentsOf(name, dice)));
    const truth = fact && evaluated(fact, values);
    if (truth === false) assert.unreachable(`this instance of ${name} is false: ${show(fact)}`);
    return Number(truth === true);
  };
  return Object.fromEntries(Object.keys(AXIOMS).map((name) => [name, judged(seed, count, 70, judge(name))]));
}

function randomLine(dice, inForce) {
  const line = () => dice.below(inForce.length);
  const comparisons = [...inForce.keys()].filter((i) => ['zero', 'nonnegative', 'positive'].includes(inForce[i].kind));
  const some = (pick) => Array.from({ length: dice.pick([1, 1, 2, 0]) }, pick);
  const summand = () => {
    const lines = some(() => dice.pick(comparisons) ?? 0);
    return [dice.pick(FACTORS), lines, dice.oneIn(4) ? termOf(dice, REAL) : undefined];
  };
  const name = dice.pick(Object.keys(AXIOMS));
  return dice.either(
    () => ['fact', 1 + dice.below(5)],
    () => ['sum', [summand(), ...some(summand)]],
    () => ['sum', [summand(), ...some(summand)]],
    () => ['part', line(), dice.below(3)],
    () => ['resolve', line(), [...inForce.keys()]],
    () => ['axiom', name, argumentsOf(name, dice)],
    () => ['assume', termOf(dice, BOOL, 1)],
    () => ['assume', equal(termOf(dice, INT, 0), termOf(dice, INT, 0))],
    () => {
      const [from, to] = [termOf(dice, INT, 0), termOf(dice, INT, 0)];
      return ['rewrite', line(), Math.max(0, inForce.indexOf(equal(from, to))), from, to];
    },
  );
}

/**
 * Builds witnesses at random for side conditions that are false at some values. Where its assumptions hold at those
 * values, no line that the kernel accepts may be false.
 */
export function fuzzWitnesses(seed, count) {
  const lines = judged(seed, count, 900, (dice, values) => {
    const candidates = Array.from({ length: 6 }, () => unlessRefused(() => termOf(dice, BOOL, 2)) ?? FALSE);
    const [denied = not(FALSE), ...facts] = candidates
      .flatMap((fact) => [fact, not(fact)])
      .filter((fact) => evaluated(fact, values));
    const context = facts.reduce(assume, Scope.empty());
    const [witness, inForce, assumptions] = [[], [denied], []];
    const close = () => {
      witness.push(['close']);
      inForce.push(not(inForce.splice(assumptions.pop())[0]));
    };
    for (let i = 0; i < 40; i++) {
      const line = unlessRefused(() => randomLine(dice, inForce));
      const isAssumed = line?.[0] === 'assume';
      const fact = isAssumed ? line[1] : line && unlessRefused(() => factOf(theory, context, inForce, line));
      if (!fact) continue;
      if (isAssumed) assumptions.push(inForce.length);
      witness.push(line);
      inForce.push(fact);
      while (assumptions.length > 0 && inForce.at(-1) === FALSE) close();
      const applies = assumptions.every((index) => evaluated(inForce[index], values));
      if (applies && evaluated(inForce.at(-1), values) === false)
        assert.unreachable(`${line[0]} gives ${show(inForce.at(-1))}`);
    }
    assert.is(
      unlessRefused(() => checkWitness(theory, context, not(denied), { open: false, lines: witness })),
      undefined,
    );
    return witness.length;
  });
  return { witnesses: count, lines };
}
