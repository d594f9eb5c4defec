import type { Term } from '../../../kernel/terms/node.js';
import type { Branch } from '../branch/branch.js';
import { Model } from '../branch/model.js';
import { addRemoteInstances } from '../instances/growth-links.js';
import { addGuessedInstances } from '../instances/lemmas.js';
import { comparisonOf, truthOf } from '../proofs/comparison.js';
import { closed, type Proof, restsOn } from '../proofs/proof.js';
import { addCommonBounds } from './common-bounds.js';
import { refineByProducts } from './products.js';
import { addConstantBounds, type Settled, settle } from './propagate.js';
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

/** How many splits of each kind may still be made on one path. Unlike disjunctions, these do not run out by themselves. */
export interface Allowance {
  constants: number;
  roundings: number;
  ranges: number;
  instances: number;
  arguments: number;
  factors: number;
  shapes: number;
}

const DEEPEST_CASE = 400;
/** How many roundings are left when going through a range is tried before them. */
const ROUNDINGS_IN_RESERVE = 10;

/** A fact to split on; true if the branch has changed instead; false if there is no way on. */
type Move = Term | boolean;

function isEntailed(branch: Branch, { relaxation }: Settled, fact: Term): boolean {
  const denial = branch.equalities.reduced(comparisonOf(branch.suppose(branch.inquiry.negation(fact))));
  return truthOf(denial) === undefined ? relaxation.probe([denial]) !== undefined : true;
}

function guess(branch: Branch, settled: Settled, model: Model, allowance: Allowance): Move {
  const spend = (kind: keyof Allowance, find: () => Move | undefined): Move => {
    const move = allowance[kind] > 0 && (find() ?? false);
    if (move) allowance[kind]--;
    return move;
  };
  const isUndecided = (fact: Term): boolean => !isEntailed(branch, settled, fact);
  const fractional = fractionalAtom(branch, model);
  const isStubborn = fractional && allowance.roundings <= ROUNDINGS_IN_RESERVE;
  return (
    addRemoteInstances(branch) ||
    spend('constants', () => addConstantBounds(branch, settled)) ||
    (isStubborn && spend('ranges', () => endOfRange(branch))) ||
    spend('roundings', () => fractional && roundedDown(fractional, model)) ||
    spend('instances', () => addBrokenInstance(branch, model) || addGuessedInstances(branch)) ||
    spend('arguments', () => equalArguments(branch, model)) ||
    spend('factors', () => factorComparisons(model).find(isUndecided)) ||
    spend('shapes', () => addShapeCases(branch))
  );
}

function nextMove(branch: Branch, settled: Settled, allowance: Allowance): Move {
  if (branch.depth === 0 && addCommonBounds(branch, (inner) => refute(inner, allowance))) return true;
  let { model } = settled;
  let clause = branch.clauses.find((candidate) => model.breaks(candidate));
  if (!clause && model.wrongProducts().length > 0) {
    const outcome = refineByProducts(branch, settled.relaxation, model);
    if (!(outcome instanceof Model)) {
      branch.contradiction = outcome;
      return true;
    }
    model = outcome;
    clause = branch.clauses.find((candidate) => model.breaks(candidate));
    if (model.wrongProducts().length > 0) clause ??= branch.clauses[0];
  }
  return clause ? firstCase(branch, clause) : guess(branch, settled, model, allowance);
}

/**
 * `false`, from what `branch` knows. The search is depth first, and gives up at the first case that it cannot close. A
 * case that closes without its assumption closes its parent too, so a split that does not matter costs little.
 */
export function refute(branch: Branch, given: Allowance): Proof | undefined {
  const allowance = { ...given };
  for (let settled = settle(branch); settled; settled = settle(branch)) {
    const move = nextMove(branch, settled, allowance);
    if (move === true) continue;
    if (move === false || branch.depth >= DEEPEST_CASE) return undefined;
    const assumption = branch.suppose(move);
    const contradiction = refute(branch.fork(assumption), allowance);
    if (!contradiction || !restsOn(contradiction, assumption.proof)) return contradiction;
    branch.deny(move, closed(assumption.proof, contradiction));
  }
  return branch.contradiction;
}
