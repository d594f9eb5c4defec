import { exactly } from '../elaborate/lower/meter.js';
import { type RunReport, runSource } from '../run/source.js';
import { AMOUNT, DRAWS, RUNS, type RunOptions, SEED, withFile } from './options.js';

function checkShape(name: string, value: string | number | undefined, { pattern, wanted }: typeof AMOUNT): void {
  if (value !== undefined && !pattern.test(`${value}`)) throw new TypeError(`${name} is ${wanted}`);
}

export function run(source: string, expression: string, { budget, draws, ...options }: RunOptions): RunReport {
  checkShape('a budget', budget, AMOUNT);
  checkShape('a seed', options.seed, SEED);
  checkShape('`runs`', options.runs, RUNS);
  checkShape('`draws`', draws, DRAWS);
  return runSource(source, expression, {
    ...withFile(options),
    budget: budget ? exactly(budget) : undefined,
    draws: draws?.split(',').map(BigInt),
  });
}
