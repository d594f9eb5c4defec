import { check } from '../refusal.js';
import {
  abs,
  clog2,
  constant,
  constantOf,
  integer,
  log2,
  max,
  min,
  minus,
  ONE,
  plus,
  power,
  quot,
  rem,
  sqrt,
  times,
} from '../terms/arithmetic.js';
import { above, and, atLeast, choice, conditional, equal, implies, not, or } from '../terms/facts.js';
import type { Datatype, Term } from '../terms/node.js';
import { open, substitute } from '../terms/substitution.js';
import { arrayLength, construct, field, project, stringLength, tuple } from '../terms/terms.js';
import { ZERO } from '../terms/types.js';
import { log2Bounds } from './logarithm.js';

const TWO = integer(2);

function twice(a: Term): Term {
  return plus(a, a);
}

function oneOf(term: Term, a: Term, b: Term): Term {
  return or([equal(term, a), equal(term, b)]);
}

function logarithmRange(log: Term, a: Term): Term {
  const fromTwo = implies(atLeast(a, TWO), atLeast(log, ONE));
  return and([atLeast(log, ZERO), implies(atLeast(ONE, a), equal(log, ZERO)), fromTwo]);
}

function instance(fact: Term, value: Term): Term {
  check(fact.kind === 'all', 'only a universal fact has instances');
  return open(fact.terms[0], [value]);
}

function shape(term: Term): Term {
  const { sort } = term;
  if (sort.kind === 'product') return equal(term, tuple(sort.types.map((_, i) => project(term, i))));
  check(sort.kind === 'data', 'only a tuple or a value of a datatype has a shape');
  const built = (sort.symbol as Datatype).constructors.map((tag) => {
    const fields = tag.fields.map((_, i) => field(tag, i, term));
    return equal(term, construct(tag, sort, fields));
  });
  return or(built);
}

/** Each gives a fact that is true for all values of its arguments. Nothing else is taken without proof. */
export const AXIOMS = {
  shape,
  congruence: (term, from, to) => implies(equal(from, to), equal(term, substitute(term, [from], [to]))),
  trichotomy: (a, b) => or([equal(a, b), above(a, b), above(b, a)]),
  iff: (a, b) => {
    const same = equal(a, b);
    return and([or([not(same), not(a), b]), or([not(same), a, not(b)]), or([same, a, b]), or([same, not(a), not(b)])]);
  },
  instance: (fact, value) => implies(fact, instance(fact, value)),
  choice: (fact) => implies(instance(fact, choice(fact)), fact),
  if: (condition, a, b) => {
    const term = conditional(condition, a, b);
    return and([implies(condition, equal(term, a)), or([condition, equal(term, b)])]);
  },

  min: (a, b) => and([atLeast(a, min(a, b)), atLeast(b, min(a, b)), oneOf(min(a, b), a, b)]),
  max: (a, b) => and([atLeast(max(a, b), a), atLeast(max(a, b), b), oneOf(max(a, b), a, b)]),
  abs: (a) => and([atLeast(abs(a), a), atLeast(abs(a), minus(ZERO, a)), oneOf(abs(a), a, minus(ZERO, a))]),
  division: (a, b) => {
    const rest = rem(a, b);
    const small = [above(abs(b), rest), above(rest, minus(ZERO, abs(b)))];
    const signed = [implies(atLeast(a, ZERO), atLeast(rest, ZERO)), implies(atLeast(ZERO, a), atLeast(ZERO, rest))];
    return or([equal(b, ZERO), and([equal(a, plus(times(b, quot(a, b)), rest)), ...small, ...signed])]);
  },

  log2Range: (a) => logarithmRange(log2(a), a),
  clog2Range: (a) => logarithmRange(clog2(a), a),
  log2Monotone: (a, b) => implies(atLeast(b, a), atLeast(log2(b), log2(a))),
  clog2Monotone: (a, b) => implies(atLeast(b, a), atLeast(clog2(b), clog2(a))),
  log2Half: (a, b) => implies(and([atLeast(b, TWO), atLeast(b, twice(a))]), atLeast(log2(b), plus(ONE, log2(a)))),
  clog2Half: (a, b) =>
    implies(and([atLeast(b, TWO), atLeast(plus(b, ONE), twice(a))]), atLeast(clog2(b), plus(ONE, clog2(a)))),
  // From a = 1 on, doubling adds exactly 1. Below that b < 2, so its logarithm is at most 1.
  log2Double: (a, b) => implies(atLeast(twice(a), b), atLeast(plus(ONE, log2(a)), log2(b))),
  clog2Double: (a, b) => implies(atLeast(twice(a), b), atLeast(plus(ONE, clog2(a)), clog2(b))),
  // 4ab ≤ (a + b)² ≤ c², in logarithms.
  log2Sum: (a, b, c) => {
    const premise = and([atLeast(a, ONE), atLeast(b, ONE), atLeast(c, plus(a, b))]);
    return implies(premise, atLeast(twice(log2(c)), plus(TWO, log2(a), log2(b))));
  },
  ceiling: (a) => and([atLeast(clog2(a), log2(a)), above(plus(log2(a), ONE), clog2(a))]),

  powerRange: (b, n) => and([atLeast(power(b, n), ONE), implies(atLeast(ZERO, n), equal(power(b, n), ONE))]),
  powerStep: (b, n) => implies(atLeast(n, ZERO), equal(power(b, plus(n, ONE)), times(b, power(b, n)))),
  powerMonotone: (b, m, n) => implies(atLeast(n, m), atLeast(power(b, n), power(b, m))),
  // Bernoulli's inequality. For n ≤ 0 the power is 1, and the right side at most 1.
  powerAbove: (b, n) => atLeast(power(b, n), plus(ONE, times(minus(b, ONE), n))),
  powerSum: (b, m, n) =>
    implies(and([atLeast(m, ZERO), atLeast(n, ZERO)]), equal(power(b, plus(m, n)), times(power(b, m), power(b, n)))),
  powerBase: (b, c, n) => implies(atLeast(c, b), atLeast(power(c, n), power(b, n))),
  // 2 ^ clog2 a is the least power of 2 that reaches a, so from a = 1 on its half does not.
  clog2Power: (a) => {
    const rounded = power(TWO, clog2(a));
    return and([atLeast(rounded, a), implies(atLeast(a, ONE), above(twice(a), rounded))]);
  },
  // a ≤ 2 ^ a for each real a, and a ≤ 2 ^ (a - 1) for each integer from 1 on.
  log2Below: (a) => implies(atLeast(a, ZERO), atLeast(a, log2(a))),
  clog2Below: (a) => implies(atLeast(a, ONE), above(a, clog2(a))),
  log2Power: (n) => equal(log2(power(TWO, n)), max(ZERO, n)),

  // From 1 on, log2 is the true logarithm, which rises strictly. A product of such numbers, and any power, is at least 1.
  log2Product: (a, b) =>
    implies(and([atLeast(a, ONE), atLeast(b, ONE)]), equal(log2(times(a, b)), plus(log2(a), log2(b)))),
  log2OfPower: (b, n) => implies(atLeast(n, ZERO), equal(log2(power(b, n)), times(n, log2(b)))),
  log2Strict: (a, b) => implies(and([atLeast(a, ONE), above(b, a)]), above(log2(b), log2(a))),
  log2Constant: (c) => {
    const [low, high] = log2Bounds(constantOf(c)).map(constant);
    return and([atLeast(log2(c), low), atLeast(high, log2(c))]);
  },
  // Jensen's inequality: from 1 on the logarithm is concave. With both weights 0, both sides are 0.
  log2Mean: (p, q, a, b, c) => {
    const isAboveMean = (x: Term, y: Term, z: Term): Term =>
      atLeast(times(plus(p, q), z), plus(times(p, x), times(q, y)));
    const premise = and([atLeast(p, ZERO), atLeast(q, ZERO), atLeast(a, ONE), atLeast(b, ONE), isAboveMean(a, b, c)]);
    return implies(premise, isAboveMean(log2(a), log2(b), log2(c)));
  },
  // From 0 on it is the root that is at least 0, so it is at least 1 where `a` is. Below, it is defined as 0.
  sqrt: (a) => {
    const root = sqrt(a);
    const squared = implies(atLeast(a, ZERO), equal(times(root, root), a));
    return and([
      atLeast(root, ZERO),
      implies(atLeast(ZERO, a), equal(root, ZERO)),
      implies(atLeast(a, ONE), atLeast(root, ONE)),
      squared,
    ]);
  },

  stringLength: (s) => atLeast(stringLength(s), ZERO),
  arrayLength: (a) => atLeast(arrayLength(a), ZERO),
} satisfies Record<string, (...terms: Term[]) => Term>;

export type AxiomName = keyof typeof AXIOMS;

export function axiom(name: AxiomName, terms: readonly Term[]): Term {
  const build: (...terms: Term[]) => Term = AXIOMS[name];
  check(terms.length === build.length, `the axiom ${name} takes ${build.length} terms`);
  return build(...terms);
}
