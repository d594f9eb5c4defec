import type { Reach } from '../conditions/relevance.js';
import type { SplitLimits } from './cases/case-search.js';

/** `quick` is for a question that is only a trial: it looks at near facts alone, and guesses no case split. */
export type Effort = 'quick' | 'full';

export const FEW_SPLITS: SplitLimits = {
  constants: 3,
  roundings: 12,
  ranges: 4,
  instances: 0,
  arguments: 0,
  factors: 0,
  shapes: 0,
  laws: 0,
};

export const MANY_SPLITS: SplitLimits = {
  constants: 6,
  roundings: 12,
  ranges: 24,
  instances: 4,
  arguments: 6,
  factors: 6,
  shapes: 6,
  laws: 0,
};

const ALL = Number.POSITIVE_INFINITY;
const DEFINING: Reach = { follow: 'described', most: 40, disjunctions: 0, latest: 0 };
const NEAR: Reach = { follow: 'mentioned', most: 64, disjunctions: ALL, latest: 0 };
export const WIDE: Reach = { ...NEAR, most: 96, latest: 24 };
const FIRST_FAR_REACH = 512;

export interface Attempt {
  reach: Reach;
  splits: SplitLimits;
  /** Its part of the work limit. */
  share: number;
}

/**
 * Ever wider and bolder attempts. Each is sent whether its reach was too short for all the facts that it follows; a
 * long chain of definitions is then followed to its end before any case split is guessed.
 */
export function* attempts(effort: Effort, factCount: number): Generator<Attempt, void, boolean> {
  const cautious = (reach: Reach): Attempt => ({ reach, splits: FEW_SPLITS, share: effort === 'quick' ? 0.05 : 0.25 });
  const isChain = yield cautious(DEFINING);
  const isChainOfCases = yield cautious({ ...DEFINING, disjunctions: 3 });
  if (effort === 'quick') {
    yield cautious({ ...NEAR, disjunctions: 16, latest: 4 });
    return;
  }
  if (isChain || isChainOfCases) yield cautious({ ...NEAR, disjunctions: 3, latest: 4 });
  for (let most = FIRST_FAR_REACH, goesOn = isChain; goesOn; most *= 8) goesOn = yield cautious({ ...DEFINING, most });
  for (let most = DEFINING.most, goesOn = true; goesOn; most *= 8) {
    goesOn = yield cautious({ ...DEFINING, most, disjunctions: ALL });
  }
  yield cautious(NEAR);
  yield { reach: NEAR, splits: MANY_SPLITS, share: 1 };
  yield { reach: WIDE, splits: MANY_SPLITS, share: 0.5 };
  for (let most = FIRST_FAR_REACH; most < 32 * factCount; most *= 8)
    yield cautious({ ...NEAR, most, latest: most >> 2 });
}

/** It is made after all others, and only if they met logarithms, or powers of two bases. */
export const WITH_EVERY_LAW: Attempt = { reach: NEAR, splits: { ...MANY_SPLITS, laws: 32 }, share: 1 };
