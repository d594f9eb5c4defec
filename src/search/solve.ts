import { variablesIn } from '../arith/algebra/subterms.js';
import { assign, isUnknown } from '../arith/algebra/unknowns.js';
import { solveCoefficients } from '../arith/coefficients/solve.js';
import { derive } from '../kernel/rules/derive.js';
import type { Goal, Step } from '../kernel/rules/judgment.js';
import { plus } from '../kernel/terms/arithmetic.js';
import type { Node, Term } from '../kernel/terms/node.js';
import { Rational } from '../kernel/terms/rational.js';
import { INT, TRUE } from '../kernel/terms/types.js';
import type { Environment } from './derive/environment.js';
import type { Obligation } from './derive/search.js';
import type { Sketch } from './sketch.js';

/** Settles the unknown coefficients that a sketch has, by one linear program over all its side conditions. */

export type Values = Map<Term, Rational>;

export function stepsOf(root: Step): Step[] {
  const steps = [root];
  for (const step of steps) for (const premise of step.premises) steps.push(premise);
  return steps;
}

/** Values for the sketch's unknowns, `first` as small as it can be and then all of them; or a condition in the way. */
export function solveSketch(environment: Environment, sketch: Sketch, first: Term[] = []): Values | Obligation {
  const unknowns = [...variablesIn(...sketch.obligations.map(({ goal }) => goal))].filter(isUnknown);
  const solution = solveCoefficients(environment.lemmas(), sketch.obligations, [...first, plus(...unknowns)]);
  if ('failed' in solution) return solution.failed as Obligation;
  return new Map(
    [...solution.values].map(([unknown, value]) => [unknown, unknown.sort === INT ? roundedUp(value) : value]),
  );
}

function roundedUp({ numerator, denominator }: Rational): Rational {
  return Rational.of((numerator + denominator - 1n) / denominator);
}

/** The sketch with `values` put in, and the side conditions that it has then. */
export function withValues(environment: Environment, sketch: Sketch, values: Values): Sketch {
  const put = <N extends Node>(node: N): N => assign(node, values);
  for (const step of stepsOf(sketch.proof)) {
    step.type &&= put(step.type);
    step.types &&= step.types.map(put);
    step.term &&= put(step.term);
    step.terms &&= step.terms.map(put).filter((fact) => fact !== TRUE);
    step.values &&= step.values.map((value) => value && put(value));
    step.schemes &&= step.schemes.map(({ typeParameters, type }) => ({ typeParameters, type: put(type) }));
    step.ghosts = step.ghosts.map(put);
  }
  const goal = { ...sketch.goal, input: put(sketch.goal.input) };
  return { ...sketch, goal, obligations: obligationsOf(environment, sketch.proof, goal) };
}

function obligationsOf({ theory, sense }: Environment, proof: Step, goal: Goal): Obligation[] {
  const obligations: Obligation[] = [];
  derive(proof, goal, (step) => {
    let ghosts = 0;
    return {
      theory,
      sense,
      inScope: () => {},
      ghost: () => step.ghosts[ghosts++],
      discharge: (condition) => {
        if (condition.goal !== TRUE) obligations.push({ step, ...condition });
      },
      during: (part) => part(),
      conclude: () => {},
    };
  });
  return obligations;
}
