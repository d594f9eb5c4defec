import { subterms, variablesIn } from '../../arith/algebra/subterms.js';
import { linkedFacts } from '../../arith/conditions/linked-facts.js';
import type { Condition } from '../../kernel/rules/judgment.js';
import { Scope } from '../../kernel/terms/context.js';
import { and, implies } from '../../kernel/terms/facts.js';
import { Elimination } from '../../search/terms/elimination.js';
import type { ProofState } from '../proof-state.js';

/**
 * Says why a side condition has no witness, where no run breaks the claim. It tries the condition itself on small values:
 * if some break it, what is known there is too weak, and no search could succeed. Otherwise the search fell short.
 */

const GROWTH = new Set(['log2', 'clog2', 'power', 'sqrt']);

const TOO_WEAK: Partial<Record<Condition['kind'], string>> = {
  lemma:
    'the lemma is not inductive: small values break this case, though none breaks the lemma. State a stronger one first',
  step: 'this step does not follow from what is known here, since small values break it',
};
const NOT_INDUCTIVE =
  'the claims are not inductive: small values meet all that is known here and break this. Strengthen a fact or a bound';

export async function whyUnshown(
  { program, knowledge }: ProofState,
  { context, goal, kind }: Condition,
): Promise<string> {
  const known = new Elimination(Scope.empty(), context);
  const conclusion = known.resolved(goal);
  const facts = linkedFacts(known.facts, [conclusion]);
  const fact = implies(and(facts), conclusion);
  const { refuteLemma } = await import('../../refute/refute.js');
  if (refuteLemma(program, { variables: [...variablesIn(fact)], fact })) return TOO_WEAK[kind] ?? NOT_INDUCTIVE;
  if (knowledge.store.search.ranOutOn(goal))
    return 'the search ran out of steps. Assert a fact on the way, split into cases, or raise `limits.work`';
  const isOfGrowth = [...subterms(conclusion)].some((term) => GROWTH.has(term.kind));
  return `no small values break this, so a law is likely missing. ${
    isOfGrowth
      ? 'State the one for its logarithms or powers as a lemma, and cite it'
      : 'State it as a lemma, or cite one'
  }`;
}
