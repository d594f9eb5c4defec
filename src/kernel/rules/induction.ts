import { pathsOf } from '../logic/cases.js';
import type { Statement } from '../logic/induction.js';
import { hypothesesAt, rankHypothesis } from '../logic/induction.js';
import { check } from '../refusal.js';
import { assume, declare, Scope } from '../terms/context.js';
import { checkSort, INT } from '../terms/types.js';
import type { Referee, Step } from './judgment.js';
import { chosen } from './support.js';

/**
 *  for each path through the cases:  its equations, and every member of the group at each proper part of x  ⊨  φ
 *  ─────────────────────────────────────────────────────────────────────────────────────────────────────────────
 *                                               for all x, ys. φ
 *
 * By induction on the size of x, for the whole group at once, with all types and the other variables generalised.
 * Members with a rank instead assume only one another, at smaller ranks; a rank that is at least 0 cannot fall for ever.
 */
export function Induction(step: Step, statement: Statement, group: readonly Statement[], referee: Referee): void {
  const { typeParameters, variables, fact, on, rank } = statement;
  check(on === undefined || on < variables.length, 'the induction is on a variable that the lemma does not have');
  const context = declare(Scope.empty(), [...typeParameters, ...variables]);
  referee.inScope(context, fact, ...variables.map(({ sort }) => sort));
  if (rank) {
    check(on === undefined, 'the induction is on both a variable and a rank');
    referee.inScope(context, rank);
    checkSort(rank, INT);
  }
  const smaller = rank ? group.map((member) => rankHypothesis(member, rank)) : [];
  for (const path of pathsOf(chosen(step, 'cases'), context, on === undefined ? undefined : variables[on])) {
    const hypotheses = [...hypothesesAt(path, group), ...smaller];
    referee.discharge({ context: hypotheses.reduce(assume, path.context), goal: fact, kind: 'lemma' });
  }
}
