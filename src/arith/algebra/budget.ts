import { Refusal } from '../../kernel/refusal.js';

class OutOfSteps extends Error {}

/** A limit on work, counted in steps so that a slow machine gives the same answer as a fast one. */
export class Budget {
  constructor(private steps: number) {}

  get remaining(): number {
    return this.steps;
  }

  refill(steps: number): void {
    this.steps = steps;
  }

  spend(steps: number): void {
    this.steps -= steps;
    if (this.steps < 0) throw new OutOfSteps();
  }
}

/** The result of `task`, or undefined if it runs out of steps or builds something past the kernel's limits. */
export function withinLimits<T>(task: () => T): T | undefined {
  try {
    return task();
  } catch (error) {
    if (error instanceof OutOfSteps || (error instanceof Refusal && error.category === 'limit')) return undefined;
    throw error;
  }
}

export type Remembered<T> = (budget: Budget) => T;

/** Does `task` once, but charges its steps each time, so that no answer depends on what was asked before. */
export function remembered<T>(task: (budget: Budget) => T): Remembered<T> {
  let done: { result: T; steps: number } | undefined;
  return (budget) => {
    if (done) budget.spend(done.steps);
    else {
      const { remaining } = budget;
      done = { result: task(budget), steps: remaining - budget.remaining };
    }
    return done.result;
  };
}
