import { leavesOf } from '../../arith/conditions/measures.js';
import type { Effort } from '../../arith/witness/attempts.js';
import type { Sequent, WitnessSearch } from '../../arith/witness/witness-search.js';
import type { ProofStep } from '../../elaborate/core.js';
import type { Lemma } from '../../kernel/certificate.js';
import { withoutProjections } from '../../kernel/logic/cases.js';
import type { Witness } from '../../kernel/logic/witness.js';
import { Induction } from '../../kernel/rules/induction.js';
import type { Condition, Position, Referee, Step } from '../../kernel/rules/judgment.js';
import { checkScope, strayName } from '../../kernel/terms/context.js';
import type { Cases, Datatype, Term } from '../../kernel/terms/node.js';
import { fieldTypes, variable } from '../../kernel/terms/terms.js';
import { TRUE } from '../../kernel/terms/types.js';
import { GuidedCase, type Unshown } from '../steps/guided-case.js';
import { findGiven } from './given.js';
import { likelyInstances } from './rank-instances.js';

/**
 * Proves lemmas by structural induction. Each case of a match is a side condition, which may assume the lemma of the
 * proper parts, and a case that fails is split by a further match. For `depth t ≤ size t`, the case `Node (l, x, r)`
 * assumes it of `l` and of `r`.
 */

export type Conjecture = Omit<Lemma, 'proof'>;

/** The member of the group that was not proved, and the case of it that failed. */
export interface Failure {
  conjecture: Conjecture;
  failed: Unshown;
}

/** A case to prove, with the user's steps for it, and the failed cases that it was split from, the outermost first. */
interface Case {
  steps: readonly ProofStep[];
  failures: readonly Unshown[];
}

/** How many more matches a case may be given, one inside the other, when it fails. */
const MOST_REFINEMENTS = 4;
const PART = 'part%';

function replaceLeaves<A, B>(cases: Cases<A>, replace: (leaf: A) => Cases<B>): Cases<B> {
  if ('leaf' in cases) return replace(cases.leaf);
  const branches = cases.branches.map(({ variables, body }) => ({ variables, body: replaceLeaves(body, replace) }));
  return { scrutinee: cases.scrutinee, branches };
}

/** Proves a group of statements with the kernel's rule `Induction`. */
export class InductionProver {
  private parts = 0;

  constructor(
    private readonly search: WitnessSearch,
    private readonly group: readonly Conjecture[],
    private readonly at: Position,
    private readonly effort: Effort,
    private readonly steps: Cases<ProofStep[]> = { leaf: [] },
  ) {}

  prove(): Lemma[] | Failure {
    const lemmas: Lemma[] = [];
    for (const conjecture of this.group) {
      const { on, variables } = conjecture;
      const given = replaceLeaves(this.steps, (steps): Cases<Case> => ({ leaf: { steps, failures: [] } }));
      const cases = on !== undefined && 'leaf' in given ? this.matchOn(variables[on], given.leaf) : given;
      const outcome = this.proveCases(conjecture, cases);
      if ('goal' in outcome) return { conjecture, failed: outcome };
      lemmas.push({ ...conjecture, proof: outcome });
    }
    return lemmas;
  }

  /** A case that fails is matched further on what a measure looks into; first on a part, for the hypotheses below it. */
  private proveCases(conjecture: Conjecture, cases: Cases<Case>): Step | Unshown {
    const witnesses: Witness[] = [];
    const leaves = leavesOf(cases);
    const bare = replaceLeaves(cases, () => ({ leaf: null }));
    const step: Step = { rule: 'Induction', premises: [], ghosts: [], witnesses, at: this.at, cases: bare };
    for (const [i, condition] of this.conditionsOf(conjecture, step).entries()) {
      if (condition.goal === TRUE) continue;
      const own = leaves[i];
      const find = (sequent: Sequent): Witness | undefined => this.witnessOf({ ...condition, ...sequent }, conjecture);
      const outcome = new GuidedCase(this.search.lemmas.theory, conjecture, condition, find).prove(own.steps);
      if ('lines' in outcome) {
        witnesses.push(outcome);
        continue;
      }
      if (outcome.fault) return outcome;
      const failures = [...own.failures, outcome];
      const part = own.failures.length < MOST_REFINEMENTS ? this.partToMatch(outcome) : undefined;
      if (!part) return failures[0];
      const refine = (leaf: Case): Cases<Case> => (leaf === own ? this.matchOn(part, { ...own, failures }) : { leaf });
      return this.proveCases(conjecture, replaceLeaves(cases, refine));
    }
    return step;
  }

  private witnessOf(condition: Condition, conjecture: Conjecture): Witness | undefined {
    for (const facts of likelyInstances(condition, conjecture)) {
      const witness = findGiven(this.search, condition, facts, this.effort);
      if (witness) return witness;
    }
    return undefined;
  }

  private conditionsOf(conjecture: Conjecture, step: Step): Condition[] {
    const conditions: Condition[] = [];
    const referee: Referee = {
      theory: this.search.lemmas.theory,
      sense: 'upper',
      inScope: checkScope,
      discharge: (condition) => void conditions.push(condition),
      ghost: () => TRUE,
    };
    Induction(step, conjecture, this.group, referee);
    return conditions;
  }

  private partToMatch(condition: Condition): Term | undefined {
    // The prover takes a record apart by itself, but only a match gives the hypotheses for its fields.
    const terms = this.search.stuckTerms(condition);
    const isNamed = (term: Term): boolean => withoutProjections(term).kind === 'variable';
    const records = terms
      .map(withoutProjections)
      .flatMap(({ kind, terms: [whole] }) => (kind === 'field' ? [whole] : []));
    const stuck = (terms.some(isNamed) ? terms : records).filter(isNamed);
    const declared = stuck.filter(
      (term) => term.sort.kind === 'data' && strayName(condition.context, term) === undefined,
    );
    return declared.find((term) => withoutProjections(term).label.startsWith(PART)) ?? declared[0];
  }

  private matchOn(scrutinee: Term, origin: Case): Cases<Case> {
    const branches = (scrutinee.sort.symbol as Datatype).constructors.map((tag) => ({
      variables: fieldTypes(tag, scrutinee.sort).map((type) => variable(`${PART}${++this.parts}`, type)),
      body: { leaf: { ...origin } },
    }));
    return { scrutinee, branches };
  }
}
