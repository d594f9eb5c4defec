import { diff as compare } from '../diff/diff.js';
import type { Difference } from '../diff/result.js';
import { type DiffOptions, withFile } from './options.js';

export function diff(
  before: string,
  after: string,
  { before: own, resolveBefore, ...given }: DiffOptions,
): Promise<Difference> {
  const options = withFile(given);
  return compare(
    { text: before, options: { ...options, resolve: resolveBefore ?? options.resolve, ...own } },
    { text: after, options },
  );
}
