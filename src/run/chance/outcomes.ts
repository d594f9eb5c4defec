import { Rational } from '../../kernel/terms/rational.js';
import type { Run } from '../machine/machine.js';
import type { Draws } from '../machine/meter.js';

/**
 * Goes through the outcomes of a computation that draws, each once and the likelier ones first, and sums their costs
 * exactly. The draws form a tree. One run follows a path to its end, and notes each fork that it passes; a later run
 * repeats the way to a fork and takes another turn there. A tick counts once, with the chance of getting to it.
 *
 * For `tick 1; if Random.bool () then tick 4`, the first run may draw 0: that gives 1, and a fork. The second draws 1
 * and adds 4 / 2. No fork is left, so the mean is 3.
 */

export interface Draw {
  value: bigint;
  /** The net cost of the run before it. */
  spent: Rational;
}

export interface Outcome {
  run: Run;
  draws: Draw[];
  /** 0 for one that is too unlikely to be counted. */
  chance: Rational;
}

/** The draw at `depth` in `draws`, which had `count` values, of which `tried` have been. Each comes once in `odds`. */
interface Fork {
  draws: Draw[];
  depth: number;
  count: bigint;
  tried: bigint;
  odds: bigint;
}

const LONGEST_ODDS = 1n << 64n;

export class Outcomes {
  /** How many there have been. */
  count = 0;
  /** The mean cost if `isComplete`. Otherwise it lacks what is spent past the forks that are left. */
  mean = Rational.zero;
  /** By the number of binary digits in their odds. */
  private readonly forks: Fork[][] = [];
  private isCut = false;

  /** `perform` starts from the same state each time. `fresh` chooses at a fork that is new. */
  constructor(
    private readonly perform: (draws: Draws) => Run,
    private readonly fresh: Draws,
  ) {}

  get hasMore(): boolean {
    return this.count === 0 || this.forks.some((forks) => forks.length > 0);
  }

  /** Whether every outcome has been followed to its end. */
  get isComplete(): boolean {
    return !this.hasMore && !this.isCut;
  }

  next(): Outcome {
    this.count++;
    const likeliest = this.forks.find((forks) => forks?.length > 0);
    if (!likeliest) return this.follow([], 1n);
    const fork = likeliest[likeliest.length - 1];
    const { draws, depth, count, odds } = fork;
    const turn = (draws[depth].value + fork.tried) % count;
    if (++fork.tried === count) likeliest.pop();
    return this.follow([...draws.slice(0, depth).map(({ value }) => value), turn], odds);
  }

  /** The outcome of `draws`, which is not counted. */
  aside(draws: Draws): Outcome {
    const made: Draw[] = [];
    const below = (count: bigint, spent: Rational): bigint => {
      made.push({ value: draws.below(count, spent), spent });
      return made[made.length - 1].value;
    };
    return { run: this.perform({ below }), draws: made, chance: Rational.zero };
  }

  private follow(script: bigint[], firstOdds: bigint): Outcome {
    const draws: Draw[] = [];
    let odds = firstOdds;
    // What is new in this run, times `odds`: whole numbers stay whole, which is much faster.
    let weighted = Rational.zero;
    const weigh = (spent: Rational): void => {
      weighted = weighted.plus(spent.minus(draws.at(-1)?.spent ?? Rational.zero));
    };
    const below = (count: bigint, spent: Rational): bigint => {
      const depth = draws.length;
      if (depth >= script.length && odds <= LONGEST_ODDS) {
        weigh(spent);
        [weighted, odds] = [weighted.times(Rational.of(count)), odds * count];
        if (count > 1n && odds <= LONGEST_ODDS) this.add({ draws, depth, count, tried: 1n, odds });
      }
      draws.push({ value: script[depth] ?? this.fresh.below(count, spent), spent });
      return draws[depth].value;
    };
    const run = this.perform({ below });
    const isCounted = odds <= LONGEST_ODDS;
    if (isCounted) weigh(run.net);
    this.isCut ||= !isCounted || run.ending === 'limit';
    this.mean = this.mean.plus(weighted.over(Rational.of(odds)));
    return { run, draws, chance: isCounted ? Rational.of(1n, odds) : Rational.zero };
  }

  private add(fork: Fork): void {
    const digits = fork.odds.toString(2).length;
    this.forks[digits] ??= [];
    this.forks[digits].push(fork);
  }
}
