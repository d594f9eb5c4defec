import { plus } from '../../kernel/terms/arithmetic.js';
import { atLeast } from '../../kernel/terms/facts.js';
import type { Measure, Term } from '../../kernel/terms/node.js';
import { apply, measure, variable } from '../../kernel/terms/terms.js';
import { isIndicator } from '../conditions/measures.js';

/** Whether `term` is `total (fun x -> if … then 1 else 0) xs`. */
export function isCount({ kind, symbol, terms }: Term): boolean {
  return kind === 'measure' && symbol?.name === 'total' && isIndicator(terms[0]);
}

/**
 * Bounds the counts among `calls`. Those of one list whose tests exclude each other add up to its `length` at most.
 * `exclude` says whether two tests do.
 */
export function countFacts(calls: readonly Term[], length: Measure, exclude: (a: Term, b: Term) => boolean): Term[] {
  const counts = calls.filter(isCount);
  const testOf = ({ terms: [weight] }: Term): Term => apply(weight, variable('%counted', weight.types[0])).terms[0];
  const areApart = (a: Term, b: Term): boolean => a.terms[1] === b.terms[1] && exclude(testOf(a), testOf(b));
  const facts = counts.map((first) => {
    const shares = [first];
    for (const other of counts)
      if (shares.every((share) => share !== other && areApart(share, other))) shares.push(other);
    const [, list] = first.terms;
    return atLeast(measure(length, list.sort.types, [list]), plus(...shares));
  });
  return [...new Set(facts)];
}
