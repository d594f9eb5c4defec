import { atLeast } from '../kernel/terms/facts.js';
import type { Term, Type } from '../kernel/terms/node.js';
import { allOver, close } from '../kernel/terms/substitution.js';
import { apply, lambda, variable } from '../kernel/terms/terms.js';
import { type Arrow, arrow, forall, ZERO } from '../kernel/terms/types.js';

/** Builds binders from named variables, where the kernel's builders want bodies that are already under them. */

/** The arrow whose `parts` mention its argument as `x` and its result as `y`. */
export function arrowOver(x: Term, y: Term, parts: Arrow): Type {
  return arrow({
    label: parts.label,
    argument: parts.argument,
    requires: close(parts.requires, [x]),
    need: close(parts.need, [x]),
    result: close(parts.result, [x]),
    ensures: close(parts.ensures, [x, y]),
    left: close(parts.left, [x, y]),
  });
}

export function forallOver(ghost: Term, fact: Term, body: Type): Type {
  return forall(ghost.label, ghost.sort, close(fact, [ghost]), close(body, [ghost]));
}

export function lambdaOver(x: Term, body: Term): Term {
  return lambda(x.sort, close(body, [x]));
}

/** What `nat`, `cost` and `T -> cost` say of a variable: that it is at least 0, everywhere. It goes first in a fact. */
export function neverNegative(term: Term): Term {
  if (term.sort.kind !== 'mapping') return atLeast(term, ZERO);
  const argument = variable('%argument', term.sort.types[0]);
  return allOver([argument], atLeast(apply(term, argument), ZERO));
}
