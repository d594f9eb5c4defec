import { addTo, Monomial, type Sum, sumOf } from '../../arith/algebra/monomials.js';
import { READABLE } from '../../infer/print.js';
import { LEVEL, type Printed, type PrintOptions } from '../../kernel/print/terms.js';
import { ONE, Polynomial, times } from '../../kernel/terms/arithmetic.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { REAL } from '../../kernel/terms/types.js';

/** Ways to say the same signature in fewer characters. */

function termOf(sum: Sum): Term {
  const polynomial = new Polynomial();
  for (const [{ atoms }, coefficient] of sum) polynomial.add(atoms.reduce(times, ONE), coefficient);
  return polynomial.toTerm();
}

/** Sizes that are paid for at the same rate go together: `(c + 1) * (length xs + length ys) + 1`. */
function gathered(term: Term, show: (term: Term, level: number) => string): Printed | undefined {
  if (term.kind !== 'sum' || term.numbers.some(({ sign }) => sign < 0)) return undefined;
  const rates = new Map<Monomial, Sum>();
  for (const [monomial, coefficient] of sumOf(term)) {
    const ghosts = Monomial.of(monomial.atoms.filter(({ kind, sort }) => kind === 'bound' && sort === REAL));
    const sizes = monomial.over(ghosts) as Monomial;
    rates.set(sizes, addTo(rates.get(sizes) ?? new Map(), ghosts, coefficient));
  }
  const constant = rates.get(Monomial.one);
  rates.delete(Monomial.one);
  const [rate, ...others] = [...rates.values()].map(termOf);
  if (others.length === 0 || rate.loose === 0 || others.some((other) => other !== rate)) return undefined;
  const sizes = termOf(new Map([...rates.keys()].map((monomial) => [monomial, Rational.one])));
  const product = `${show(rate, LEVEL.product)} * ${show(sizes, LEVEL.atom)}`;
  return constant ? [`${product} + ${show(termOf(constant), LEVEL.sum)}`, LEVEL.sum] : [product, LEVEL.product];
}

export const BRIEF: PrintOptions = {
  override: (term, show) => gathered(term, show) ?? READABLE.override?.(term, show),
};

/** `forall c h.` for `forall (c : cost) (h : cost).` */
export function withBareCosts(signature: string): string {
  return signature.replace(/forall(?: \([\w']+ : cost\))+/g, (ghosts) => ghosts.replace(/\(([\w']+) : cost\)/g, '$1'));
}

/** A functor's types are variables named after its parameter. `'e` for `'Element` is as clear, where that has no rival. */
export function withShortVariables(signature: string): string {
  const VARIABLE = /(?<![\w'])'\w+/g;
  const all = [...new Set(signature.match(VARIABLE))];
  const initialOf = (name: string): string => name.slice(0, 2).toLowerCase();
  return signature.replace(VARIABLE, (name) =>
    /^'[A-Z]\w\w/.test(name) && all.every((other) => other === name || initialOf(other) !== initialOf(name))
      ? initialOf(name)
      : name,
  );
}
