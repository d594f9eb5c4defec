import { occursIn, subterms, variablesIn } from '../../arith/algebra/subterms.js';
import { linkedFacts } from '../../arith/conditions/linked-facts.js';
import type { Condition } from '../../kernel/rules/judgment.js';
import { Scope } from '../../kernel/terms/context.js';
import { and, implies } from '../../kernel/terms/facts.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { Elimination, solutions } from '../../search/terms/elimination.js';
import { replaced } from '../../search/terms/parts.js';
import { unfolded } from '../../search/terms/unfolding.js';
import type { ProofState } from '../proof-state.js';

/**
 * Says why a side condition has no witness, where no run breaks the claim. It tries the condition itself on small values:
 * if some break it, what is known there is too weak, and no search could succeed. Otherwise the search fell short.
 */

const GROWTH = new Set(['log2', 'clog2', 'power', 'sqrt']);

const FALSE_STEP = 'this step does not follow from what is known here, since small values break it';
const NOT_INDUCTIVE =
  'the claims are not inductive: small values meet all that is known here and break this. Strengthen a fact or a bound';

const HYPOTHESIS_ELSEWHERE =
  'the lemma is not inductive: a measure recurses with other arguments than the hypothesis has. Make those variables of the lemma';

/** Whether `goal` unfolds to a measure of a part at which `facts` apply that measure only to other arguments. */
function missesHypothesis(goal: Term, facts: Term[]): boolean {
  const callsIn = (term: Term): Term[] => [...subterms(term)].filter(({ kind }) => kind === 'measure');
  const given = facts.flatMap(callsIn);
  const partOf = ({ symbol, terms }: Term): Term => terms[(symbol as Measure).decreasing];
  return callsIn(unfolded(goal)).some((call) => {
    const alike = given.filter((other) => other.symbol === call.symbol && partOf(other) === partOf(call));
    return alike.length > 0 && !alike.includes(call) && alike.every(({ loose }) => loose === 0);
  });
}

export async function whyUnshown(
  { program, knowledge }: ProofState,
  { context, goal, kind }: Condition,
): Promise<string> {
  const known = new Elimination(Scope.empty(), context);
  let [conclusion, all] = [known.resolved(goal), known.facts];
  // A value that was matched is built from its parts, since guessing both would seldom meet their equation.
  for (const i of known.facts.keys()) {
    const shape = solutions(all[i]).find(([v, value]) => value.kind === 'construct' && !occursIn(v, value));
    if (shape) [conclusion, ...all] = [conclusion, ...all].map((term) => replaced(term, new Map([shape])));
  }
  const facts = linkedFacts(all, [conclusion]);
  if (kind === 'lemma' && missesHypothesis(conclusion, facts)) return HYPOTHESIS_ELSEWHERE;
  const fact = implies(and(facts), conclusion);
  const { refuteLemma } = await import('../../refute/refute.js');
  if (refuteLemma(program, { variables: [...variablesIn(fact)], fact }))
    return kind === 'step' ? FALSE_STEP : NOT_INDUCTIVE;
  if (knowledge.store.search.ranOutOn(goal))
    return 'the search ran out of steps. Assert a fact on the way, split into cases, or raise `limits.work`';
  const isOfGrowth = [...subterms(conclusion)].some((term) => GROWTH.has(term.kind));
  return `no small values break this, so a law is likely missing. ${
    isOfGrowth
      ? 'State the one for its logarithms or powers as a lemma, and cite it'
      : 'State it as a lemma, or cite one'
  }`;
}
