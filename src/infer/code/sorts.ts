import { mentions } from '../../arith/algebra/subterms.js';
import { plus, scaled } from '../../kernel/terms/arithmetic.js';
import { and } from '../../kernel/terms/facts.js';
import type { Term, Type } from '../../kernel/terms/node.js';
import { open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { arrow, arrowParts, forall, TRUE, ZERO } from '../../kernel/terms/types.js';
import { conjuncts, monomials } from '../../search/terms/parts.js';

/**
 * Takes out of a sort's type what may be true of the prelude's sort alone. OCaml's halves a list in the same places, but
 * at every other level it merges from the back. That is the prelude's merge of the two reversed lists, with other answers
 * from the comparison. So a proof carries over if it knows neither the answers nor the order of a sorted list.
 *
 * For example, the prelude compares the least element once at each level, so it could leave potential on the head of its
 * result. OCaml may compare that element with half of the others.
 */

/** `type`, with nothing that depends on the answers of the comparison that it takes, or that it is. */
export function withoutAnswers(type: Type, isComparison = false): Type {
  if (type.kind === 'forall')
    return forall(type.label, type.types[0], type.terms[0], withoutAnswers(type.types[1], isComparison));
  if (type.kind !== 'arrow') return type;
  const parts = arrowParts(type);
  if (!isComparison) return arrow({ ...parts, argument: withoutAnswers(parts.argument, true) });
  const answer = variable('%answer', parts.result);
  const left = mentions(open(parts.left, [answer]), (v) => v === answer) ? ZERO : parts.left;
  return arrow({ ...parts, result: withoutAnswers(parts.result, true), ensures: TRUE, left });
}

/** Whether `term` mentions `list` only in its length and its totals. */
export function ignoresOrder(term: Term, list: Term): boolean {
  if (term === list) return false;
  const isSum = term.kind === 'measure' && ['length', 'total'].includes(term.symbol?.name ?? '');
  const parts = isSum && term.terms.at(-1) === list ? term.terms.slice(0, -1) : term.terms;
  return parts.every((part) => ignoresOrder(part, list));
}

/** The `type` of a sort, with nothing that depends on the order of the list that it gives. */
export function withoutOrder(type: Type): Type {
  if (type.kind === 'forall') return forall(type.label, type.types[0], type.terms[0], withoutOrder(type.types[1]));
  const parts = arrowParts(type);
  if (['arrow', 'forall'].includes(parts.result.kind)) return arrow({ ...parts, result: withoutOrder(parts.result) });
  const sorted = variable('%sorted', parts.result);
  const isKept = (term: Term): boolean => ignoresOrder(open(term, [sorted]), sorted);
  const left = monomials(parts.left).flatMap(([term, factor]) => (isKept(term) ? [scaled(term, factor)] : []));
  return arrow({ ...parts, ensures: and(conjuncts(parts.ensures).filter(isKept)), left: plus(...left) });
}
