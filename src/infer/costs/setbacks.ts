import type { Definition } from '../../elaborate/core.js';
import type { Obligation } from '../../search/derive/search.js';

/**
 * What the failed attempts at one group have shown. The side conditions that one template could not meet are the
 * likeliest to defeat the next, so they can go into its linear program first. And the time that a derivation takes grows
 * with its unknowns, so their number limits how many more are worth making.
 */

/** Where this many unknowns would be spent in vain, only linear templates are tried. With twice as many, none. */
const MOST_UNKNOWNS = 4000;

const placeOf = ({ kind, step: { rule, at } }: Obligation): string => `${kind} ${rule} ${at}`;

const known = new WeakMap<readonly Definition[], Setbacks>();

export class Setbacks {
  private readonly suspects = new Set<string>();
  private unknowns = 0;
  /** Of the first attempt. A long function needs many unknowns whatever its bound is. */
  private fewest = 0;
  private most = 0;
  /** Whether some attempt has ended for lack of steps, and so with no conflict. */
  hasRunOut = false;
  /** Whether even the first, which has the smallest templates, has. */
  hasRunOutAtOnce = false;

  static of(group: readonly Definition[]): Setbacks {
    const setbacks = known.get(group) ?? new Setbacks();
    known.set(group, setbacks);
    return setbacks;
  }

  note(conflict: readonly Obligation[], unknowns: number): void {
    for (const obligation of conflict) this.suspects.add(placeOf(obligation));
    this.hasRunOutAtOnce ||= this.fewest === 0 && conflict.length === 0;
    this.fewest ||= unknowns;
    this.most = Math.max(this.most, unknowns);
    this.unknowns += unknowns;
    this.hasRunOut ||= conflict.length === 0;
  }

  allows(isLinear: boolean): boolean {
    const limit = Math.max(MOST_UNKNOWNS, 8 * this.fewest);
    // The next degree has at least twice as many as the last.
    return isLinear ? this.unknowns < 2 * limit : this.unknowns + 2 * this.most < limit;
  }

  suspectsFirst(obligations: readonly Obligation[]): Obligation[] {
    const isSuspect = (obligation: Obligation): boolean => this.suspects.has(placeOf(obligation));
    return [...obligations.filter(isSuspect), ...obligations.filter((each) => !isSuspect(each))];
  }
}
