import type { ProofStep } from '../../elaborate/core.js';
import { instanceOf, type Theory } from '../../kernel/logic/theory.js';
import type { Line, Witness } from '../../kernel/logic/witness.js';
import { implies, not } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { TRUE } from '../../kernel/terms/types.js';
import type { Span } from '../../syntax/diagnostic.js';

/** What the proof steps in a program assert. A citation asserts its lemma's premises, and then the instance. */

export type Citation = ProofStep & { kind: 'cite' };

export interface Assertion {
  fact: Term;
  at: Span;
  /** The line that gives the fact outright, if it is an instance of a lemma. */
  line?: Line;
}

/** The instance that `step` cites, unless its lemma has not been proved. */
export function citedBy(theory: Theory, { lemma, types, terms }: Citation): { fact: Term; line: Line } | undefined {
  const theorem = theory.lemmas.get(lemma);
  return theorem && { fact: instanceOf(theorem, types, terms), line: ['lemma', lemma, types, terms] };
}

export function unprovedLemma({ displayName, at }: Citation): { code: string; at: Span; message: string } {
  return { code: 'unproved-callee', at, message: `this step cites the lemma \`${displayName}\`, which is not proved` };
}

export function assertionsOf(
  theory: Theory,
  steps: readonly ProofStep[],
  refuse: (step: Citation) => never,
  guard = (fact: Term): Term => fact,
): Assertion[] {
  const all = steps.flatMap((step): Assertion[] => {
    if (step.kind === 'induction') return [];
    if (step.kind === 'assert') return [{ fact: guard(step.fact), at: step.at }];
    if (step.kind === 'cite')
      return [
        { fact: guard(step.premise), at: step.at },
        { ...(citedBy(theory, step) ?? refuse(step)), at: step.at },
      ];
    const under = (condition: Term, inner: ProofStep[]): Assertion[] =>
      assertionsOf(theory, inner, refuse, (fact) => guard(implies(condition, fact)));
    return [...under(step.condition, step.whenTrue), ...under(not(step.condition), step.whenFalse)];
  });
  return all.filter(({ fact }) => fact !== TRUE);
}

/** The witness for `fact`, which `line` gives. Of it and its negation, one is a disjunction or neither is a conjunction. */
export function witnessFrom(line: Line, fact: Term): Witness {
  const [clause, whole] = fact.kind === 'and' ? [0, 1] : [1, 0];
  const parts = fact.kind === 'and' || fact.kind === 'or' ? fact.terms.map((_, i): Line => ['part', whole, i]) : [];
  const others = parts.length > 0 ? parts.map((_, i) => i + 2) : [whole];
  return { open: false, lines: [line, ...parts, ['resolve', clause, others]] };
}
