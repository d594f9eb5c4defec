import { type AxiomName, axiom } from '../../../kernel/logic/axioms.js';
import type { Term, TermKind } from '../../../kernel/terms/node.js';
import { BOOL, FALSE, TRUE } from '../../../kernel/terms/types.js';
import type { Budget } from '../../algebra/budget.js';
import { EquivalenceClasses } from '../proofs/classes.js';
import {
  absurdity,
  type Comparison,
  comparisonOf,
  indivisible,
  isComparison,
  once,
  truthOf,
} from '../proofs/comparison.js';
import { Equalities } from '../proofs/equalities.js';
import { assumed, cited, type Fact, type Proof, partsOf, resolved } from '../proofs/proof.js';
import type { LemmaSource } from './lemma-source.js';
import { keyOf } from './memo.js';

/** A disjunction that is still undecided, or a `≠` between numbers. */
export interface Clause {
  readonly disjuncts: readonly Term[];
  readonly proof: Proof;
}

/** The kinds of term about which there is more to say than their normal form does. */
// biome-ignore format: one line for each family
const ATOMS = new Set<TermKind>([
  'project', 'field', 'measure', 'apply', 'if', 'equal',
  'min', 'max', 'abs', 'quot', 'rem', 'log2', 'clog2', 'power', 'sqrt',
]);

/** The generation of an atom that the instance which brings it in defines in full, so that nothing more is said of it. */
export const INERT = Number.POSITIVE_INFINITY;

/** What all the cases of one search have in common. */
export class SharedState {
  /** The instances of equations, lemmas and axioms that were made, whether or not they helped. */
  readonly instances: Proof[] = [];
  /** The logarithms and powers that came up in any case. */
  readonly growth: Term[] = [];

  constructor(
    readonly lemmas: LemmaSource,
    readonly budget: Budget,
    /** Whether to leave out the lemmas that would bring in a measure or a logarithm which is not there yet. */
    readonly avoidsNewFunctions = false,
  ) {}

  negation(fact: Term): Term {
    return this.lemmas.memo.negation(fact);
  }
}

/** What is known in one case of a search, sorted by the kind of reasoning that can use it. */
export class Branch {
  /** How many assumptions are in force. */
  readonly depth: number;
  contradiction: Proof | undefined;
  readonly known: Map<Term, Proof>;
  readonly equalities: Equalities;
  readonly classes: EquivalenceClasses;
  /** Inequalities, and equalities that cannot be solved for an atom. Once saturated, all are reduced. */
  inequalities: Comparison[];
  clauses: Clause[];
  readonly universals: Fact[];
  /** Every term met so far. */
  readonly seen: Set<Term>;
  /** For each atom, how many rounds of instances it took to come up. */
  readonly atoms: Map<Term, number>;
  /** The atoms that have not been looked at yet. */
  fresh: Term[];
  /** The atoms that are not yet known to equal something simpler. */
  open: Term[];
  /** A key for each thing that must be done only once. */
  private readonly done: Set<string>;

  constructor(
    readonly shared: SharedState,
    outer?: Branch,
  ) {
    this.depth = outer ? outer.depth + 1 : 0;
    this.contradiction = outer?.contradiction;
    this.known = new Map(outer?.known);
    this.equalities = outer?.equalities.fork() ?? new Equalities(shared.budget);
    this.classes = outer?.classes.fork() ?? new EquivalenceClasses(shared.budget);
    this.inequalities = outer?.inequalities.slice() ?? [];
    this.clauses = outer?.clauses.slice() ?? [];
    this.universals = outer?.universals.slice() ?? [];
    this.seen = new Set(outer?.seen);
    this.atoms = new Map(outer?.atoms);
    this.fresh = outer?.fresh.slice() ?? [];
    this.open = outer?.open.slice() ?? [];
    this.done = new Set(outer?.done);
    if (outer) shared.budget.spend(20 + (this.seen.size >> 1));
  }

  /** `term` as the assumption of a case inside this one. */
  suppose(term: Term): Fact {
    return { term, proof: assumed(this.depth + 1, () => term) };
  }

  /** The case in which `assumption`, from `suppose`, holds. This branch is left as it is. */
  fork(assumption: Fact): Branch {
    const inner = new Branch(this.shared, this);
    inner.add(assumption);
    return inner;
  }

  /** Whether this is the first time that `task` comes up for these terms. */
  isFirst(task: string, terms: readonly Term[]): boolean {
    return this.done.size < this.done.add(keyOf(task, terms)).size;
  }

  isDone(task: string, terms: readonly Term[]): boolean {
    return this.done.has(keyOf(task, terms));
  }

  /** Notes the atoms of `root`, so that saturation finds out about them. */
  mention(root: Term, generation = 0): void {
    if ((root.terms.length === 0 && root.kind !== 'measure') || this.seen.has(root)) return;
    this.seen.add(root);
    this.shared.budget.spend(1 + root.terms.length);
    if (root.kind === 'all' || root.kind === 'choice') return;
    for (const part of root.terms) this.mention(part, generation);
    if (root.loose > 0 || !ATOMS.has(root.kind)) return;
    this.atoms.set(root, generation);
    if (generation !== INERT) this.fresh.push(root);
  }

  add(fact: Fact, generation = 0): void {
    const pending = [fact];
    for (const next of pending) {
      if (this.contradiction) return;
      if (next.term === TRUE || this.known.has(next.term)) continue;
      this.shared.budget.spend(10);
      this.known.set(next.term, next.proof);
      for (const consequence of this.record(next, generation)) pending.push(consequence);
    }
  }

  /** Records the negation of a case that has closed. If that is a disjunction, it only serves to strike the case out. */
  deny(assumption: Term, proof: Proof): void {
    const term = this.shared.negation(assumption);
    if (term.kind === 'or') this.known.set(term, proof);
    else this.add({ term, proof });
  }

  /** Adds an instance of an equation, a lemma or an axiom. */
  addInstance(fact: Fact, generation = 0): void {
    this.shared.budget.spend(60);
    this.shared.instances.push(fact.proof);
    this.add(fact, generation);
  }

  /** Adds an instance of an axiom, unless it is there already. */
  addAxiom(name: AxiomName, terms: Term[], generation = 0): boolean {
    if (!this.isFirst(name, terms)) return false;
    const term = this.shared.lemmas.memo.term(name, terms, () => axiom(name, terms));
    this.addInstance({ term, proof: cited(['axiom', name, terms]) }, generation);
    return true;
  }

  addComparison(given: Comparison): void {
    const comparison = this.equalities.reduced(given);
    const truth = truthOf(comparison);
    if (truth === false) this.contradiction ??= comparison.addends ? absurdity([once(comparison)]) : comparison.proof;
    if (truth !== undefined) return;
    const isEquality = comparison.relation === 'zero';
    if (isEquality) this.contradiction ??= indivisible(comparison);
    if (!isEquality || !this.equalities.solve(comparison)) this.inequalities.push(comparison);
  }

  /** Files a new fact, and gives those that follow from it at once. */
  private record(fact: Fact, generation: number): Fact[] {
    const { term, proof } = fact;
    if (term === FALSE) this.contradiction = proof;
    else if (term.kind === 'and') return partsOf(fact);
    else if (isComparison(term)) {
      this.mention(term.terms[0], generation);
      this.addComparison(comparisonOf(fact));
    } else if (term.kind === 'or' || (term.kind === 'not' && term.terms[0].kind === 'zero')) {
      this.mention(term, generation);
      this.clauses.push({ disjuncts: term.kind === 'or' ? term.terms : [term], proof });
    } else return this.recordLiteral(fact, generation);
    return [];
  }

  private recordLiteral(fact: Fact, generation: number): Fact[] {
    const { term, proof } = fact;
    const opposite = this.known.get(this.shared.negation(term));
    if (opposite) this.contradiction = resolved(proof, [opposite]);
    else if (term.kind === 'equal' && term.terms[0].sort !== BOOL) {
      for (const side of term.terms) this.mention(side, generation);
      const rest = this.classes.merge(fact);
      return rest ? [rest] : [];
    } else if (term.kind === 'all') this.universals.push(fact);
    else if (term.kind === 'not' && term.terms[0].kind === 'all') this.addAxiom('choice', [term.terms[0]], generation);
    else this.mention(term, generation);
    return [];
  }
}
