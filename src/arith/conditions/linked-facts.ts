import type { Context } from '../../kernel/terms/context.js';
import { lastFact } from '../../kernel/terms/context.js';
import type { Term } from '../../kernel/terms/node.js';
import { variablesOf } from '../algebra/subterms.js';
import { isUnknown } from '../algebra/unknowns.js';

export function factsOf(context: Context): Term[] {
  const facts: Term[] = [];
  for (let scope: Context | undefined = context; scope; scope = scope.parent) {
    const fact = lastFact(scope);
    if (fact) facts.push(fact);
  }
  return facts.reverse();
}

/** Those of `facts` that a chain of shared variables links to `targets`, and those with no variable. */
export function linkedFacts(facts: readonly Term[], targets: readonly Term[]): Term[] {
  const named = (term: Term): Term[] => variablesOf(term).filter((x) => !isUnknown(x));
  const mentions = new Map<Term, Term[]>();
  const linked = new Set<Term>();
  for (const fact of facts) {
    const variables = named(fact);
    if (variables.length === 0) linked.add(fact);
    for (const x of variables) mentions.get(x)?.push(fact) ?? mentions.set(x, [fact]);
  }
  const reached = new Set(targets.flatMap(named));
  for (const x of reached) {
    for (const fact of mentions.get(x) ?? []) {
      if (!linked.has(fact)) for (const other of named(fact)) reached.add(other);
      linked.add(fact);
    }
  }
  return facts.filter((fact) => linked.has(fact));
}
