import { Rational } from '../../kernel/terms/rational.js';
import type { Exception } from '../value.js';

/** Why a run stops before it has a value. */
export type Stop =
  /** `exception` is the one that no handler caught, if that is why. */
  | { ending: 'failed'; message: string; exception?: Exception }
  /** A tick of `amount` found only `inHand`. */
  | { ending: 'out-of-budget'; amount: Rational; inHand: Rational }
  /** The run was cut short, and `message` names the limit. */
  | { ending: 'limit'; message: string };

/** Thrown inside the machine only. It is no `Error`, since a stack trace is slow to make and of no use here. */
export class Halt {
  constructor(readonly stop: Stop) {}
}

export function fail(message: string): never {
  throw new Halt({ ending: 'failed', message });
}

/** Stops at something that amor cannot run, or at which OCaml promises nothing. */
export function haltAt(place: string): never {
  throw new Halt({ ending: 'limit', message: `at ${place}` });
}

export function haltAtLimit(limit: number, unit: string): never {
  throw new Halt({ ending: 'limit', message: `past the limit of ${limit} ${unit}` });
}

export const DEFAULT_FUEL = 250_000_000;
const MEGABYTES = 650;
/** What a draw takes, in steps. */
const DRAW_WORK = 20;
const STEPS_BETWEEN_CHECKS = 1 << 20;

/** Where a run gets its random numbers from. */
export interface Draws {
  /** One of 0 … `count` - 1. A run says what it has `spent` so far, for those who weigh its outcomes. */
  below(count: bigint, spent: Rational): bigint;
}

const NO_DRAWS: Draws = { below: () => haltAt('a draw') };

/** What one run has used: its cost, and the machine's own work. */
export class Meter {
  net = Rational.zero;
  peak = Rational.zero;
  steps = 0;
  private nextCheck: number;

  constructor(
    private readonly fuel: number,
    private readonly budget?: Rational,
    public draws = NO_DRAWS,
  ) {
    this.nextCheck = Math.min(fuel, STEPS_BETWEEN_CHECKS);
  }

  tick(amount: Rational): void {
    const net = this.net.plus(amount);
    if (amount.sign > 0 && net.compare(this.peak) > 0) {
      if (this.budget && net.compare(this.budget) > 0) {
        throw new Halt({ ending: 'out-of-budget', amount, inHand: this.budget.minus(this.net) });
      }
      this.peak = net;
    }
    this.net = net;
  }

  /** One of 0 … `count` - 1. */
  draw(count: bigint): bigint {
    this.work(DRAW_WORK);
    return this.draws.below(count, this.net);
  }

  work(steps: number): void {
    this.steps += steps;
    if (this.steps <= this.nextCheck) return;
    if (this.steps > this.fuel) haltAtLimit(this.fuel, 'steps in a run');
    // Endless recursion would otherwise end the process, long before the fuel.
    if (process.memoryUsage().heapUsed > MEGABYTES * 1e6) haltAtLimit(MEGABYTES, 'megabytes in a run');
    this.nextCheck = Math.min(this.fuel, this.steps + STEPS_BETWEEN_CHECKS);
  }
}
