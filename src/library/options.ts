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

export interface RunOptions extends SourceOptions {
  /** Such as `14`, `2.5` or `7/2`. */
  budget?: string;
  onTrace?(line: string): void;
}

export const AMOUNT = {
  pattern: /^\d{1,600}(\.\d{1,600}|\/(?!0+$)\d{1,600})?$/,
  wanted: 'a number that is not negative, such as 14, 2.5 or 7/2',
};

export function withFile<Options extends SourceOptions>(options: Options): Options & { file: string } {
  return { ...options, file: options.file ?? '<input>' };
}
