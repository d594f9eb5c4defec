import { withoutProjections } from '../../kernel/logic/cases.js';
import type { Term } from '../../kernel/terms/node.js';

/**
 * Tells the user's names from those that amor makes up, which no program can write. The elaborator starts a name for a
 * pattern with `_`, the search ends one for a result as in `append.3`, and the kernel's subtyping has `x%4`.
 */

/** Whether a step of a derivation brought in this name. */
export function isSearchName(name: string): boolean {
  return /%|\.\d+$/.test(name);
}

/** Whether `term` is a variable that amor made up, or a part of one. */
export function isMadeUp(term: Term): boolean {
  const { kind, label } = withoutProjections(term);
  return kind === 'variable' && (label.startsWith('_') || isSearchName(label));
}

/** Starts the name of the number behind a random boolean, which the source knows nothing of. */
export const COIN = 'coin_drawn';
