/**
 * A derivation has one sense, in which all its judgments and arrows are read. With x⁺ for max(x, 0), a run from f that
 * leaves g if it returns, and the reserve h if it raises, has:
 *
 *     upper      a peak of at most f⁺, and a net cost of at most f - g, or f - h
 *     lower      a net cost of at least f - g, or f - h
 *     exact      a net cost of just f - g, or f - h
 *     expected   a mean, over its draws, of at most f⁺ for its cost plus the g⁺ or h⁺ that it ends with
 *
 * Facts mean the same in each. They hold on every run that returns, whatever it draws.
 */
export const SENSES = ['upper', 'lower', 'exact', 'expected'] as const;

export type Sense = (typeof SENSES)[number];

/** Whether the sense speaks only of runs that end, and says that they spend no less than is stated. */
export function boundsBelow(sense: Sense): boolean {
  return sense === 'lower' || sense === 'exact';
}
