import type { Annotation } from '../infer/annotate.js';
import type { Sense } from '../kernel/rules/senses.js';
import type { Difference } from '../refute/describe.js';
import type { Description } from '../report/signatures/describe.js';
import type { Diagnostic } from '../syntax/diagnostic.js';

export type Status = 'proved' | 'conditional' | 'refuted' | 'unknown' | 'unsupported';

/** A call that breaks a claim, confirmed by running it. */
export interface Counterexample {
  /** An expression for `amor run -e`. */
  call: string;
  /** The claimed bound on that call, or 0 if that is negative. */
  budget: string;
  /** What its draws gave, for `amor run --draws`. */
  draws?: string;
  /** What the run measured. */
  peak?: string;
  net?: string;
  /** For an expected claim, in place of those: the exact sum over some or all of its outcomes. */
  mean?: string;
}

/** The verdict on one top-level definition or lemma. A definition that has a bound has a description. */
export interface Claim extends Partial<Description> {
  name: string;
  kind: 'definition' | 'lemma';
  /** How its type is read, unless that is as an upper bound. A definition has one claim for each of its senses. */
  sense?: Exclude<Sense, 'upper'>;
  file: string;
  line: number;
  column: number;
  status: Status;
  /** The signature or the lemma's statement, in source syntax. Without a bound, the plain ML type. */
  type: string;
  /** The further signatures that amor found and proved for it, because a caller or its own claim needs them. */
  also?: string[];
  /** Whether amor found the signature, or a part of it. */
  inferred: boolean;
  /** What an inferred signature requires of the arguments, if anything. The bound says nothing of other calls. */
  precondition?: string;
  /** In a functor's body: the values that `type` takes first, such as `Ord.compare`. `()` stands for an application. */
  given?: string[];
  /** The foreign functions whose assumed types it relies on, directly or through calls. With any, it is at best conditional. */
  assumptions?: string[];
  /** What it costs to evaluate a definition that is not a function. */
  cost?: string;
  /** Why it is not proved, in one line; empty if it is. */
  message: string;
  /** The same at length, at the call or tick at fault. */
  diagnostic?: Diagnostic;
  counterexample?: Counterexample;
  /** Why it has no exact cost. */
  difference?: Difference;
}

/** One fault, with all the claims that it keeps from being plainly proved: that in which it lies, and those that rely on that. */
export interface Cause {
  diagnostic: Diagnostic;
  /** Places in `ProofResult.claims`. */
  claims: number[];
}

export type { Annotation, Difference };

/** Which of the costly parts of a result are made. */
export interface Wanted {
  /** It is unless this is false. The kernel replays every proof either way. */
  certificate?: boolean;
  /** They are unless this is false, and with them the texts of derived measures. */
  annotations?: boolean;
  /** If this is false, a claim that has a plain signature has that as its `type` too. */
  fullTypes?: boolean;
  draft?: boolean;
}

export interface ProofResult {
  outcome: 'proved' | 'conditional' | 'not-proved' | 'malformed';
  claims: Claim[];
  /** Each claim that is not `proved` is in exactly one. */
  causes: Cause[];
  /** The definitions and lemmas that `stated` or `only` has left without a verdict. */
  leftOut: string[];
  /** Errors in the input, and warnings. */
  diagnostics: Diagnostic[];
  /** The text of each file that a diagnostic may point into. */
  sources: { file: string; text: string }[];
  /** The measures that inferred signatures use and the file does not define, in source syntax. */
  derivedMeasures: string[];
  /** Those of them that the plain signatures use. */
  plainMeasures: string[];
  annotations: Annotation[];
  /** Each `assume val` that some claim relies on, in source syntax. */
  assumptions?: string[];
  /** Present if every claim is proved or conditional, unless it is not wanted. */
  certificate?: string;
  /** On request: a certificate in which each side condition that failed is open. It is for looking at, not a proof. */
  draft?: string;
}
