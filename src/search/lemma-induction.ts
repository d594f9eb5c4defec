import type { Effort } from '../arith/attempts.js';
import type { WitnessSearch } from '../arith/witness-search.js';
import type { Lemma } from '../kernel/certificate.js';
import { Induction, type Statement } from '../kernel/induction.js';
import type { Condition, Position, Referee, Step } from '../kernel/judgment.js';
import type { Cases, Datatype, Term } from '../kernel/node.js';
import { fieldTypes, variable } from '../kernel/terms.js';
import { TRUE } from '../kernel/types.js';
import type { Witness } from '../kernel/witness.js';

export type Conjecture = Omit<Lemma, 'proof'>;

/** The member of the group that was not proved, and the case of it that failed. */
export interface Failure {
  conjecture: Conjecture;
  failed: Condition;
}

const LEAF: Cases<null> = { leaf: null };
/** How many more matches one case may be given, one inside the other, when it fails. */
const MOST_REFINEMENTS = 4;

/** Proves groups of statements with the kernel's rule `Induction`. */
export class Inductor {
  private names = 0;

  constructor(
    private readonly search: WitnessSearch,
    private readonly group: readonly Conjecture[],
    private readonly at: Position,
    private readonly effort: Effort,
  ) {}

  prove(): Lemma[] | Failure {
    const lemmas: Lemma[] = [];
    for (const conjecture of this.group) {
      const { on, variables } = conjecture;
      const start = on === undefined ? LEAF : this.matchOn(variables[on]);
      const outcome = this.proveCases(conjecture, start, (cases) => cases, MOST_REFINEMENTS);
      if ('goal' in outcome) return { conjecture, failed: outcome };
      lemmas.push({ ...conjecture, proof: this.step(outcome.cases, outcome.witnesses) });
    }
    return lemmas;
  }

  /**
   * Proves each leaf of `cases`, which `place` puts where it stands in the whole tree. A leaf that fails is matched
   * further, on a part that a measure looks into, since that gives the hypothesis at the parts of that part.
   */
  private proveCases(
    statement: Statement,
    cases: Cases<null>,
    place: (inner: Cases<null>) => Cases<null>,
    refinements: number,
  ): { cases: Cases<null>; witnesses: Witness[] } | Condition {
    if ('leaf' in cases) {
      const condition = this.conditionAt(statement, place);
      if (condition.goal === TRUE) return { cases, witnesses: [] };
      const witness = this.search.find(condition, this.effort);
      if (witness) return { cases, witnesses: [witness] };
      const part = refinements > 0 ? this.partToMatch(condition) : undefined;
      const refined = part && this.proveCases(statement, this.matchOn(part), place, refinements - 1);
      return refined && !('goal' in refined) ? refined : condition;
    }
    const branches = cases.branches.map((branch) => ({ ...branch }));
    const witnesses: Witness[] = [];
    for (const [i, branch] of cases.branches.entries()) {
      const within = (body: Cases<null>): Cases<null> =>
        place({ ...cases, branches: cases.branches.with(i, { ...branch, body }) });
      const outcome = this.proveCases(statement, branch.body, within, refinements);
      if ('goal' in outcome) return outcome;
      branches[i].body = outcome.cases;
      witnesses.push(...outcome.witnesses);
    }
    return { cases: { ...cases, branches }, witnesses };
  }

  /** The side condition of the leaf that `place` stands for. */
  private conditionAt(statement: Statement, place: (inner: Cases<null>) => Cases<null>): Condition {
    const marked: Cases<null> = { leaf: null };
    const cases = place(marked);
    const conditions: Condition[] = [];
    const referee = { inScope: () => {}, discharge: (found: Condition) => void conditions.push(found) };
    Induction(this.step(cases, []), statement, this.group, referee as unknown as Referee);
    return conditions[leavesOf(cases).indexOf(marked)];
  }

  private partToMatch(condition: Condition): Term | undefined {
    const isPart = (term: Term): boolean =>
      term.kind === 'project' ? isPart(term.terms[0]) : term.kind === 'variable' && term.label.startsWith('part%');
    return this.search.stuckTerms(condition).find(isPart);
  }

  private matchOn(scrutinee: Term): Cases<null> {
    const branches = (scrutinee.sort.symbol as Datatype).constructors.map((tag) => ({
      variables: fieldTypes(tag, scrutinee.sort).map((type) => variable(`part%${++this.names}`, type)),
      body: LEAF,
    }));
    return { scrutinee, branches };
  }

  private step(cases: Cases<null>, witnesses: Witness[]): Step {
    return { rule: 'Induction', premises: [], ghosts: [], witnesses, at: this.at, cases };
  }
}

function leavesOf(cases: Cases<null>): Cases<null>[] {
  return 'leaf' in cases ? [cases] : cases.branches.flatMap(({ body }) => leavesOf(body));
}
