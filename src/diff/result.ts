import type { Claim, Status } from '../prove/result.js';
import type { Description } from '../report/signatures/describe.js';
import type { Diagnostic, Span } from '../syntax/diagnostic.js';

/**
 * - `rose`: the new bound is not within a constant factor of the old one;
 * - `fell`: it is, and not the other way round;
 * - `changed`: the order is the same, and a constant, a lower term, a precondition or the status is not;
 * - `lost`, `gained`: only one version has a bound;
 * - `added`, `removed`: only one version has the definition.
 */
export type ChangeKind = 'rose' | 'lost' | 'fell' | 'gained' | 'changed' | 'added' | 'removed';

/** A definition in one version. It has a description if it has a bound, and else a `message` that says why not. */
export interface Standing extends Partial<Description> {
  at: Span;
  status: Status;
  precondition?: string;
  /** What it costs to evaluate a definition that is not a function. */
  cost?: string;
  message?: string;
}

/** The call or loop of the new version that most likely makes it cost more. */
export interface Blame {
  at: Span;
  message: string;
}

/** What both versions cost on inputs of growing size. They are `confirmed` to rise if the new costs grow faster. */
export interface Runs {
  verdict: 'confirmed' | 'unconfirmed' | 'untried';
  sizes: number[];
  before: number[];
  after: number[];
}

export interface Change {
  name: string;
  /** Absent for an upper bound. */
  sense?: Claim['sense'];
  kind: ChangeKind;
  before?: Standing;
  after?: Standing;
  /** These two are only for a change that `rose` or was `lost`. */
  blame?: Blame;
  runs?: Runs;
}

export interface Difference {
  /** It is `regressed` if an order rose or a bound was lost. */
  outcome: 'passed' | 'regressed' | 'malformed';
  changes: Change[];
  /** Each version that could not be read. The first diagnostics say why, in this order. */
  malformed: ('before' | 'after')[];
  /** Errors in either version, and warnings about the new one. */
  diagnostics: Diagnostic[];
  /** The text of each file that a diagnostic may point into. */
  sources: { file: string; text: string }[];
}

export const isRegression = ({ kind }: Pick<Change, 'kind'>): boolean => kind === 'rose' || kind === 'lost';
