import { Budget, withinLimits } from '../../arith/algebra/budget.js';
import { LemmaIndex } from '../../arith/coefficients/lemma-index.js';
import { Unfolder } from '../../arith/coefficients/unfolder.js';
import type { Term } from '../../kernel/terms/node.js';

const STEPS = 20_000;

/** `term` with each measure unfolded as far as the constructors in it allow. */
export function unfolded(term: Term): Term {
  return withinLimits(() => new Unfolder(new LemmaIndex(), new Budget(STEPS)).normal(term)) ?? term;
}
