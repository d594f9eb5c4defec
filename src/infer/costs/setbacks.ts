import type { Core, Definition } from '../../elaborate/core.js';
import type { Obligation } from '../../search/derive/search.js';
import { EXPONENTIAL } from './shapes.js';

/**
 * What the failed attempts at one group have shown. The side conditions that one template could not meet are the
 * likeliest to defeat the next, so they can go into its linear program first. The time that a derivation takes grows
 * with its unknowns, so their number limits how many more are worth making. And a linear program that fails is a part of
 * one that succeeds, so its steps say whether a larger one could be finished.
 */

/** Where this many unknowns would be spent in vain, only linear templates are tried. With twice as many, none. */
const MOST_UNKNOWNS = 4000;
/** An attempt that runs out after this many steps is too large itself, and not for what others have used up. */
const MANY_STEPS = 1_000_000;
/** A linear program's steps grow at least with this power of its unknowns. */
const STEEPNESS = 1.5;
/** From this rank on templates seldom fit, so they are tried only if they may do with this share of the steps left. */
const [CUBIC, SHARE_FOR_CUBIC] = [3, 0.5];

/** The size of one attempt. */
export interface Effort {
  /** How fast its templates grow. */
  rank: number;
  unknowns: number;
  steps: number;
}

/** As the step for `e` has it. */
export const spanOf = ({ at }: Core): string => [at.line, at.column, at.endLine, at.endColumn].join();

export const placeOf = ({ kind, step: { rule, at } }: Obligation): string => `${kind} ${rule} ${at}`;

const known = new WeakMap<readonly Definition[], Setbacks>();

export class Setbacks {
  private readonly suspects = new Set<string>();
  private unknowns = 0;
  /** Of the first attempt. A long function needs many unknowns whatever its bound is. */
  private fewest = 0;
  private most = 0;
  /** The dearest attempt at the last rank. */
  private last: Effort | undefined;
  /** The side conditions that have defeated the last attempt. */
  conflict: readonly Obligation[] = [];
  /** Whether some attempt has ended for lack of steps, and so with no conflict. */
  hasRunOut = false;
  /** Whether the search for facts about its minor sizes has. */
  isIntricate = false;
  /** The steps of all rounds that have ended with no proof. */
  wasted = 0;
  /** The ranks of the templates that were too much work, and the fewest unknowns that one had. */
  private readonly tooLarge: number[] = [];
  private tooMany = Infinity;

  static of(group: readonly Definition[]): Setbacks {
    const setbacks = known.get(group) ?? new Setbacks();
    known.set(group, setbacks);
    return setbacks;
  }

  note(conflict: readonly Obligation[], effort: Effort): void {
    const { rank, unknowns, steps } = effort;
    for (const obligation of conflict) this.suspects.add(placeOf(obligation));
    if (conflict.length === 0 && steps > MANY_STEPS) this.noteTooLarge(rank, unknowns);
    this.fewest ||= unknowns;
    this.most = Math.max(this.most, unknowns);
    this.unknowns += unknowns;
    this.hasRunOut ||= conflict.length === 0;
    if (rank !== this.last?.rank || steps > this.last.steps) this.last = effort;
  }

  private noteTooLarge(rank: number, unknowns: number): void {
    this.tooLarge.push(rank);
    this.tooMany = Math.min(this.tooMany, unknowns);
  }

  allows(isLinear: boolean): boolean {
    const limit = Math.max(MOST_UNKNOWNS, 8 * this.fewest);
    // The next degree has at least twice as many as the last.
    return isLinear ? this.unknowns < 2 * limit : this.unknowns + 2 * this.most < limit;
  }

  /** An exponential template may have fewer unknowns than a polynomial one. */
  isTooLarge(rank: number): boolean {
    return this.tooLarge.some((other) => other <= rank && other < EXPONENTIAL === rank < EXPONENTIAL);
  }

  /** From this rank on, polynomials are too much work. */
  get ceiling(): number {
    return Math.min(...this.tooLarge);
  }

  /** Whether a linear program of a higher rank than the last may be finished within the steps of `effort`. */
  affords({ rank, unknowns, steps }: Effort): boolean {
    const { last } = this;
    const forecast = last && rank > last.rank ? last.steps * (unknowns / Math.max(1, last.unknowns)) ** STEEPNESS : 0;
    const wouldRunOut = forecast > steps || unknowns >= this.tooMany;
    if (!wouldRunOut && !(rank >= CUBIC && forecast > steps * SHARE_FOR_CUBIC)) return true;
    this.hasRunOut ||= wouldRunOut;
    if (forecast > MANY_STEPS) this.noteTooLarge(rank, unknowns);
    return false;
  }

  suspectsFirst(obligations: readonly Obligation[]): Obligation[] {
    const isSuspect = (obligation: Obligation): boolean => this.suspects.has(placeOf(obligation));
    return [...obligations.filter(isSuspect), ...obligations.filter((each) => !isSuspect(each))];
  }
}
