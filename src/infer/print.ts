import { leastMultiple } from '../arith/integers.js';
import { addTo, inFallingPowers, Monomial, replace, type Sum, scale, sumOf } from '../arith/template-polynomial.js';
import type { Term } from '../kernel/node.js';
import { LEVEL, type Printed, type PrintOptions } from '../kernel/print-terms.js';
import { Rational } from '../kernel/rational.js';

/** Prints polynomials as a person would write them: `n * (n - 1) / 2`, not `(n ^ 2 - n) / 2`. */

type Show = (term: Term, level: number) => string;

/** `coefficient` times the factors, each of them as text. */
interface Product {
  coefficient: Rational;
  factors: string[];
}

function offset(atom: Term, by: number, show: Show): string {
  return by === 0 ? show(atom, LEVEL.power) : `(${show(atom, LEVEL.product)} - ${by})`;
}

/** Simple factors first, as in `n * clog2 n`. */
function inOrder(atoms: readonly Term[]): Term[] {
  const lateness = ({ kind }: Term): number => ['variable', 'bound', 'apply', 'measure'].indexOf(kind) >>> 0;
  const position = ({ terms }: Term): number => (terms.at(-1)?.kind === 'bound' ? Number(terms.at(-1)?.label) : 0);
  return atoms.toSorted((a, b) => lateness(a) - lateness(b) || position(b) - position(a) || a.id - b.id);
}

function joined(products: Product[]): Printed {
  const texts = products.map(({ coefficient: { numerator, denominator }, factors }) => {
    const size = numerator < 0n ? -numerator : numerator;
    const parts = size !== 1n || factors.length === 0 ? [`${size}`, ...factors] : factors;
    return `${numerator < 0n ? '-' : '+'} ${parts.join(' * ')}${denominator === 1n ? '' : ` / ${denominator}`}`;
  });
  return [texts.join(' ').replace(/^\+ /, '').replace(/^- /, '0 - '), products.length > 1 ? LEVEL.sum : LEVEL.product];
}

/** Each monomial in turn, the highest degree first. With `falls`, a repeated atom counts down. */
function termByTerm(sum: Sum, falls: boolean, show: Show): Product[] {
  const sorted = [...sum].sort(([a, m], [b, n]) => n.sign - m.sign || b.atoms.length - a.atoms.length);
  return sorted.map(([monomial, coefficient]) => {
    const atoms = inOrder(monomial.atoms);
    const factors = atoms.flatMap((atom, i) => {
      const [earlier, exponent] = [i - atoms.indexOf(atom), atoms.filter((other) => other === atom).length];
      if (falls || exponent === 1) return [offset(atom, earlier, show)];
      return earlier === 0 ? [`${show(atom, LEVEL.call)} ^ ${exponent}`] : [];
    });
    return { coefficient, factors };
  });
}

/** `sum` as an atom times a linear polynomial with whole coefficients, as in `n * (n + 3) / 2`. */
function factored(sum: Sum, show: Show): Product | undefined {
  const [[first]] = sum;
  const atom = first.atoms.find((each) => replace(sum, each, new Map()).size === 0);
  if (!atom || [...sum.keys()].some(({ atoms }) => atoms.length > 2)) return undefined;
  const denominator = [...sum.values()].reduce((all, n) => leastMultiple(all, n.denominator), 1n);
  const rest: Sum = new Map();
  for (const [monomial, n] of scale(sum, Rational.of(denominator)))
    addTo(rest, monomial.over(Monomial.of([atom])) as Monomial, n);
  const factors = [show(atom, LEVEL.power), `(${joined(termByTerm(rest, false, show))[0]})`];
  return { coefficient: Rational.of(1n, denominator), factors };
}

function polynomial(term: Term, show: Show): Printed | undefined {
  if (term.kind !== 'sum' && term.kind !== 'times') return undefined;
  const sum = sumOf(term);
  if (![...sum.keys()].some(({ atoms }) => atoms.length > 1)) return undefined;
  const isPlain = [...sum.values()].every((n) => n.isInteger && n.sign > 0);
  const falling = inFallingPowers(sum, () => true);
  if (isPlain || [...falling.values()].some(({ sign }) => sign < 0)) return joined(termByTerm(sum, false, show));
  const constant = sum.get(Monomial.one);
  const varying = (whole: Sum): Sum => new Map([...whole].filter(([monomial]) => monomial !== Monomial.one));
  const product = varying(falling).size > 1 ? factored(varying(sum), show) : undefined;
  if (!product) return joined(termByTerm(falling, true, show));
  return joined([product, ...(constant ? [{ coefficient: constant, factors: [] }] : [])]);
}

export const READABLE: PrintOptions = { override: polynomial };
