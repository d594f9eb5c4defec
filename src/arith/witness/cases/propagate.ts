import { Rational } from '../../../kernel/terms/rational.js';
import { isIntegral, multiple, shifted } from '../../algebra/poly.js';
import type { Branch } from '../branch/branch.js';
import { narrowClauses, type Probe } from '../branch/clauses.js';
import { Model } from '../branch/model.js';
import { saturate } from '../branch/saturate.js';
import { pinEqualities, tighten } from '../branch/tighten.js';
import {
  type AxiomInstance,
  constantInstances,
  type Gap,
  gapPoly,
  hasGrowth,
  isMet,
  pairInstances,
  tripleInstances,
} from '../instances/growth-comparisons.js';
import { addPowerSteps } from '../instances/growth-links.js';
import { addInstances } from '../instances/lemmas.js';
import { LogLaws } from '../instances/log-laws.js';
import { type Comparison, tightened, truthOf } from '../proofs/comparison.js';
import { NEGATED_GOAL } from '../proofs/proof.js';
import { Relaxation } from '../proofs/relaxation.js';
import { contradictionBySigns } from '../proofs/signs.js';

/**
 * Draws all the conclusions of a branch that need no case split, in rounds, until one is `false` or none is new: equal
 * atoms, shorter disjunctions, and instances of axioms and lemmas. From `a ∨ x ≥ 5` and `x ≤ 3` it concludes `a`.
 */

/** A branch in which linear reasoning finds no contradiction: its relaxation, and a solution of that. */
export interface Feasible {
  relaxation: Relaxation;
  model: Model;
}

function isEntailed(branch: Branch, probe: Probe, gap: Gap): boolean {
  const poly = multiple(branch.equalities.reduce(gapPoly(gap)).poly, Rational.minusOne);
  // Only the answer is wanted, so any proof will do.
  const denial: Comparison = isIntegral(poly)
    ? { poly: shifted(poly, Rational.minusOne), relation: 'nonnegative', proof: NEGATED_GOAL }
    : { poly, relation: 'positive', proof: NEGATED_GOAL };
  const truth = truthOf(denial);
  return truth === undefined ? probe([denial]) !== undefined : !truth;
}

function probeOf({ relaxation }: Feasible): Probe {
  return (comparisons) => relaxation.probe(comparisons.map(tightened));
}

/** Adds an instance for logarithms or powers if its premises follow; unless `evenIfMet`, only one that the model breaks. */
function addIfEntailed(branch: Branch, feasible: Feasible, instance: AxiomInstance, evenIfMet = false): boolean {
  const { name, terms, premises, conclusion } = instance;
  const { model } = feasible;
  branch.shared.budget.spend(8);
  if ((!evenIfMet && isMet(model, conclusion)) || !premises.every((gap) => isMet(model, gap))) return false;
  const follows = !branch.isDone(name, terms) && premises.every((gap) => isEntailed(branch, probeOf(feasible), gap));
  return follows && branch.addAxiom(name, terms);
}

/** Adds the best constant bounds on logarithms and powers that the model breaks; false if there are none. */
export function addConstantBounds(branch: Branch, feasible: Feasible): boolean {
  const addBest = (instances: AxiomInstance[]): boolean =>
    instances.some((one) => addIfEntailed(branch, feasible, one));
  return [...constantInstances(branch, feasible.model)].filter(addBest).length > 0;
}

/** Adds instances of the laws that give every base; false if there are no new ones. */
export function addLogLaws(branch: Branch, feasible: Feasible, model: Model): boolean {
  return new LogLaws(branch, model, (gap) => isEntailed(branch, probeOf(feasible), gap)).addNext();
}

/** Draws the conclusions that take a linear program each; false if there are no new ones. */
function propagate(branch: Branch, feasible: Feasible, isEager: boolean): boolean {
  const probe = probeOf(feasible);
  const narrow = (): boolean =>
    narrowClauses(branch, (clause) => (isEager || feasible.model.breaks(clause) ? probe : undefined));
  if (narrow()) return true;
  if (!hasGrowth(branch)) return false;
  if (addPowerSteps(branch)) return true;
  const addEach = (instances: Iterable<AxiomInstance>, evenIfMet: boolean): boolean =>
    [...instances].filter((instance) => addIfEntailed(branch, feasible, instance, evenIfMet)).length > 0;
  if (!addEach(pairInstances(branch), isEager) && !addEach(tripleInstances(branch), false)) return false;
  narrow();
  return true;
}

function isNonlinear({ inequalities }: Branch): boolean {
  return inequalities.some(({ poly }) => [...poly.keys()].some(({ kind }) => kind === 'times'));
}

/**
 * Does all that needs neither a product nor a case split, cheapest first; undefined if that ends in the branch's
 * `contradiction`. A solution that meets a clause is taken as a sign that the clause is of no use, unless `isEager`
 * or there are products to come, which such a solution says nothing about.
 */
export function propagateAll(branch: Branch, isEager = false): Feasible | undefined {
  const { budget } = branch.shared;
  for (;;) {
    saturate(branch);
    branch.contradiction ??= contradictionBySigns(branch.inequalities, budget);
    if (branch.contradiction) return undefined;
    tighten(branch);
    const relaxation = new Relaxation(branch.inequalities, budget);
    branch.contradiction = relaxation.contradiction();
    if (branch.contradiction) return undefined;
    if (pinEqualities(branch) || addInstances(branch)) continue;
    const feasible = { relaxation, model: new Model(branch, relaxation.solution()) };
    if (!propagate(branch, feasible, isEager || isNonlinear(branch))) return feasible;
  }
}
