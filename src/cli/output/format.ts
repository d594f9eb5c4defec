import type { Arguments } from '../arguments.js';
import { UsageError } from '../exit.js';

export type Format = 'text' | 'json' | 'sarif';

/** `--json` is short for `--format json`. */
export function formatOf({ options }: Arguments): Format {
  const format = options.get('format') as Format | undefined;
  if (!options.has('json')) return format ?? 'text';
  if (format && format !== 'json') throw new UsageError(`--json and --format ${format} cannot both be given`);
  return 'json';
}
