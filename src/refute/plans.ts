import { RandomChoices, STYLES, SystematicChoices, seededRandom } from '../run/inputs/choices.js';
import type { Choices } from '../run/inputs/generate.js';

/** How one trial makes its inputs. */
export interface Plan {
  choices: Choices;
  /** The value of the argument at `position` if it is an integer, else its size; nothing leaves it to `choices`. */
  scale(position: number): bigint | undefined;
  /** The steps that each call may take. */
  fuel: number;
}

/** A phase's trials, and its share of the work in steps of the machine. */
export interface Phase {
  plans: Iterable<Plan>;
  work: number;
}

/** Values are made by recursion, and a longer call could hardly be pasted. */
export const MAX_SIZE = 1500;
const MAX_NOTABLE = 30;

/** From the smallest inputs to the largest, so that the first counterexample is one that a person can follow. */
export function phases(literals: bigint[], suggested: (bigint | undefined)[] | undefined): Phase[] {
  const notable = around([...(suggested ?? []).filter((hint) => hint !== undefined), ...literals]);
  const random = seededRandom(1);
  return [
    { plans: smallest(notable), work: 1_200_000 },
    { plans: suggested ? following(suggested, random) : [], work: 600_000 },
    { plans: growing(random), work: 1_500_000 },
    { plans: atThresholds(notable, random), work: 1_200_000 },
    { plans: longRuns(), work: 1_000_000 },
  ];
}

/** For finding two calls of the same sizes, which larger inputs seldom have by chance. */
export function phasesForPairs(literals: bigint[]): Phase[] {
  const [notable, random] = [around(literals), seededRandom(1)];
  return [
    { plans: smallest(notable), work: 500_000 },
    { plans: alike(random), work: 400_000 },
    { plans: atThresholds(notable, random), work: 300_000 },
  ];
}

function* alike(random: () => number): Generator<Plan> {
  for (let size = 2; size <= MAX_SIZE; size = Math.ceil(size * 1.4)) {
    for (let style = 0; style < STYLES; style++)
      yield { choices: new RandomChoices(random, size, style), scale: () => BigInt(size), fuel: 50_000 };
  }
}

/** A program changes its ways at or next to the numbers that it mentions. */
export function around(numbers: bigint[]): bigint[] {
  const near = new Set(numbers.flatMap((number) => [number, number + 1n, number - 1n]));
  return [...near].filter((number) => number > 2n || number < -2n).slice(0, MAX_NOTABLE);
}

function* smallest(notable: bigint[]): Generator<Plan> {
  const choices = new SystematicChoices(notable);
  do yield { choices, scale: () => undefined, fuel: 5000 };
  while (choices.advance());
}

function* following(suggested: (bigint | undefined)[], random: () => number): Generator<Plan> {
  for (let style = 0; style < STYLES; style++) {
    yield { choices: new RandomChoices(random, 3, style), scale: (position) => suggested[position], fuel: 200_000 };
  }
}

function* growing(random: () => number): Generator<Plan> {
  for (let size = 3; size <= MAX_SIZE; size = Math.ceil(size * 1.3)) {
    for (let trial = 0; trial < (size < 12 ? 2 * STYLES : 8); trial++) {
      // In turn: arguments of one size, of different sizes, and few parts that are each large.
      const shape = trial < 2 ? 0 : Math.floor(random() * 3);
      const innerSize = shape === 2 || size < 8 ? size : 3;
      const style = size < 12 || trial < 2 ? trial : undefined;
      const scale = (): bigint =>
        BigInt([size, Math.floor(random() * (size + 1)), 1 + Math.floor(random() * 2)][shape]);
      yield { choices: new RandomChoices(random, size, style, innerSize), scale, fuel: 150_000 };
    }
  }
}

/** Random choices in which most integers are `notable` ones. */
class NotableChoices extends RandomChoices {
  constructor(
    private readonly coin: () => number,
    private readonly notable: bigint[],
  ) {
    super(coin, 3);
  }

  override integer(): bigint {
    return this.coin() < 0.8 ? this.notable[Math.floor(this.coin() * this.notable.length)] : super.integer();
  }
}

function* atThresholds(notable: bigint[], random: () => number): Generator<Plan> {
  for (const number of notable) {
    yield { choices: new RandomChoices(random, 3, 0), scale: () => number, fuel: 60_000 };
  }
  for (let round = 0; round < 40; round++) {
    for (const number of notable) {
      const scale = (): bigint | undefined => [number, 2n * number, undefined, undefined][Math.floor(random() * 4)];
      yield { choices: new NotableChoices(random, notable), scale, fuel: 20_000 };
    }
  }
}

/** A loop may need long to pass a large bound. */
function* longRuns(): Generator<Plan> {
  const choices = new SystematicChoices();
  for (let trial = 0; trial < 30; trial++) {
    yield { choices, scale: () => undefined, fuel: 2_000_000 };
    if (!choices.advance()) return;
  }
}
