import type { Context } from '../../kernel/terms/context.js';
import { lastFact } from '../../kernel/terms/context.js';
import type { Term } from '../../kernel/terms/node.js';
import { contains, perTerm, variablesOf } from '../algebra/subterms.js';
import { isUnknown } from '../algebra/unknowns.js';

export function factsOf(context: Context): Term[] {
  const facts: Term[] = [];
  for (let scope: Context | undefined = context; scope; scope = scope.parent) {
    const fact = lastFact(scope);
    if (fact) facts.push(fact);
  }
  return facts.reverse();
}

const named = perTerm((term): readonly Term[] => variablesOf(term).filter((x) => !isUnknown(x)));

/** Those of `facts` that a chain of shared variables links to `targets`, and those with no variable. */
export function linkedFacts(facts: readonly Term[], targets: readonly Term[]): Term[] {
  const mentions = new Map<Term, Term[]>();
  const linked = new Set<Term>();
  for (const fact of facts) {
    const variables = named(fact);
    if (variables.length === 0) linked.add(fact);
    for (const x of variables) mentions.get(x)?.push(fact) ?? mentions.set(x, [fact]);
  }
  const reached = new Set<Term>();
  for (const target of targets) for (const x of named(target)) reached.add(x);
  for (const x of reached) {
    for (const fact of mentions.get(x) ?? []) {
      if (!linked.has(fact)) for (const other of named(fact)) reached.add(other);
      linked.add(fact);
    }
  }
  return facts.filter((fact) => linked.has(fact));
}

/** With more facts than this, a context is mostly the results of earlier statements. */
const MANY_FACTS = 24;

/**
 * The facts of `context`. Of many, it leaves out each that describes a value which neither `targets` nor a later fact
 * speaks of, so that what a long row of loops has computed does not weigh on each later one.
 */
export function liveFacts(context: Context, targets: readonly Term[]): Term[] {
  const all = factsOf(context);
  if (all.length <= MANY_FACTS) return all;
  const live = new Set(targets.flatMap(variablesOf));
  const facts: Term[] = [];
  for (let scope: Context | undefined = context; scope; scope = scope.parent) {
    const [fact, described] = [lastFact(scope), scope.parent?.name === undefined ? undefined : scope.parent.entry];
    const variables = fact ? variablesOf(fact) : [];
    const isDead = described && variables.includes(described as Term) && !live.has(described as Term);
    // What a match has shown still bears on the value that was matched.
    if (!fact || (isDead && !contains(fact, ({ kind }) => kind === 'construct'))) continue;
    facts.push(fact);
    for (const x of variables) live.add(x);
  }
  return facts.reverse();
}
