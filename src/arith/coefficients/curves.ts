import { log2Bounds } from '../../kernel/logic/logarithm.js';
import { constant, constantOf, integer, log2, minus, ONE, plus, times } from '../../kernel/terms/arithmetic.js';
import { atLeast, equal } from '../../kernel/terms/facts.js';
import type { Term } from '../../kernel/terms/node.js';
import { Rational } from '../../kernel/terms/rational.js';
import { INT, ZERO } from '../../kernel/terms/types.js';
import type { Budget } from '../algebra/budget.js';
import { floor } from '../algebra/integers.js';
import { Monomial, type Sum, sumOf } from '../algebra/monomials.js';
import { contains } from '../algebra/subterms.js';
import { Simplex } from '../simplex/simplex.js';
import type { Region } from './region.js';

/**
 * Gives linear facts about logarithms, roots and powers, by comparing their arguments in a region. Where `n ≥ 10 * q`
 * and `q ≥ 1`, it gives `log2 n ≥ log2 q + 3.31…`, from which a linear program gets the coefficient 0.302.
 */

const TWO = integer(2);
/** A base other than a power of 2 shows in a coefficient with three decimals. */
const PRECISION = 1000n;

export function isCurve({ kind }: Term): boolean {
  return kind === 'log2' || kind === 'clog2' || kind === 'power' || kind === 'sqrt';
}

const isOfData = (atom: Term): boolean => contains(atom, ({ kind }) => kind === 'measure');
const ceiling = (n: Rational): bigint => -floor(n.negated());

/** A number that is at most `log2 k`. Above 1, its reciprocal is short. */
function logarithmBelow(k: Rational): Rational {
  if (k.compare(Rational.one) < 0) {
    const whole = ceiling(Rational.one.over(k));
    return Rational.of(-BigInt((whole - 1n).toString(2).length));
  }
  const exact = constantOf(log2(constant(k)));
  if (exact) return exact;
  const [low] = log2Bounds(k);
  return low.sign > 0 ? Rational.of(PRECISION, ceiling(Rational.of(PRECISION).over(low))) : Rational.zero;
}

/** For each `b`, the greatest `k` with `b ≥ k * a` wherever `a ≥ 1`. Dividing all by `a` makes that a linear program. */
function ratios(region: Region, a: Term, bs: readonly Term[], budget: Budget): (Rational | undefined)[] {
  const simplex = new Simplex(budget);
  const columns = new Map([[Monomial.one, simplex.variable(Rational.zero, Rational.one)]]);
  const formOf = (sum: Sum): [number, Rational][] =>
    [...region.inBasis(sum)].map(([monomial, n]) => {
      if (!columns.has(monomial))
        columns.set(monomial, simplex.variable(region.isSigned(monomial) ? Rational.zero : undefined));
      return [columns.get(monomial) as number, n];
    });
  const [unit, ...goals] = [a, ...bs].map((term) => formOf(region.reduce(sumOf(term))));
  for (const fact of region.remaining) simplex.constrain(formOf(fact), Rational.zero);
  simplex.constrain(unit, Rational.one, Rational.one);
  return simplex.check() ? [] : goals.map((goal) => simplex.minimise(goal));
}

/** How far each of `atoms`, all of which are `log2`, lies above the others and above 0. */
function ratioFacts(region: Region, atoms: Term[], budget: Budget): Term[] {
  const points = [{ at: ONE, value: ZERO }, ...atoms.map((value) => ({ at: value.terms[0], value }))];
  return points.flatMap((low) => {
    const others = points.filter((point) => point !== low);
    const found = ratios(
      region,
      low.at,
      others.map(({ at }) => at),
      budget,
    );
    const isLarge = region.entails(minus(low.at, ONE));
    return found.flatMap((k, i) => {
      if (!k || k.sign <= 0) return [];
      const holds = isLarge || k.compare(Rational.one) <= 0 || region.entails(minus(others[i].at, constant(k)));
      return [atLeast(others[i].value, plus(low.value, holds ? constant(logarithmBelow(k)) : ZERO))];
    });
  });
}

/** The instances of the axioms on halving and doubling whose premises hold in `region`. */
function logarithmFacts(region: Region, atom: Term, others: Term[]): Term[] {
  const [b] = atom.terms;
  if (region.entails(minus(ONE, b))) return [equal(atom, ZERO)];
  const fromTwo = region.entails(minus(b, TWO));
  const rounding = atom.kind === 'clog2' ? ONE : ZERO;
  const facts = fromTwo ? [atLeast(atom, ONE)] : [];
  for (const other of others) {
    const [a] = other.terms;
    if (fromTwo && region.entails(minus(plus(b, rounding), plus(a, a)))) facts.push(atLeast(atom, plus(other, ONE)));
    else if (region.entails(minus(b, a))) facts.push(atLeast(atom, other));
    else if (region.entails(minus(plus(b, b), a))) facts.push(atLeast(plus(atom, ONE), other));
  }
  return facts;
}

function powerFacts(region: Region, atom: Term, others: Term[]): Term[] {
  const [base, n] = atom.terms;
  if (region.entails(minus(ZERO, n))) return [equal(atom, ONE)];
  const facts = [atLeast(atom, region.entails(minus(n, ONE)) ? base : ONE)];
  if (n.kind === 'clog2' && region.entails(minus(base, TWO))) facts.push(atLeast(atom, n.terms[0]));
  for (const other of others.filter(({ terms }) => terms[0] === base)) {
    const m = other.terms[1];
    if (!region.entails(minus(n, m))) continue;
    const steps = region.entails(m) && region.entails(minus(n, plus(m, ONE)));
    const exactly = steps && region.entails(minus(plus(m, ONE), n));
    facts.push((exactly ? equal : atLeast)(atom, steps ? times(base, other) : other));
  }
  return facts;
}

/** A root is at least each number that is known to square to no more than its argument, or to divide it so often. */
function rootFacts(region: Region, atom: Term, others: Term[], atoms: readonly Term[]): Term[] {
  const [a] = atom.terms;
  if (region.entails(minus(ZERO, a))) return [equal(atom, ZERO)];
  const integers = atoms.filter(({ kind, sort }) => sort === INT && (kind === 'variable' || kind === 'project'));
  const squared = [ZERO, ...integers].flatMap((x) =>
    [plus(x, ONE), x].filter((each) => region.entails(minus(a, times(each, each)))).slice(0, 1),
  );
  const divisors = atoms
    .filter(({ kind, terms }) => kind === 'quot' && !constantOf(terms[1]) && region.entails(minus(a, terms[0])))
    .filter((quotient) => region.entails(minus(quotient, quotient.terms[1])))
    .map(({ terms }) => terms[1]);
  const smaller = others.filter(({ terms }) => region.entails(minus(a, terms[0])));
  return [
    ...[...squared, ...divisors, ...smaller].map((below) => atLeast(atom, below)),
    ...(a.sort === INT && region.entails(a) ? [atLeast(a, atom)] : []),
  ];
}

/** That each logarithm of a program's integer is below that integer, so that a linear potential can pay for it. */
export function assumeLinearCeilings(region: Region, atoms: readonly Term[]): Region {
  for (const atom of atoms.filter(({ kind }) => kind === 'log2' || kind === 'clog2')) {
    const [n] = atom.terms;
    if (n.sort === INT && !isOfData(n) && region.entails(minus(n, ONE)))
      region.assume(atLeast(atom.kind === 'clog2' ? minus(n, ONE) : n, atom));
  }
  return region;
}

/** Adds to `region` what it implies of the curves among `atoms`, which are all of its numeric atoms. */
export function assumeCurves(region: Region, atoms: readonly Term[], budget: Budget): Region {
  const ofKind = (kind: Term['kind']): Term[] => atoms.filter((atom) => atom.kind === kind);
  const each = (kind: Term['kind'], facts: typeof rootFacts): Term[] =>
    ofKind(kind).flatMap((atom, _, all) =>
      facts(
        region,
        atom,
        all.filter((other) => other !== atom),
        atoms,
      ),
    );
  const assume = (facts: Term[]): void => {
    for (const fact of facts) region.assume(fact);
  };
  // The sizes of data are in other ratios than 2 only by accident, unless the code divides.
  const inRatios = ofKind('log2').filter((atom) => ofKind('quot').length > 0 || !isOfData(atom));
  const roundedUp = ofKind('log2').flatMap((real) =>
    ofKind('clog2').flatMap((whole) =>
      region.entails(minus(whole.terms[0], real.terms[0])) ? [atLeast(whole, real)] : [],
    ),
  );
  assume([
    ...each('clog2', logarithmFacts),
    ...(inRatios.length > 0 ? ratioFacts(region, inRatios, budget) : []),
    ...each('log2', logarithmFacts),
    ...roundedUp,
    ...each('sqrt', rootFacts),
  ]);
  // An exponent may be a logarithm.
  assume(each('power', powerFacts));
  return region;
}
