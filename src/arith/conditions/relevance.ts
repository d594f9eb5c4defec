import { type Context, lastFact } from '../../kernel/terms/context.js';
import type { Node, Term } from '../../kernel/terms/node.js';
import { FALSE } from '../../kernel/terms/types.js';
import { subterms, variablesOf } from '../algebra/subterms.js';

export interface ContextFact {
  readonly term: Term;
  /** As a witness cites it. */
  readonly position: number;
}

interface Entry {
  context: Context;
  fact: Term | undefined;
  variables: Term[];
  /** The variables that the fact says something new about. */
  subjects: Term[];
  /** The position at which the latest run of declarations starts. */
  declaredFrom: number;
}

interface Variable {
  position: number;
  /** The positions of the facts that it is a subject of, and of all that mention it, the oldest first. */
  described: number[];
  mentioned: number[];
}

/** How far to look for the facts that bear on a goal. */
export interface Reach {
  /** Whether to follow only what defines or restricts a variable, or also what is defined from it. */
  follow: 'described' | 'mentioned';
  most: number;
  /** How many of them may be disjunctions. A join states what its sides have in common apart, and that is often enough. */
  disjunctions: number;
  /** How many of the latest facts to start from too. They may contradict each other, whatever the goal. */
  latest: number;
}

/** Whether `fact` only gives another name to a variable or to a part of one. */
function isAlias(fact: Term, variables: Term[]): boolean {
  if (variables.length !== 2 || (fact.kind !== 'equal' && fact.kind !== 'zero')) return false;
  const isPath = ({ kind, numbers }: Term): boolean =>
    kind === 'variable' || kind === 'project' || (kind === 'sum' && numbers[0].sign === 0);
  return [...subterms(fact)].slice(1).every(isPath);
}

/**
 * Which facts of a context mention which variables. It follows the contexts that it is asked about, and those of one
 * proof are neighbours, so a question takes time for the facts that it finds, not for the whole context.
 */
export class FactIndex {
  private readonly entries: Entry[] = [];
  private readonly variables = new Map<Node, Variable>();
  private readonly positions = new Map<Term, number>();
  private readonly factPositions: number[] = [];

  /** `term` as a fact of `context`, if it is one. */
  find(context: Context, term: Term): ContextFact | undefined {
    this.moveTo(context);
    const position = this.positions.get(term);
    return position === undefined ? undefined : this.factAt(position);
  }

  /** The facts within `reach` of `goal`, the oldest first. */
  relevant(context: Context, goal: Term, { follow, most, disjunctions, latest }: Reach): ContextFact[] {
    const failure = this.find(context, FALSE);
    if (failure) return [failure];
    const found = new Set<number>();
    const reached = new Set(variablesOf(goal));
    let disjunctionsLeft = disjunctions;
    const take = (position: number): void => {
      if (found.has(position) || (this.entries[position - 1].fact?.kind === 'or' && disjunctionsLeft-- <= 0)) return;
      found.add(position);
      for (const variable of this.entries[position - 1].variables) reached.add(variable);
    };
    if (latest > 0) this.factPositions.slice(-latest).reverse().forEach(take);
    for (const variable of reached) {
      // One variable that is mentioned everywhere must not crowd out the others.
      const { described = [], [follow]: followed = [] } = this.variables.get(variable) ?? {};
      const share = most >> 2;
      for (const position of [...followed.slice(-share).reverse(), ...described.slice(0, share)]) {
        if (found.size < most) take(position);
      }
      if (found.size >= most) break;
    }
    return [...found].sort((a, b) => a - b).map((position) => this.factAt(position));
  }

  /** How many facts `context` has. */
  factCount(context: Context): number {
    this.moveTo(context);
    return this.factPositions.length;
  }

  private factAt(position: number): ContextFact {
    return { term: this.entries[position - 1].fact as Term, position };
  }

  private moveTo(context: Context): void {
    const missing: Context[] = [];
    let common = context;
    for (; common.parent && this.entries[common.size - 1]?.context !== common; common = common.parent) {
      missing.push(common);
    }
    while (this.entries.length > common.size) this.pop();
    for (const next of missing.reverse()) this.push(next);
  }

  private push(context: Context): void {
    const position = context.size;
    const fact = lastFact(context);
    const previous = this.entries.at(-1);
    const declaredFrom = previous && (fact || !previous.fact) ? previous.declaredFrom : position;
    const variables = fact ? variablesOf(fact).filter((variable) => this.variables.has(variable)) : [];
    const subjects = fact ? this.subjectsOf(fact, variables, declaredFrom) : [];
    this.entries.push({ context, fact, variables, subjects, declaredFrom });
    if (!fact) {
      this.variables.set(context.entry as Node, { position, described: [], mentioned: [] });
      return;
    }
    this.factPositions.push(position);
    if (!this.positions.has(fact)) this.positions.set(fact, position);
    for (const variable of variables) this.variables.get(variable)?.mentioned.push(position);
    for (const variable of subjects) this.variables.get(variable)?.described.push(position);
  }

  private pop(): void {
    const { context, fact, variables, subjects } = this.entries.pop() as Entry;
    if (!fact) {
      this.variables.delete(context.entry as Node);
      return;
    }
    this.factPositions.pop();
    if (this.positions.get(fact) === context.size) this.positions.delete(fact);
    for (const variable of variables) this.variables.get(variable)?.mentioned.pop();
    for (const variable of subjects) this.variables.get(variable)?.described.pop();
  }

  /** A fact that comes with new variables defines them. A guard, a match or an alias is about all of its variables. */
  private subjectsOf(fact: Term, variables: Term[], declaredFrom: number): Term[] {
    const isNew = (variable: Term): boolean => (this.variables.get(variable)?.position ?? 0) >= declaredFrom;
    const isMatch = fact.kind === 'equal' && !fact.terms.some(isNew);
    const defined = variables.filter(isNew);
    return defined.length === 0 || isMatch || isAlias(fact, variables) ? variables : defined;
  }
}
