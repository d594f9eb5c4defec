import { constant } from '../../kernel/terms/arithmetic.js';
import type { Node, Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { rewrite } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { REAL } from '../../kernel/terms/types.js';
import { isFolded, unfoldedWith } from './folded.js';
import { variablesOf } from './subterms.js';

/** A coefficient that is yet to be found. It is at least 0, and no context declares it. */
export function unknown(index: number | string): Term {
  return variable(`?${index}`, REAL);
}

export function isUnknown(node: Node): boolean {
  return node.kind === 'variable' && node.label[0] === '?';
}

export function hasUnknowns(node: Node): boolean {
  return variablesOf(node).some(isUnknown);
}

/** Puts its value for each unknown, and 0 for one that has none. */
export function assign<N extends Node>(root: N, values: ReadonlyMap<Term, Rational>): N {
  const valueAt = (x: Term): Term => constant(values.get(x) ?? Rational.zero);
  return rewrite(root, (node) => {
    if (isUnknown(node)) return valueAt(node as Term);
    if (isFolded(node)) return unfoldedWith(node as Term, valueAt, (argument) => assign(argument, values));
    return node.ground ? node : undefined;
  });
}
