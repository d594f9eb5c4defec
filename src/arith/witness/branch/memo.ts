import { not } from '../../../kernel/terms/facts.js';
import type { Term } from '../../../kernel/terms/node.js';

export function keyOf(task: string, terms: readonly Term[]): string {
  let key = task;
  for (const { id } of terms) key += ` ${id}`;
  return key;
}

/** Terms that the conditions of one program need again and again, and that take time to build. */
export class Memo {
  private readonly negations = new Map<Term, Term>();
  private readonly built = new Map<string, Term>();

  negation(fact: Term): Term {
    let negation = this.negations.get(fact);
    if (!negation) {
      negation = not(fact);
      this.negations.set(fact, negation).set(negation, fact);
    }
    return negation;
  }

  /** What `build` gives, which must depend on `task` and `terms` alone. */
  term(task: string, terms: readonly Term[], build: () => Term): Term {
    const key = keyOf(task, terms);
    const term = this.built.get(key) ?? build();
    this.built.set(key, term);
    return term;
  }
}
