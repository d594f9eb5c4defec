import { pathsOf } from '../logic/cases.js';
import type { Statement } from '../logic/induction.js';
import { hypothesesAt } from '../logic/induction.js';
import { check } from '../refusal.js';
import { assume, declare, Scope } from '../terms/context.js';
import type { Referee, Step } from './judgment.js';
import { chosen } from './support.js';

/**
 *  for each path through the cases:  its equations, and every member of the group at each proper part of x  ⊨  φ
 *  ─────────────────────────────────────────────────────────────────────────────────────────────────────────────
 *                                               for all x, ys. φ
 *
 * By induction on the size of x, for the whole group at once, with all types and the other variables generalised.
 */
export function Induction(step: Step, statement: Statement, group: readonly Statement[], referee: Referee): void {
  const { typeParameters, variables, fact, on } = statement;
  check(on === undefined || on < variables.length, 'the induction is on a variable that the lemma does not have');
  const context = declare(Scope.empty(), [...typeParameters, ...variables]);
  referee.inScope(context, fact, ...variables.map(({ sort }) => sort));
  for (const path of pathsOf(chosen(step, 'cases'), context, on === undefined ? undefined : variables[on])) {
    referee.discharge({ context: hypothesesAt(path, group).reduce(assume, path.context), goal: fact, kind: 'lemma' });
  }
}
