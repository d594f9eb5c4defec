import type { Term } from '../../../kernel/terms/node.js';
import { Rational } from '../../../kernel/terms/rational.js';
import type { Budget } from '../../algebra/budget.js';
import { atomsOf, degreeOf, isIntegral, type Poly, product } from '../../algebra/poly.js';
import type { Branch } from '../branch/branch.js';
import { Model } from '../branch/model.js';
import { type Comparison, holds, sum } from '../proofs/comparison.js';
import type { Proof } from '../proofs/proof.js';
import type { Relaxation } from '../proofs/relaxation.js';
import { fallingFactors, square, squareBases, tangent } from '../proofs/squares.js';

/**
 * Non-linear reasoning by linear means. The linear program takes a monomial such as `n * m` for a variable of its own,
 * so its solution may be one that no numbers have. Products of known inequalities rule such solutions out: from
 * `n - 1 ≥ 0` and `m ≥ 0` comes `n * m - m ≥ 0`.
 */

const MOST_PRODUCTS = 1200;
const PRODUCTS_A_ROUND = 12;
/** A tangent can always be followed by a closer one, so their rounds are counted. */
const MOST_TANGENT_ROUNDS = 6;

interface Product {
  of: Comparison[];
  poly: Poly;
  degree: number;
  /** The index of its last factor. It is extended only by that and later ones, so each product comes up once. */
  last: number;
}

/** The products of two or more of `factors` up to `degree`, fewest factors first, that `isWanted` and all their parts. */
export function* products(
  factors: readonly Comparison[],
  degree: number,
  budget: Budget,
  isWanted: (poly: Poly) => boolean = () => true,
): Generator<Comparison> {
  const degrees = factors.map(({ poly }) => degreeOf(poly));
  const found = factors.map((factor, i): Product => ({ of: [factor], poly: factor.poly, degree: degrees[i], last: i }));
  for (const start of found) {
    for (let last = start.last; last < factors.length && start.degree < degree; last++) {
      if (start.degree + degrees[last] > degree) continue;
      budget.spend(3 * start.poly.size * factors[last].poly.size);
      const poly = product(start.poly, factors[last].poly);
      if (!isWanted(poly)) continue;
      const of = [...start.of, factors[last]];
      found.push({ of, poly, degree: start.degree + degrees[last], last });
      yield sum([{ factor: Rational.one, of }], poly);
    }
  }
}

/** Whether `part` divides `whole`. The atoms of both are in the kernel's order. */
function divides(part: Term, whole: Term): boolean {
  const atoms = atomsOf(part);
  let matched = 0;
  for (const atom of atomsOf(whole)) if (atom === atoms[matched]) matched++;
  return matched === atoms.length;
}

function take<T>(items: Iterable<T>, count: number): T[] {
  const taken: T[] = [];
  for (const item of items) if (taken.push(item) >= count) break;
  return taken;
}

/** Ever wider sets of products that may cancel the non-linear monomials of `inequalities`. */
function* candidateSets(inequalities: readonly Comparison[], bases: Poly[], budget: Budget): Generator<Comparison[]> {
  const monomials = new Set(inequalities.flatMap(({ poly }) => [...poly.keys()]));
  const targets = [...monomials].filter(({ kind }) => kind === 'times');
  const atoms = new Set(targets.flatMap(atomsOf));
  const degree = Math.max(...targets.map(({ terms }) => terms.length));
  const squares = bases.map(square);
  const usable = [...inequalities.filter(({ relation }) => relation !== 'zero'), ...squares];
  usable.sort((a, b) => a.poly.size - b.poly.size);
  const isInner = ({ poly }: Comparison): boolean =>
    [...poly.keys()].every((monomial) => atomsOf(monomial).every((atom) => atoms.has(atom)));
  const touchesTarget = (poly: Poly): boolean => {
    const own = degreeOf(poly);
    return [...poly.keys()].some((top) => atomsOf(top).length === own && targets.some((whole) => divides(top, whole)));
  };
  const equalities = inequalities.filter(({ relation, poly }) => relation === 'zero' && degreeOf(poly) < degree);
  const multiples = equalities.flatMap((equality) =>
    [...atoms].map((extra) => sum([{ factor: Rational.one, of: [equality], extra }])),
  );
  const inner = usable.filter(isInner);
  const counts = degree > 2 ? inner.filter(({ poly }) => degreeOf(poly) === 1 && isIntegral(poly)) : [];
  const binomials = counts.flatMap((count) => fallingFactors(count, 2));
  yield [
    ...squares,
    ...binomials,
    ...multiples,
    ...take(products([...inner, ...binomials], degree, budget, touchesTarget), MOST_PRODUCTS),
  ];
  yield take(products(usable, inner.length === usable.length ? degree : 2, budget), MOST_PRODUCTS);
}

/**
 * Adds to `relaxation` the products and squares that its solution breaks, until it has no solution or breaks none.
 * Gives the contradiction, or the last solution.
 */
export function refineByProducts(branch: Branch, relaxation: Relaxation, first: Model): Proof | Model {
  const bases = squareBases(branch.inequalities);
  let model = first;
  let tangentRounds = 0;
  let candidates: Comparison[] = [];
  const isBroken = ({ poly, relation }: Comparison): boolean => !holds(relation, model.evaluate(poly));
  for (const more of candidateSets(branch.inequalities, bases, branch.shared.budget)) {
    candidates = [...candidates, ...more];
    for (;;) {
      const broken = new Set<Comparison>();
      for (const candidate of candidates)
        if (isBroken(candidate) && broken.add(candidate).size >= PRODUCTS_A_ROUND) break;
      candidates = candidates.filter((candidate) => !broken.has(candidate));
      if (broken.size === 0 && tangentRounds++ < MOST_TANGENT_ROUNDS) {
        for (const fact of bases.map((base) => tangent(base, model.evaluate(base))).filter(isBroken)) broken.add(fact);
      }
      if (broken.size === 0) break;
      for (const comparison of broken) relaxation.add(comparison);
      const contradiction = relaxation.contradiction();
      if (contradiction) return contradiction;
      model = new Model(branch, relaxation.solution());
    }
    if (model.wrongProducts().length === 0) break;
  }
  return model;
}
