import type { Choices } from './generate.js';

export { seededRandom } from '../machine/draws.js';

const ORDERS = ['ascending', 'descending', 'equal', 'scattered', 'narrow', 'signed'] as const;
const LEANS = ['right', 'left', 'balanced', 'any'] as const;
/** Counting `style` up from 0 meets each order with each lean in so many steps. */
export const STYLES = ORDERS.length * LEANS.length;

/** Random choices in one style, since worst cases are mostly regular: sorted lists, and trees that lean one way. */
export class RandomChoices implements Choices {
  private readonly order: (typeof ORDERS)[number];
  private readonly lean: (typeof LEANS)[number];
  private count = 0;

  /** Integers are about as large as `scale`. */
  constructor(
    private readonly random: () => number,
    private readonly scale: number,
    private readonly style = Math.floor(random() * STYLES),
    private readonly innerSize = scale,
  ) {
    this.order = ORDERS[style % ORDERS.length];
    this.lean = LEANS[Math.floor(style / ORDERS.length) % LEANS.length];
  }

  pick(count: number): number {
    return this.order === 'equal' ? Math.floor(this.style / ORDERS.length) % count : this.below(count);
  }

  split(total: number, ways: number): number {
    if (this.lean === 'any') return this.below(total + 1);
    if (this.lean === 'balanced') return Math.floor(total / ways);
    return this.lean === 'left' ? total : 0;
  }

  size(): number {
    return this.lean === 'any' || this.lean === 'balanced' ? this.below(this.innerSize + 1) : this.innerSize;
  }

  integer(): bigint {
    const { order, scale } = this;
    this.count++;
    if (order === 'ascending' || order === 'descending') {
      return BigInt(order === 'ascending' ? this.count : scale + 1 - this.count);
    }
    if (order === 'signed') return BigInt(this.below(2 * scale + 3) - scale - 1);
    return BigInt(order === 'equal' ? 1 : this.below(order === 'narrow' ? 3 : 2 * scale + 2));
  }

  private below(count: number): number {
    return Math.floor(this.random() * count);
  }
}

/**
 * Goes through every way to choose, the smallest first. Whatever uses the choices is run once, then again after each
 * `advance`, and must ask the same questions as long as it gets the same answers.
 */
export class SystematicChoices implements Choices {
  /** The total weight that the current round allows. Each round goes again through the lighter ways too. */
  private allowance = 0;
  private spent = 0;
  private position = 0;
  private restricted = false;
  private readonly answers: { chosen: number; count: number }[] = [];

  /** Sizes and integers weigh what they measure; each of `notable` weighs 2. */
  constructor(private readonly notable: readonly bigint[] = []) {}

  /** Moves to the next way, and says whether there is one. */
  advance(): boolean {
    const { answers } = this;
    answers.length = this.position;
    [this.position, this.spent] = [0, 0];
    for (let last = answers.at(-1); last; last = answers.at(-1)) {
      if (++last.chosen < last.count) return true;
      answers.pop();
    }
    const more = this.restricted;
    this.restricted = false;
    this.allowance++;
    return more;
  }

  pick(count: number): number {
    const chosen = this.choose(this.spent < this.allowance ? count : 1, count);
    this.spent += Math.sign(chosen);
    return chosen;
  }

  split(total: number): number {
    return this.choose(total + 1, total + 1);
  }

  size(): number {
    const size = this.choose(this.allowance - this.spent + 1);
    this.spent += size;
    return size;
  }

  integer(): bigint {
    const room = this.allowance - this.spent;
    const small = 2 * room + 1;
    const chosen = this.choose(small + (room >= 2 ? this.notable.length : 0));
    const magnitude = Math.ceil(chosen / 2);
    this.spent += chosen < small ? magnitude : 2;
    return chosen < small ? BigInt(chosen % 2 === 1 ? magnitude : -magnitude) : this.notable[chosen - small];
  }

  private choose(count: number, unrestricted = Number.POSITIVE_INFINITY): number {
    this.restricted ||= count < unrestricted;
    this.answers[this.position] ??= { chosen: 0, count };
    return this.answers[this.position++].chosen;
  }
}
