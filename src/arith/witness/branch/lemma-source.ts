import type { Theory } from '../../../kernel/logic/theory.js';
import type { Measure, Term } from '../../../kernel/terms/node.js';
import type { Rational } from '../../../kernel/terms/rational.js';
import type { MatchingRule } from '../instances/e-matching.js';
import type { Fact } from '../proofs/proof.js';
import type { Memo } from './memo.js';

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
