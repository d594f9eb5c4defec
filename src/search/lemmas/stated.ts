import { occursIn, subterms } from '../../arith/algebra/subterms.js';
import type { Lemma } from '../../kernel/certificate.js';
import { instanceOf } from '../../kernel/logic/theory.js';
import type { Condition, Position } from '../../kernel/rules/judgment.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { INT } from '../../kernel/terms/types.js';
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

const MOST_RANKS = 3;

/** The ranks of the measures that the statement applies; with none, the integers in its exponents and logarithms. */
function inductionRanks({ variables, fact }: Conjecture): Term[] {
  const parts = [...subterms(fact)].filter(({ loose }) => loose === 0);
  const ranks = parts.flatMap(({ kind, symbol, types, terms }) => {
    const { typeParameters, parameters, rank } = kind === 'measure' ? (symbol as Measure) : ({} as Measure);
    return rank ? [instanceOf({ typeParameters, variables: parameters, fact: rank }, types, terms)] : [];
  });
  const growing = parts.filter(({ kind }) => kind === 'power' || kind === 'log2' || kind === 'clog2');
  const counters = variables.filter((x) => x.sort === INT && [...ranks, ...growing].some((term) => occursIn(x, term)));
  return [...new Set([...ranks, ...counters])].filter(({ ground }) => !ground).slice(0, MOST_RANKS);
}

/** Proves a lemma that a program states. If it fails, so does the case given, of the likeliest induction. */
export function proveStated(store: LemmaStore, statement: Conjecture, at: Position, induction?: Term): LemmaOutcome {
  const isChosen = (on: number): boolean => !induction || statement.variables[on] === induction;
  const candidates = inductionVariables(statement).filter(isChosen);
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
  for (const rank of induction ? [induction].filter(({ sort }) => sort === INT) : inductionRanks(statement)) {
    const outcome = store.prove([{ ...statement, rank }], at, 'full');
    if (Array.isArray(outcome)) return { lemmas: outcome };
    if (induction) failures.push(outcome.failed);
  }
  return { failed: failures[0] ?? direct.failed };
}
