import { subterms } from '../../arith/algebra/subterms.js';
import type { Lemma } from '../../kernel/certificate.js';
import type { Condition, Position } from '../../kernel/rules/judgment.js';
import type { Measure } from '../../kernel/terms/node.js';
import { withSiblings, withWrappings } from './companions.js';
import type { Conjecture } from './induction.js';
import type { LemmaStore } from './lemma-store.js';

export type LemmaOutcome = { lemmas: Lemma[] } | { failed: Condition };

/** The indices of the variables to try induction on, first those that measures go through. */
function inductionVariables({ variables, fact }: Conjecture): number[] {
  const applications = [...subterms(fact)].filter(({ kind }) => kind === 'measure');
  const merit = (i: number): number =>
    applications.filter(({ symbol, terms }) => terms[(symbol as Measure).decreasing] === variables[i]).length;
  const indices = [...variables.keys()].filter((i) => variables[i].sort.kind === 'data');
  return indices.sort((a, b) => merit(b) - merit(a));
}

/** Proves a lemma that a program states. If it fails, so does the case given, of the likeliest induction. */
export function proveStated(store: LemmaStore, statement: Conjecture, at: Position): LemmaOutcome {
  const candidates = inductionVariables(statement);
  const direct = store.prove([statement], at, candidates.length > 0 ? 'quick' : 'full');
  if (Array.isArray(direct)) return { lemmas: direct };
  const failures: Condition[] = [];
  for (const on of candidates) {
    const outcome = store.prove([{ ...statement, on }], at, 'full');
    if (Array.isArray(outcome)) return { lemmas: outcome };
    failures.push(outcome.failed);
    for (const group of [withSiblings({ ...statement, on }, store.groups), withWrappings({ ...statement, on })]) {
      const together = group.length > 1 ? store.prove(group, at, 'full') : undefined;
      if (Array.isArray(together)) return { lemmas: together };
    }
  }
  return { failed: failures[0] ?? direct.failed };
}
