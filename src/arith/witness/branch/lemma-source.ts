import type { Theorem, Theory } from '../../../kernel/logic/theory.js';
import type { Measure, Term, Type } from '../../../kernel/terms/node.js';
import type { Rational } from '../../../kernel/terms/rational.js';
import type { Fact } from '../proofs/proof.js';
import type { Memo } from './memo.js';

/** A general fact, and the terms in it whose likeness among the atoms of a condition calls for an instance. */
export interface MatchingRule extends Theorem {
  /** Tells it from the other rules. */
  name: string;
  triggers: Term[];
  instance(types: Type[], terms: Term[]): Fact;
}

/** What the search for a witness may know of measures. An answer may prove a lemma first, and add it to `theory`. */
export interface LemmaSource {
  readonly theory: Theory;
  readonly memo: Memo;
  /** The lemma that the measure is at least `least` for all values of its parameters, which are its variables. */
  lowerBound(measure: Measure): { lemma: string; least: Rational } | undefined;
  /** Instances of lemmas that speak of this one application of a measure. */
  factsAbout(application: Term): Fact[];
  /** The lemmas to be instantiated by matching, where there are these atoms. */
  rulesFor(atoms: readonly Term[]): Iterable<MatchingRule>;
}
