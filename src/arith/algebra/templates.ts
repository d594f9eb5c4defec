import { factorsOf } from '../../kernel/terms/arithmetic.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import type { Budget } from './budget.js';
import { addTo, Monomial, multiply, type Sum, sumOf } from './monomials.js';
import { isUnknown } from './unknowns.js';

/**
 * Polynomials with unknown coefficients. One has many unknowns for each product of sizes, and many products for each
 * size. So each size and each product is rewritten once, and the unknowns ride along. If `n` becomes `s + 1`, then
 * `a * n - b * n - 1` has `a - b` at `s`, and `a - b - 1` at 1.
 */

/** For each product of sizes, its coefficient: a polynomial in the unknowns. */
export type Template = Map<Monomial, Sum>;

function add(template: Template, sizes: Monomial, unknowns: Monomial, n: Rational): void {
  const coefficient = template.get(sizes);
  if (coefficient) addTo(coefficient, unknowns, n);
  else template.set(sizes, new Map([[unknowns, n]]));
}

function split(monomial: Monomial): [sizes: Monomial, unknowns: Monomial] {
  const { atoms } = monomial;
  if (!atoms.some(isUnknown)) return [monomial, Monomial.one];
  return [Monomial.ofSorted(atoms.filter((atom) => !isUnknown(atom))), Monomial.ofSorted(atoms.filter(isUnknown))];
}

export function templateOfSum(sum: Sum): Template {
  const template: Template = new Map();
  for (const [monomial, n] of sum) add(template, ...split(monomial), n);
  return template;
}

export function templateOf(term: Term): Template {
  if (term.kind !== 'sum') return templateOfSum(sumOf(term));
  const template: Template = new Map();
  if (term.numbers[0].sign !== 0) add(template, Monomial.one, Monomial.one, term.numbers[0]);
  for (let i = 0; i < term.terms.length; i++) {
    const atoms = factorsOf(term.terms[i]);
    const sizes = Monomial.ofSorted(atoms.filter((atom) => !isUnknown(atom)));
    add(template, sizes, Monomial.ofSorted(atoms.filter(isUnknown)), term.numbers[i + 1]);
  }
  return template;
}

export function sizesIn(template: Template): Term[] {
  return [...new Set([...template.keys()].flatMap(({ atoms }) => atoms))];
}

/** `template` with `valueAt(size)`, which may have unknowns, for each size, and each product then put `inBasis`. */
export function rewritten(
  template: Template,
  valueAt: (size: Term) => Sum,
  inBasis: (sum: Sum) => Sum,
  budget: Budget,
): Template {
  const images = new Map<Monomial, Sum>([[Monomial.one, new Map([[Monomial.one, Rational.one]])]]);
  const imageOf = (monomial: Monomial): Sum => {
    let image = images.get(monomial);
    if (image) return image;
    const { atoms } = monomial;
    image =
      atoms.length === 1
        ? valueAt(atoms[0])
        : multiply(imageOf(Monomial.ofSorted(atoms.slice(0, -1))), imageOf(Monomial.ofSorted(atoms.slice(-1))));
    images.set(monomial, image);
    return image;
  };
  const result: Template = new Map();
  for (const [product, coefficient] of template) {
    const image = inBasis(imageOf(product));
    budget.spend(1 + image.size * (1 + coefficient.size));
    image.forEach((m, monomial) => {
      const [sizes, more] = split(monomial);
      coefficient.forEach((n, unknowns) => {
        add(result, sizes, unknowns.times(more), m.times(n));
      });
    });
  }
  return result;
}
