import { leastMultiple } from '../arith/algebra/integers.js';
import { addTo, inFallingPowers, Monomial, replace, type Sum, scale, sumOf } from '../arith/algebra/monomials.js';
import { decimalOf, LEVEL, type Printed, type PrintOptions } from '../kernel/print/terms.js';
import { bindersOverTerm, compareNodes, type Term } from '../kernel/terms/node.js';
import { Rational } from '../kernel/terms/rational.js';
import { INT, REAL } from '../kernel/terms/types.js';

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

/** The binders outside `term` that it mentions, each by how many others lie between. */
function bindersIn(term: Term, depth = 0): number[] {
  if (term.loose <= depth) return [];
  if (term.kind === 'bound') return [Number(term.label) - depth];
  return term.terms.flatMap((part, i) => bindersIn(part, depth + bindersOverTerm(term.kind, i)));
}

/** Where in the signature the last of its variables is bound: the larger, the earlier. */
function seniority(atoms: readonly Term[]): number {
  return Math.min(Number.MAX_SAFE_INTEGER, ...atoms.flatMap((atom) => bindersIn(atom)));
}

/** Simple factors first, as in `n * clog2 n`, and otherwise in the order of the arguments. */
function inOrder(atoms: readonly Term[]): Term[] {
  const isLate = ({ kind }: Term): number => Number(kind === 'log2' || kind === 'clog2' || kind === 'power');
  return atoms.toSorted((a, b) => isLate(a) - isLate(b) || seniority([b]) - seniority([a]) || compareNodes(a, b));
}

function joined(products: Product[]): Printed {
  const texts = products.map(({ coefficient, factors }) => {
    const { numerator, denominator } = coefficient;
    const decimal = decimalOf(coefficient);
    if (decimal) return `${numerator < 0n ? '-' : '+'} ${[decimal, ...factors].join(' * ')}`;
    const size = numerator < 0n ? -numerator : numerator;
    const parts = size !== 1n || factors.length === 0 ? [`${size}`, ...factors] : factors;
    return `${numerator < 0n ? '-' : '+'} ${parts.join(' * ')}${denominator === 1n ? '' : ` / ${denominator}`}`;
  });
  return [texts.join(' ').replace(/^\+ /, '').replace(/^- /, '0 - '), products.length > 1 ? LEVEL.sum : LEVEL.product];
}

function isGhost({ kind, sort }: Term): boolean {
  return kind === 'bound' && sort === REAL;
}

function inSequence<T>(entries: ReadonlyMap<Monomial, T>): [Monomial, T][] {
  // What is added only in some cases is small, and comes last.
  const isLate = ({ atoms }: Monomial): number => Number(atoms.length > 0 && atoms.every(({ kind }) => kind === 'if'));
  return [...entries].sort(
    ([a], [b]) => isLate(a) - isLate(b) || b.atoms.length - a.atoms.length || seniority(b.atoms) - seniority(a.atoms),
  );
}

/** The sizes in a monomial, as factors. With `falls`, a repeated atom counts down. */
function factorsOf({ atoms: unordered }: Monomial, falls: boolean, show: Show): string[] {
  const atoms = inOrder(unordered);
  return atoms.flatMap((atom, i) => {
    const [earlier, exponent] = [i - atoms.indexOf(atom), atoms.filter((other) => other === atom).length];
    if ((falls && atom.sort === INT) || exponent === 1) return [offset(atom, earlier, show)];
    return earlier === 0 ? [`${show(atom, LEVEL.call)} ^ ${exponent}`] : [];
  });
}

/** Each product of sizes in turn, the highest degree first, with its ghosts gathered: `(c + 1) * length xs`. */
function termByTerm(sum: Sum, falls: boolean, show: Show): Product[] {
  const gathered = new Map<Monomial, Sum>();
  // Of two ghosts that are multiplied, the later is a size, such as the length of a stream.
  const multiplied = [...sum.keys()].map(({ atoms }) => inOrder(atoms.filter(isGhost)).slice(1));
  const isCost = (atom: Term): boolean => isGhost(atom) && !multiplied.flat().includes(atom);
  for (const [monomial, n] of sum) {
    const sizes = Monomial.of(monomial.atoms.filter((atom) => !isCost(atom)));
    gathered.set(sizes, addTo(gathered.get(sizes) ?? new Map(), monomial.over(sizes) as Monomial, n));
  }
  const products = (ghosts: Sum, sizes: string[]): Product[] =>
    inSequence(ghosts).map(([ghost, coefficient]) => ({
      coefficient,
      factors: [...factorsOf(ghost, false, show), ...sizes],
    }));
  const all = inSequence(gathered).flatMap(([monomial, ghosts]) => {
    const sizes = factorsOf(monomial, falls, show);
    if (ghosts.size === 1 || sizes.length === 0) return products(ghosts, sizes);
    return [{ coefficient: Rational.one, factors: [`(${joined(products(ghosts, []))[0]})`, ...sizes] }];
  });
  return all.sort((a, b) => b.coefficient.sign - a.coefficient.sign);
}

/** `sum` as an atom times a linear polynomial with whole coefficients, as in `n * (n + 3) / 2`. */
function factored(sum: Sum, show: Show): Product | undefined {
  const [[first]] = sum;
  const atom = first.atoms.find((each) => replace(sum, each, new Map()).size === 0);
  if ([...sum.values()].some(decimalOf)) return undefined;
  if (!atom || sum.size < 2 || [...sum.keys()].some(({ atoms }) => atoms.length > 2)) return undefined;
  const denominator = [...sum.values()].reduce((all, n) => leastMultiple(all, n.denominator), 1n);
  const rest: Sum = new Map();
  for (const [monomial, n] of scale(sum, Rational.of(denominator)))
    addTo(rest, monomial.over(Monomial.of([atom])) as Monomial, n);
  const factors = [show(atom, LEVEL.power), `(${joined(termByTerm(rest, false, show))[0]})`];
  return { coefficient: Rational.of(1n, denominator), factors };
}

function polynomial(sum: Sum, show: Show): Printed {
  const denominators = new Set([...sum.values()].map(({ denominator }) => denominator));
  const isLinear = [...sum.keys()].every(({ atoms }) => atoms.length < 2);
  const [denominator] = denominators;
  if (isLinear && sum.size > 1 && denominators.size === 1 && denominator > 1n) {
    return [`(${polynomial(scale(sum, Rational.of(denominator)), show)[0]}) / ${denominator}`, LEVEL.product];
  }
  const isPlain = isLinear || [...sum.values()].every((n) => n.isInteger && n.sign > 0);
  const falling = inFallingPowers(sum, ({ sort }) => sort === INT);
  if (isPlain || sum.size < falling.size || [...falling.values()].some(({ sign }) => sign < 0))
    return joined(termByTerm(sum, false, show));
  const constant = sum.get(Monomial.one);
  const varying = (whole: Sum): Sum => new Map([...whole].filter(([monomial]) => monomial !== Monomial.one));
  const product = varying(falling).size > 1 ? factored(varying(sum), show) : undefined;
  if (!product) return joined(termByTerm(falling, true, show));
  return joined([product, ...(constant ? [{ coefficient: constant, factors: [] }] : [])]);
}

/** What is said of the innermost binder, such as a result, goes on the left: `length r <= length xs + 1`. */
function comparison({ kind, terms: [difference] }: Term, show: Show): Printed | undefined {
  const sum = sumOf(difference);
  const own: Sum = new Map([...sum].filter(([{ atoms }]) => atoms.some((atom) => bindersIn(atom).includes(0))));
  const signs = new Set([...own.values()].map(({ sign }) => sign));
  if (signs.size !== 1) return undefined;
  const [leading] = own.values();
  const divisor = kind === 'zero' && own.size === 1 ? leading : Rational.of(BigInt(leading.sign));
  const others: Sum = new Map([...sum].filter(([monomial]) => !own.has(monomial)));
  const sides = [scale(own, Rational.one.over(divisor)), scale(others, Rational.minusOne.over(divisor))];
  const [left, right] = sides.map((side) => (side.size > 0 ? polynomial(side, show)[0] : '0'));
  return [`${left} ${kind === 'zero' ? '=' : leading.sign > 0 ? '>=' : '<='} ${right}`, LEVEL.compare];
}

function readable(term: Term, show: Show): Printed | undefined {
  if (term.kind === 'zero' || term.kind === 'nonnegative') return comparison(term, show);
  if (term.kind === 'min')
    return [
      `min ${inOrder(term.terms)
        .map((part) => show(part, LEVEL.atom))
        .join(' ')}`,
      LEVEL.call,
    ];
  const isCompound = term.kind === 'times' || (term.kind === 'sum' && term.terms.length > 0);
  return isCompound ? polynomial(sumOf(term), show) : undefined;
}

export const READABLE: PrintOptions = { override: readable };
