import { occursIn, subterms } from '../../arith/algebra/subterms.js';
import type { ProofStep } from '../../elaborate/core.js';
import { stepsIn } from '../../elaborate/proof-steps.js';
import type { Lemma } from '../../kernel/certificate.js';
import { instanceOf } from '../../kernel/logic/theory.js';
import type { Condition, Position } from '../../kernel/rules/judgment.js';
import type { Cases, Measure, Term } from '../../kernel/terms/node.js';
import { INT } from '../../kernel/terms/types.js';
import type { Unshown } from '../steps/guided-case.js';
import { withSiblings, withWrappings } from './companions.js';
import type { Conjecture } from './induction.js';
import type { LemmaStore } from './lemma-store.js';

export type LemmaOutcome = { lemmas: Lemma[] } | { failed: Unshown };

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
  for (const rank of inductionRanks(statement)) {
    const outcome = store.prove([{ ...statement, rank }], at, 'full');
    if (Array.isArray(outcome)) return { lemmas: outcome };
  }
  return { failed: failures[0] ?? direct.failed };
}

/** The inductions that `steps` allow: the one that they choose, or one on a variable that changes wherever they cite the lemma. */
function inductionsFor(statement: Conjecture, steps: Cases<ProofStep[]>): Pick<Conjecture, 'on' | 'rank'>[] {
  const { name, variables } = statement;
  const on = (term: Term): Pick<Conjecture, 'on' | 'rank'>[] => {
    if (term.sort === INT) return [{ rank: term }];
    return term.sort.kind === 'data' && variables.includes(term) ? [{ on: variables.indexOf(term) }] : [];
  };
  const all = stepsIn(steps);
  const chosen = all.find((step) => step.kind === 'induction');
  if (chosen) return on(chosen.term);
  const own = all.flatMap((step) => (step.kind === 'cite' && step.lemma === name ? [step.terms] : []));
  const ofData = inductionVariables(statement).map((i) => variables[i]);
  if (own.length === 0) return [...ofData.flatMap(on), {}, ...inductionRanks(statement).flatMap(on)];
  const changing = [...new Set([...ofData, ...variables])].filter((x) =>
    own.every((terms) => terms[variables.indexOf(x)] !== x),
  );
  return changing.flatMap(on);
}

/** Proves a lemma by the steps that its author gives. If all inductions fail, the fault shown is not of one that was a bad guess. */
export function proveGuided(
  store: LemmaStore,
  statement: Conjecture,
  at: Position,
  steps: Cases<ProofStep[]>,
): LemmaOutcome {
  const inductions = inductionsFor(statement, steps);
  const failures: Unshown[] = [];
  for (const induction of inductions.length > 0 ? inductions : [{}]) {
    const outcome = store.prove([{ ...statement, ...induction }], at, 'full', steps);
    if (Array.isArray(outcome)) return { lemmas: outcome };
    failures.push(outcome.failed);
  }
  return { failed: failures.find(({ fault }) => !fault) ?? failures[0] };
}
