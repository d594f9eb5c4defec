import { check, checkSame } from '../refusal.js';
import { integer, minus, ONE, plus, scaled, times } from '../terms/arithmetic.js';
import { assume } from '../terms/context.js';
import { above, and, atLeast, conditional, equal, or } from '../terms/facts.js';
import { DRAW } from '../terms/operators.js';
import { Rational } from '../terms/rational.js';
import { checkSort, FALSE, INT, ZERO } from '../terms/types.js';
import { checkOperands, inTurn } from './data.js';
import type { Deduction, Goal, Referee, Step } from './judgment.js';
import { about, covers, mayRaise, named } from './support.js';

/**
 *  Ω | Γ | f ⊢ e : [g]_k int    Γ, Ω, k > 0 ⊨ 0 = c₀ ≤ … ≤ cₙ = k  and  each gᵢ ≥ 0  and  Σ (cᵢ - cᵢ₋₁) gᵢ ≤ cₙ g
 *  ────────────────────────────────────────────────────────────────────────────────────────────────────────────────
 *             Ω, r, 0 ≤ r < k | Γ | f ⊢ Random.int e : [if r < c₁ then g₁ else if r < c₂ then g₂ … else gₙ]_r int
 *
 * The cuts cᵢ and the shares gᵢ are chosen before r is known, so r falls in the i-th range with the chance
 * (cᵢ - cᵢ₋₁) / k, and the mean of what is left is at most g. A share below 0 would count as 0, and so be more than was
 * paid for. With no shares every outcome keeps g, which is all that the other senses allow.
 *
 * It raises only if k is not from 1 to 2³⁰ - 1, so with such a number it keeps no reserve.
 *
 * A step may also choose a slope s, and then s r more is left. Its mean is s (k - 1) / 2, and a share is least at an end
 * of its range.
 */
export function* TDraw(step: Step, goal: Goal, referee: Referee): Deduction {
  const { operator, parts } = about(goal, 'operate');
  checkSame(operator, DRAW, `there is no operator ${operator} for this rule`);
  const { context, output, subjects, types } = yield* inTurn(goal, parts);
  checkOperands(types, [INT]);
  const isRefused = or([atLeast(ZERO, subjects[0]), atLeast(subjects[0], integer(2 ** 30))]);
  if (isRefused !== FALSE) mayRaise(referee, goal, context, output);
  const { cuts = [], terms: shares = [], term: slope = ZERO } = step;
  checkSame(cuts.length, shares.length, 'each range of a draw needs one share');
  const [declared, subject] = named(step, context, INT);
  const inRange = assume(declared, and([atLeast(subject, ZERO), above(subjects[0], subject)]));
  const drawn = { context: inRange, output, subject, type: INT, isValue: false };
  if (shares.length === 0) return drawn;

  check(referee.sense === 'expected', 'only an expected bound can average over a draw');
  referee.inScope(context, slope, ...cuts, ...shares);
  for (const cut of cuts) checkSort(cut, INT);
  const known = assume(context, above(subjects[0], ZERO));
  const widths = cuts.map((cut, i) => minus(cut, cuts[i - 1] ?? ZERO));
  const last = cuts[cuts.length - 1];
  const ascending = widths.map((width) => atLeast(width, ZERO));
  referee.discharge({ context: known, goal: and([...ascending, equal(last, subjects[0])]), kind: 'ranges' });
  for (const [i, share] of shares.entries()) {
    const ends = new Set([cuts[i - 1] ?? ZERO, minus(cuts[i], ONE)].map((r) => plus(share, times(slope, r))));
    for (const end of ends) covers(referee, known, end, ZERO, 'share');
  }
  const rise = scaled(times(slope, times(last, minus(last, ONE))), Rational.of(1n, 2n));
  covers(referee, known, times(last, output), plus(rise, ...shares.map((share, i) => times(widths[i], share))), 'draw');
  const share = shares.reduceRight((later, own, i) => conditional(above(cuts[i], subject), own, later));
  return { ...drawn, output: plus(share, times(slope, subject)) };
}
