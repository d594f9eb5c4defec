import { Rational } from '../../kernel/terms/rational.js';
import { Interval } from '../terms/interval.js';

/** The net costs of some runs, as a sample of a distribution. */
export class Average {
  count = 0;
  least = Rational.zero;
  most = Rational.zero;
  private sum = Rational.zero;
  private squares = Rational.zero;

  add(cost: Rational): void {
    if (this.count === 0 || cost.compare(this.least) < 0) this.least = cost;
    if (this.count === 0 || cost.compare(this.most) > 0) this.most = cost;
    this.count++;
    this.sum = this.sum.plus(cost);
    this.squares = this.squares.plus(cost.times(cost));
  }

  get mean(): Rational {
    return this.sum.over(Rational.of(BigInt(this.count)));
  }

  /** How far the mean of so many runs tends to be from the expected cost. */
  get standardError(): number {
    const deviations = new Interval(this.squares.minus(this.sum.times(this.mean))).toNumber();
    return this.count > 1 ? Math.sqrt(deviations / (this.count - 1) / this.count) : 0;
  }
}

/** Such as `3.67 ± 0.04`, with the digits that the error leaves some meaning. */
export function showEstimate(mean: Rational, standardError: number): string {
  if (!(standardError > 0 && standardError < 1e15)) return `${mean}`;
  const digits = Math.min(Math.max(1 - Math.floor(Math.log10(standardError)), 0), 20);
  return `${new Interval(mean).toNumber().toFixed(digits)} ± ${standardError.toFixed(digits)}`;
}
