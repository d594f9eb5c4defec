import { type Node, type Term, traverse } from '../kernel/terms/node.js';
import { rewrite } from '../kernel/terms/substitution.js';
import { HOLE } from './core.js';

/** Ways into terms that the front end and the search both use. */

export function conjuncts(fact: Term): readonly Term[] {
  return fact.kind === 'and' ? fact.terms : [fact];
}

/** Each key of `replacements` must mention a variable. */
export function replaced<N extends Node>(root: N, replacements: ReadonlyMap<Term, Term>): N {
  if (replacements.size === 0) return root;
  return rewrite(root, (node) => (node.ground ? node : replacements.get(node as Term)));
}

export function hasHoles(root: Node): boolean {
  let found = false;
  traverse(root, ({ label, ground }) => {
    found ||= label === HOLE;
    return !found && !ground;
  });
  return found;
}
