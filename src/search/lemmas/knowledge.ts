import type { Effort } from '../../arith/witness/attempts.js';
import type { Sequent } from '../../arith/witness/witness-search.js';
import { chooseRanks } from '../../elaborate/claims/ranks.js';
import type { Lemma as StatedLemma } from '../../elaborate/core.js';
import type { Lemma } from '../../kernel/certificate.js';
import { checkDatatypes } from '../../kernel/logic/datatypes.js';
import { checkMeasures } from '../../kernel/logic/measures.js';
import type { Theory } from '../../kernel/logic/theory.js';
import type { Witness } from '../../kernel/logic/witness.js';
import type { Position } from '../../kernel/rules/judgment.js';
import type { Datatype, Measure } from '../../kernel/terms/node.js';
import { LemmaStore } from './lemma-store.js';
import { type LemmaOutcome, proveGuided, proveStated } from './stated.js';

/** What the declarations so far have established, and the search for witnesses that draws on it. */
export class Knowledge {
  readonly store: LemmaStore;
  readonly theory: Theory;
  /** The derived groups that some witness cites, each after those that it cites itself. */
  private readonly cited = new Set<Lemma[]>();
  private untaken: Lemma[][] = [];

  /** `workLimit` is the number of steps that one attempt at a side condition may take. */
  constructor(workLimit?: number) {
    this.store = new LemmaStore(workLimit);
    this.theory = this.store.theory;
  }

  addDatatypes(group: readonly Datatype[]): void {
    checkDatatypes(this.theory, group);
  }

  /** Finds ranks that get smaller, if the group is to have ranks. The lemmas that show it are then among the derived. */
  proveTotal(group: readonly Measure[]): boolean {
    if (!group[0].rank) return true;
    return chooseRanks(group, (conjectures) => {
      if (conjectures.length === 0) return true;
      if (this.store.derive(conjectures, 'full')) return false;
      this.noteLemma(conjectures[0].name);
      return true;
    });
  }

  addMeasures(group: readonly Measure[]): void {
    checkMeasures(this.theory, group);
    this.store.addGroup(group);
  }

  /** Proves a lemma and uses it from then on. It is the first of `lemmas`; the others are proved together with it. */
  proveLemma({ name, typeParameters, variables, fact, at, steps }: StatedLemma): LemmaOutcome {
    const position: Position = [at.line, at.column, at.endLine, at.endColumn];
    const statement = { name, typeParameters, variables, fact };
    const outcome = steps
      ? proveGuided(this.store, statement, position, steps)
      : proveStated(this.store, statement, position);
    if ('failed' in outcome) return outcome;
    this.noteCitedBy(outcome.lemmas);
    this.store.addRule(name);
    return outcome;
  }

  findWitness(condition: Sequent, effort?: Effort): Witness | undefined {
    const witness = this.store.search.find(condition, effort);
    return witness && this.noteCited(witness);
  }

  /** An open witness, which lists the instances that a solver needs. */
  hints(condition: Sequent): Witness {
    return this.noteCited(this.store.search.hints(condition));
  }

  /** The groups of derived lemmas that witnesses have come to cite since the last call. Each is given only once. */
  takeDerived(): Lemma[][] {
    const taken = this.untaken;
    this.untaken = [];
    return taken;
  }

  private noteCited(witness: Witness): Witness {
    for (const line of witness.lines) if (line[0] === 'lemma') this.noteLemma(line[1]);
    return witness;
  }

  private noteLemma(name: string): void {
    const group = this.store.derived.get(name);
    if (!group || this.cited.has(group)) return;
    this.cited.add(group);
    this.noteCitedBy(group);
    this.untaken.push(group);
  }

  private noteCitedBy(lemmas: Lemma[]): void {
    for (const { proof } of lemmas) for (const witness of proof.witnesses) this.noteCited(witness);
  }
}
