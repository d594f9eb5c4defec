import { spend } from '../limits.js';
import { check, checkSame } from '../refusal.js';
import { ONE, Polynomial, times } from '../terms/arithmetic.js';
import { type Context, lastFact } from '../terms/context.js';
import { above, atLeast, equal, not, or } from '../terms/facts.js';
import type { Term, Type } from '../terms/node.js';
import type { Rational } from '../terms/rational.js';
import { substitute } from '../terms/substitution.js';
import { FALSE, ZERO } from '../terms/types.js';
import { type AxiomName, axiom } from './axioms.js';
import { instanceOf, type Theory } from './theory.js';

/** `factor` times the polynomials of `lines`, times `extra` if one of them is an equality, else times its square. */
export type Summand = [factor: Rational, lines: number[], extra?: Term];

/** Each line gives one fact. Lines are numbered from 1, and line 0 is the negation of the goal. */
export type Line =
  /** The fact at this position of the context, counting all its entries from 1. */
  | [by: 'fact', position: number]
  | [by: 'axiom', name: AxiomName, terms: Term[]]
  | [by: 'lemma', name: string, types: Type[], terms: Term[]]
  | [by: 'equation', measure: string, index: number, types: Type[], terms: Term[]]
  /** One part of a conjunction. */
  | [by: 'part', line: number, index: number]
  /** A line without those of its disjuncts whose negations are among `others`. */
  | [by: 'resolve', line: number, others: number[]]
  /** A line with `to` for each `from` in it, where `equality` says `from = to`. */
  | [by: 'rewrite', line: number, equality: number, from: Term, to: Term]
  /** A sum of products of comparisons, itself compared with 0. */
  | [by: 'sum', summands: Summand[]]
  | [by: 'assume', fact: Term]
  /** After a line `false`: the last assumption and all lines after it are gone, and its negation takes its number. */
  | [by: 'close'];

/** Shows a side condition by deriving `false` from its negation. An open one stops short, and only offers its lines. */
export interface Witness {
  open: boolean;
  lines: Line[];
}

/** Checks `witness` for `context ⊨ goal`, and gives the fact of each of its lines in turn. */
export function checkWitness(theory: Theory, context: Context, goal: Term, witness: Witness): Term[] {
  const inForce = [not(goal)];
  const assumptions: number[] = [];
  const facts = witness.lines.map((line) => {
    let fact: Term;
    if (line[0] === 'assume') {
      assumptions.push(inForce.length);
      fact = line[1];
    } else if (line[0] === 'close') {
      const start = assumptions.pop();
      check(start !== undefined, 'the witness closes an assumption that it did not make');
      checkSame(inForce.at(-1), FALSE, 'a case of the witness does not end in a contradiction');
      fact = not(inForce.splice(start)[0]);
    } else {
      fact = factOf(theory, context, inForce, line);
    }
    inForce.push(fact);
    return fact;
  });
  check(assumptions.length === 0, 'an assumption of the witness is still in force at its end');
  if (!witness.open) checkSame(inForce.at(-1), FALSE, 'the witness does not end in a contradiction');
  return facts;
}

export type DerivedLine = Exclude<Line, { 0: 'assume' | 'close' }>;

/** The fact that `line` derives from the lines in force. */
export function factOf(theory: Theory, context: Context, inForce: readonly Term[], line: DerivedLine): Term {
  const earlier = (index: number): Term => {
    check(index < inForce.length, `the witness uses line ${index}, which is not in force`);
    return inForce[index];
  };
  switch (line[0]) {
    case 'fact': {
      const fact = lastFact(context.at(line[1]));
      check(fact, `the context has no fact at position ${line[1]}`);
      return fact;
    }
    case 'axiom':
      return axiom(line[1], line[2]);
    case 'lemma': {
      const lemma = theory.lemmas.get(line[1]);
      check(lemma, `no lemma ${line[1]} has been proved`);
      return instanceOf(lemma, line[2], line[3]);
    }
    case 'equation': {
      const equation = theory.equations.get(line[1])?.[line[2]];
      check(equation, `${line[1]} has no equation ${line[2]}`);
      return instanceOf(equation, line[3], line[4]);
    }
    case 'part': {
      const whole = earlier(line[1]);
      check(whole.kind === 'and' && line[2] < whole.terms.length, 'the witness takes a part that is not there');
      return whole.terms[line[2]];
    }
    case 'resolve': {
      const clause = earlier(line[1]);
      const refuted = new Set(line[2].map((index) => not(earlier(index))));
      spend(clause.terms.length);
      return or((clause.kind === 'or' ? clause.terms : [clause]).filter((disjunct) => !refuted.has(disjunct)));
    }
    case 'rewrite':
      checkSame(earlier(line[2]), equal(line[3], line[4]), 'the witness rewrites with an equality that it lacks');
      return substitute(earlier(line[1]), [line[3]], [line[4]]);
    case 'sum':
      return sumOf(line[1], earlier);
  }
}

function sumOf(summands: Summand[], earlier: (index: number) => Term): Term {
  const total = new Polynomial();
  let allZero = true;
  let strict = false;
  for (const [factor, lines, extra] of summands) {
    const comparisons = lines.map(earlier);
    const kinds = comparisons.map(({ kind }) => kind);
    const comparable = kinds.every((kind) => kind === 'zero' || kind === 'nonnegative' || kind === 'positive');
    check(comparable, 'the witness adds up a line that is not a comparison');
    const factors = comparisons.map(({ terms }) => terms[0]);
    if (extra) factors.push(extra);
    if (!kinds.includes('zero')) {
      check(factor.sign > 0, 'the witness multiplies an inequality by a factor that is not positive');
      if (extra) factors.push(extra);
      allZero = false;
      strict ||= !extra && kinds.every((kind) => kind === 'positive');
    }
    total.add(factors.length === 0 ? ONE : factors.reduce(times), factor);
  }
  if (allZero) return equal(total.toTerm(), ZERO);
  return (strict ? above : atLeast)(total.toTerm(), ZERO);
}
