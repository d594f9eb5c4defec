import { exactly } from '../elaborate/lower/meter.js';
import { type RunReport, runSource } from '../run/source.js';
import { AMOUNT, type RunOptions, withFile } from './options.js';

export function run(source: string, expression: string, { budget, ...options }: RunOptions): RunReport {
  if (budget !== undefined && !AMOUNT.pattern.test(budget)) throw new TypeError(`a budget is ${AMOUNT.wanted}`);
  return runSource(source, expression, { ...withFile(options), budget: budget ? exactly(budget) : undefined });
}
