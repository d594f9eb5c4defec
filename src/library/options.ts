import type { ElaborateOptions } from '../elaborate/elaborate.js';
import type { ProveOptions as FileProveOptions } from '../prove/prove.js';
import type { Solver } from '../smt/external.js';

export interface SourceFile {
  file: string;
  text: string;
}

/** How to read a source: its `file` name, the `metric` and `costs`, and how to `resolve` an `open`. */
export type SourceOptions = Partial<Omit<ElaborateOptions, 'expression'>>;

export type ProveOptions = Partial<FileProveOptions>;

export interface VerifyOptions extends SourceOptions {
  /** The text of the source that the certificate must be about. The options for sources apply to it. */
  source?: string;
  /** An installed solver, to decide the side conditions that have no witness. */
  solver?: Solver;
}

/** They hold for both versions, but for what `before` and `resolveBefore` say of the old one. */
export interface DiffOptions extends ProveOptions {
  before?: Pick<SourceOptions, 'file' | 'interface' | 'encoding' | 'compilation' | 'assumptions'>;
  resolveBefore?: SourceOptions['resolve'];
}

export interface RunOptions extends SourceOptions {
  /** Such as `14`, `2.5` or `7/2`. */
  budget?: string;
  /** What `Random` starts from. The same seed gives the same draws. */
  seed?: number;
  /** What the first draws of a run give, such as `1,0,3`. */
  draws?: string;
  /** How many runs to average. */
  runs?: number;
  onTrace?(line: string): void;
}

export const AMOUNT = {
  pattern: /^\d{1,600}(\.\d{1,600}|\/(?!0+$)\d{1,600})?$/,
  wanted: 'a number that is not negative, such as 14, 2.5 or 7/2',
};

export const SEED = { pattern: /^\d{1,9}$/, wanted: 'a whole number from 0 to 999999999' };
export const RUNS = { pattern: /^([1-9]\d{0,6}|10000000)$/, wanted: 'a whole number from 1 to 10000000' };
export const DRAWS = { pattern: /^\d{1,600}(,\d{1,600})*$/, wanted: 'a list of whole numbers, such as 1,0,3' };

export function withFile<Options extends SourceOptions>(options: Options): Options & { file: string } {
  return { ...options, file: options.file ?? '<input>' };
}
