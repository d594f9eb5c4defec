import type { Line, Witness } from '../../kernel/logic/witness.js';
import type { Condition } from '../../kernel/rules/judgment.js';
import type { Term } from '../../kernel/terms/node.js';
import { TRUE } from '../../kernel/terms/types.js';
import { Budget, withinLimits } from '../algebra/budget.js';
import type { ContextFact } from '../conditions/relevance.js';
import { FactIndex } from '../conditions/relevance.js';
import { attempts, type Effort, FEW_SPLITS, MANY_SPLITS, WIDE, WITH_EVERY_LAW } from './attempts.js';
import { Branch, SharedState } from './branch/branch.js';
import type { LemmaSource, MatchingRule } from './branch/lemma-source.js';
import { keyOf } from './branch/memo.js';
import { findContradiction, type SplitLimits } from './cases/case-search.js';
import { propagateAll } from './cases/propagate.js';
import { stuckTerms } from './cases/splits.js';
import { headsOf } from './instances/e-matching.js';
import { pairInstances } from './instances/growth-comparisons.js';
import { callsForLaws } from './instances/log-laws.js';
import { citationsOf, cited, type Fact, linesOf, NEGATED_GOAL, resolved } from './proofs/proof.js';

/**
 * The way in to the prover of side conditions. A witness derives `false` from the facts and the negated goal, in lines
 * that the kernel checks without any search. For `n ≥ 1 ⊢ 2 * n ≥ 1`, it adds twice `n - 1 ≥ 0` to the negated goal
 * `-2 * n ≥ 0`, which gives `-2 ≥ 0`. Only the facts that bear on the goal are used, and answers are remembered by
 * those facts.
 */

export type Sequent = Pick<Condition, 'context' | 'goal'>;

/** The steps that one attempt at one side condition may take. */
const DEFAULT_WORK_LIMIT = 1_000_000;

/** The part of the work limit for a cautious attempt that is known to lack facts. */
const SHARE_WHEN_CUT_SHORT = 0.02;
/** An attempt may take the work limit once more for each so many facts, so that a long chain of them is not too long. */
const FACTS_A_LIMIT = 50;
const MOST_LIMITS = 32;

/** Finds witnesses for side conditions. */
export class WitnessSearch {
  readonly index = new FactIndex();
  /** Many conditions of a program differ only in facts that do not bear on them. */
  private readonly found = new Map<string, Line[]>();
  private readonly failures = new Set<string>();
  /** The goals for which an attempt met what the laws of logarithms speak of. */
  private readonly logarithmic = new Set<number>();

  /** Those on which an attempt with all its splits reached the limit on work. */
  private readonly exhausting = new Set<number>();

  constructor(
    readonly lemmas: LemmaSource,
    private readonly workLimit = DEFAULT_WORK_LIMIT,
  ) {}

  find({ context, goal }: Sequent, effort: Effort = 'full'): Witness | undefined {
    if (goal === TRUE) return { open: false, lines: [] };
    const found = this.index.find(context, goal);
    const stated = found && citing(found);
    // Of a fact and its negation, the one to resolve is the one that is no disjunction.
    const [clause, other] = goal.kind === 'or' ? [NEGATED_GOAL, stated?.proof] : [stated?.proof, NEGATED_GOAL];
    const lines = clause && other ? linesOf(resolved(clause, [other])) : this.search({ context, goal }, effort);
    return lines && { open: false, lines };
  }

  ranOutOn(goal: Term): boolean {
    return this.exhausting.has(goal.id);
  }

  /** To be called when there is a new lemma. */
  forgetFailures(): void {
    this.failures.clear();
  }

  /** An open witness that lists the instances which a solver is likely to need. */
  hints(sequent: Sequent): Witness {
    const branch = this.nearBranch(sequent);
    const { instances } = branch.shared;
    withinLimits(() => findContradiction(branch, MANY_SPLITS));
    for (const { name, terms } of pairInstances(branch)) instances.push(cited(['axiom', name, terms]));
    return { open: true, lines: citationsOf(instances) };
  }

  /** The terms of a condition whose constructors would let a measure unfold. */
  stuckTerms(sequent: Sequent): Term[] {
    const branch = this.nearBranch(sequent);
    return withinLimits(() => propagateAll(branch) && stuckTerms(branch)) ?? [];
  }

  private nearBranch({ context, goal }: Sequent): Branch {
    const branch = new Branch(new SharedState(this.lemmas, new Budget(DEFAULT_WORK_LIMIT)));
    withinLimits(() => deny(branch, goal, this.index.relevant(context, goal, WIDE).map(citing)));
    return branch;
  }

  private search({ context, goal }: Sequent, effort: Effort): Line[] | undefined {
    const tried: { facts: ContextFact[]; splits: SplitLimits }[] = [];
    const plan = attempts(effort, this.index.factCount(context));
    for (let next = plan.next(); !next.done; ) {
      const { reach, splits, share } = next.value;
      const facts = this.index.relevant(context, goal, reach);
      const isCutShort = facts.length >= reach.most;
      next = plan.next(isCutShort);
      const part = isCutShort && splits === FEW_SPLITS ? SHARE_WHEN_CUT_SHORT : share;
      const covers = (earlier: (typeof tried)[number]): boolean =>
        (earlier.splits === MANY_SPLITS || splits === FEW_SPLITS) && includesAll(earlier.facts, facts);
      const lines = tried.some(covers) ? undefined : this.recall(goal, facts, splits, part);
      if (lines) return placed(lines, facts);
      if (part === share) tried.push({ facts, splits });
    }
    return effort === 'full' && this.logarithmic.has(goal.id) ? this.searchWithLaws({ context, goal }) : undefined;
  }

  /** A lemma about logarithms alone matches each of them, and would crowd out the laws. So it is first left out. */
  private searchWithLaws({ context, goal }: Sequent): Line[] | undefined {
    const { reach, splits, share } = WITH_EVERY_LAW;
    const facts = this.index.relevant(context, goal, reach);
    const leftOut: MatchingRule[] = [];
    let lines = this.recall(goal, facts, splits, share, aboutMeasures(this.lemmas, leftOut));
    if (!lines && leftOut.length > 0) lines = this.recall(goal, facts, splits, share);
    return lines && placed(lines, facts);
  }

  /** The lines of a witness in which a `fact` is an index into `facts`, so that they serve in any context. */
  private recall(
    goal: Term,
    facts: ContextFact[],
    splits: SplitLimits,
    share: number,
    lemmas = this.lemmas,
  ): Line[] | undefined {
    const question = keyOf(
      `${goal.id}`,
      facts.map(({ term }) => term),
    );
    const failure = `${share} ${splits === MANY_SPLITS} ${splits.laws} ${lemmas === this.lemmas} ${question}`;
    if (this.found.has(question) || this.failures.has(failure)) return this.found.get(question);
    const budget = new Budget(share * this.workLimit * Math.min(1 + facts.length / FACTS_A_LIMIT, MOST_LIMITS));
    const branch = new Branch(new SharedState(lemmas, budget, splits === FEW_SPLITS));
    const numbered = facts.map(({ term }, position) => citing({ term, position }));
    const proof = withinLimits(() => findContradiction(deny(branch, goal, numbered), splits));
    if (proof) this.found.set(question, linesOf(proof));
    else this.failures.add(failure);
    if (!proof && splits !== FEW_SPLITS && budget.remaining < 0) this.exhausting.add(goal.id);
    if (!proof && callsForLaws(branch.shared.growth)) this.logarithmic.add(goal.id);
    return this.found.get(question);
  }
}

function placed(lines: Line[], facts: ContextFact[]): Line[] {
  return lines.map((line) => (line[0] === 'fact' ? ['fact', facts[line[1]].position] : line));
}

/** `source` without the lemmas that apply no measure. Those that it would have given go into `leftOut`. */
function aboutMeasures(source: LemmaSource, leftOut: MatchingRule[]): LemmaSource {
  return {
    theory: source.theory,
    memo: source.memo,
    lowerBound: (measure) => source.lowerBound(measure),
    factsAbout: (application) => source.factsAbout(application),
    *rulesFor(atoms) {
      for (const rule of source.rulesFor(atoms)) {
        if (headsOf(rule.fact).some((head) => typeof head !== 'string')) yield rule;
        else leftOut.push(rule);
      }
    },
  };
}

function citing({ term, position }: ContextFact): Fact {
  return { term, proof: cited(['fact', position]) };
}

function includesAll(facts: ContextFact[], others: ContextFact[]): boolean {
  const terms = new Set(facts.map(({ term }) => term));
  return others.every(({ term }) => terms.has(term));
}

/** `branch`, with the negation of `goal` and with `facts`. The latest go first, since they may sum up the earlier. */
function deny(branch: Branch, goal: Term, facts: Fact[]): Branch {
  branch.add({ term: branch.shared.negation(goal), proof: NEGATED_GOAL });
  for (const fact of facts.toReversed()) branch.add(fact);
  return branch;
}
