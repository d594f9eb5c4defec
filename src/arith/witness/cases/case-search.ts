import type { Term } from '../../../kernel/terms/node.js';
import type { Branch } from '../branch/branch.js';
import { Model } from '../branch/model.js';
import { addRemoteInstances } from '../instances/growth-links.js';
import { addGuessedInstances } from '../instances/lemmas.js';
import { comparisonOf, truthOf } from '../proofs/comparison.js';
import { closed, type Proof, restsOn } from '../proofs/proof.js';
import { addCommonBounds } from './common-bounds.js';
import { addQuotientLaws, addRootOrder } from './linear-laws.js';
import { refineByProducts } from './products.js';
import { addConstantBounds, addLogLaws, type Feasible, propagateAll } from './propagate.js';
import {
  addBrokenInstance,
  addShapeCases,
  endOfRange,
  equalArguments,
  factorComparisons,
  firstCase,
  fractionalAtom,
  roundedDown,
} from './splits.js';

/**
 * Closes a branch by splitting it into cases. When propagation finds no contradiction, it leaves a solution of the
 * linear facts, and the split is on something that this solution gets wrong: a disjunction that it does not meet, or a
 * fraction for an integer. Given `x = 1/2`, the cases are `x ≤ 0` and `x ≥ 1`.
 */

/** How many splits of each kind may still be made on one path. Unlike disjunctions, these do not run out by themselves. */
export interface SplitLimits {
  constants: number;
  roundings: number;
  ranges: number;
  instances: number;
  arguments: number;
  factors: number;
  shapes: number;
  /** Rounds of the laws that give every base. */
  laws: number;
}

const DEEPEST_CASE = 400;
/** How many roundings are left when going through a range is tried before them. */
const ROUNDINGS_IN_RESERVE = 10;

/** A fact to split on; true if the branch has changed instead; false if there is no way on. */
type Move = Term | boolean;

function isEntailed(branch: Branch, { relaxation }: Feasible, fact: Term): boolean {
  const denial = branch.equalities.reduced(comparisonOf(branch.suppose(branch.shared.negation(fact))));
  return truthOf(denial) === undefined ? relaxation.probe([denial]) !== undefined : true;
}

function guess(branch: Branch, feasible: Feasible, model: Model, splits: SplitLimits): Move {
  const spend = (kind: keyof SplitLimits, find: () => Move | undefined): Move => {
    const move = splits[kind] > 0 && (find() ?? false);
    if (move) splits[kind]--;
    return move;
  };
  const isUndecided = (fact: Term): boolean => !isEntailed(branch, feasible, fact);
  const fractional = fractionalAtom(branch, model);
  const isStubborn = fractional && splits.roundings <= ROUNDINGS_IN_RESERVE;
  return (
    spend('laws', () => addLogLaws(branch, feasible, model)) ||
    addRemoteInstances(branch, splits.laws === 0) ||
    spend('constants', () => addConstantBounds(branch, feasible)) ||
    (isStubborn && spend('ranges', () => endOfRange(branch))) ||
    spend('roundings', () => fractional && roundedDown(fractional, model)) ||
    spend('instances', () => addBrokenInstance(branch, model) || addGuessedInstances(branch)) ||
    spend('arguments', () => equalArguments(branch, model)) ||
    spend('factors', () => factorComparisons(model).find(isUndecided)) ||
    spend('shapes', () => addShapeCases(branch))
  );
}

function nextMove(branch: Branch, feasible: Feasible, splits: SplitLimits): Move {
  if (branch.depth === 0 && addCommonBounds(branch, (inner) => findContradiction(inner, splits))) return true;
  let { model } = feasible;
  // The laws for every base read their ratios off the linear facts, which more clauses would only scatter.
  if (splits.laws === 0 && addQuotientLaws(branch)) return true;
  if (addRootOrder(branch, model, (inner) => findContradiction(inner, splits))) return true;
  let clause = branch.clauses.find((candidate) => model.breaks(candidate));
  if (!clause && model.wrongProducts().length > 0) {
    const outcome = refineByProducts(branch, feasible.relaxation, model);
    if (!(outcome instanceof Model)) {
      branch.contradiction = outcome;
      return true;
    }
    model = outcome;
    clause = branch.clauses.find((candidate) => model.breaks(candidate));
    if (model.wrongProducts().length > 0) clause ??= branch.clauses[0];
  }
  return clause ? firstCase(branch, clause) : guess(branch, feasible, model, splits);
}

/**
 * `false`, from what `branch` knows. The search is depth first, and gives up at the first case that it cannot close. A
 * case that closes without its assumption closes its parent too, so a split that does not matter costs little.
 */
export function findContradiction(branch: Branch, given: SplitLimits): Proof | undefined {
  const splits = { ...given };
  for (let feasible = propagateAll(branch); feasible; feasible = propagateAll(branch)) {
    const move = nextMove(branch, feasible, splits);
    if (move === true) continue;
    if (move === false || branch.depth >= DEEPEST_CASE) return undefined;
    const assumption = branch.suppose(move);
    const contradiction = findContradiction(branch.fork(assumption), splits);
    if (!contradiction || !restsOn(contradiction, assumption.proof)) return contradiction;
    branch.deny(move, closed(assumption.proof, contradiction));
  }
  return branch.contradiction;
}
