import type { SearchFailure } from '../../search/derive/environment.js';
import type { Obligation } from '../../search/derive/search.js';
import type { Unsolved } from './attempt.js';
import type { Shape } from './unknown-types.js';

/** Keeps what best says why a group gets no bound. */
export class Blame {
  obligation: Obligation | undefined;
  /** Why the precondition of the last bound that was found will not do. */
  narrow: SearchFailure | undefined;
  private rank = -1;

  /** A call says more than a tick, an unpaid one more than a precondition; and past degree 2 conflicts grow obscure. */
  note({ conflict, mayGrow, narrow }: Unsolved, { growth }: Shape): void {
    this.narrow = narrow ?? this.narrow;
    const inOrder = conflict.toSorted(({ step: a }, { step: b }) => a.at[0] - b.at[0] || a.at[1] - b.at[1]);
    const culprit = inOrder.findLast(({ step }) => step.rule === 'TApp') ?? inOrder.at(-1);
    const rank = mayGrow ? 1 + Number(growth.degree === 2) : 0;
    if (culprit && rank > this.rank) [this.obligation, this.rank] = [culprit, rank];
  }
}
