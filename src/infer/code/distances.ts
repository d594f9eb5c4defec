import { contains, mentions } from '../../arith/algebra/subterms.js';
import { leavesOf, measuresBelow } from '../../arith/conditions/measures.js';
import { constantOf, minus, ONE, plus, scaled } from '../../kernel/terms/arithmetic.js';
import { type Measure, type Term, type Type, traverse } from '../../kernel/terms/node.js';
import { open } from '../../kernel/terms/substitution.js';
import { variable } from '../../kernel/terms/terms.js';
import { arrowParts, INT, STRING, ZERO } from '../../kernel/terms/types.js';
import { isArray } from '../../search/terms/array-lengths.js';
import { conjuncts, monomials, replaced } from '../../search/terms/parts.js';
import { isCurved, rootsLeft } from './rounds.js';
import { unnamed } from './terms.js';

/**
 * A distance is an integer that a cost may grow with. The test `i < n` has the two distances `n - i` and `i - n + 1`, one
 * for each answer, and a callee that costs `max 0 k` has the distance `k` at its arguments.
 */

export interface Distance {
  /** The cost grows with its positive part. */
  term: Term;
  /** Whether the function may not end unless it is at least 0, as after a test for equality. */
  isPrecondition: boolean;
  /** Whether it comes from a callee, so that the cost depends on it even if no parameter says what it is. */
  isPassed: boolean;
  /** Whether it comes from an index in a loop, or from a test that does not end the loop. */
  isIncidental?: boolean;
  /** Whether it comes from a comparison that may end the recursion. */
  isExit?: boolean;
}

export function plainDistance(term: Term): Distance {
  return { term, isPrecondition: false, isPassed: false };
}

export function isPath(term: Term): boolean {
  return term.kind === 'variable' || (term.kind === 'project' && isPath(term.terms[0]));
}

export function isLinear(term: Term): boolean {
  return monomials(term).every(([monomial]) => monomial === ONE || isPath(monomial) || isMeasured(monomial));
}

function isMeasured({ kind, terms }: Term): boolean {
  return kind === 'measure' && terms.length === 1 && isPath(terms[0]);
}

/** Whether it is made of the sizes of data, which say as much as it does. */
export function growsWithData(term: Term): boolean {
  const isOfData = (part: Term): boolean =>
    part.kind === 'quot' ? growsWithData(part.terms[0]) : isMeasured(part) && part.terms[0].sort.kind === 'data';
  return monomials(term).every(([monomial, n]) => monomial === ONE || (n.sign > 0 && isOfData(monomial)));
}

function readsIntegers(symbol: Measure): boolean {
  const isPositivePart = ({ kind, terms }: Term): boolean => kind === 'max' && terms[0] === ZERO;
  return [symbol, ...measuresBelow(symbol)].some(({ body }) =>
    leavesOf(body).some((leaf) => [leaf, ...leaf.terms].some(isPositivePart)),
  );
}

/** What is positive if a comparison of integers holds, and what is if it does not. For `=`, the two differences. */
export function sidesOf(fact: Term, difference: Term): Distance[] {
  // A length alone is a size already.
  if (monomials(difference).every(([monomial]) => monomial === ONE || isMeasured(monomial))) return [];
  const both = (terms: Term[], isPrecondition: boolean): Distance[] =>
    terms.map((term) => ({ term, isPrecondition, isPassed: false }));
  if (fact.kind !== 'nonnegative') return isLinear(difference) ? both([difference, minus(ZERO, difference)], true) : [];
  const sides = [plus(fact.terms[0], ONE), minus(ZERO, fact.terms[0])];
  if (isLinear(difference)) return both(sides, false);
  const roots = sides.map((side) => rootsLeft(side, isLinear) ?? ZERO);
  return roots.some((root) => root !== ZERO) ? both(roots, false) : [];
}

/** The same for each comparison in `fact`. */
export function sidesWithin(fact: Term): Distance[] {
  if (fact.kind === 'zero' || fact.kind === 'nonnegative') return sidesOf(fact, fact.terms[0]);
  return fact.kind === 'and' || fact.kind === 'or' || fact.kind === 'not' ? fact.terms.flatMap(sidesWithin) : [];
}

/** In `length r = high - low`, the integer side. */
function integerSide(fact: Term): Term[] {
  const parts = fact.kind === 'zero' || fact.kind === 'nonnegative' ? monomials(fact.terms[0]) : [];
  const size = parts.find(
    ([monomial]) => monomial.kind === 'measure' && mentions(monomial, (v) => v.label === '%result'),
  );
  const integers = parts.filter(([monomial]) => isPath(monomial) && monomial.sort === INT);
  const side = plus(...integers.map(([monomial, n]) => scaled(monomial, n)));
  return size && integers.length > 0 ? [size[1].sign < 0 ? side : minus(ZERO, side)] : [];
}

/** The distances that a function's type speaks of, at `args`. */
export function distancesOfType(type: Type, args: readonly Term[]): Distance[] {
  const found: Distance[] = [];
  const add = (term: Term, isPrecondition = false): void => {
    if (term.sort === INT || (isCurved(term) && !contains(term, ({ kind }) => kind === 'measure')))
      found.push({ term: term.loose > 0 ? unnamed(INT) : term, isPrecondition, isPassed: true });
  };
  let inner = type;
  for (let i = 0; inner.kind === 'arrow' || inner.kind === 'forall'; ) {
    const [sort, rest] = inner.types;
    const x = variable(`%parameter${i}`, sort);
    if (inner.kind === 'arrow') {
      const { requires, need, ensures } = arrowParts(inner);
      const stated = open(ensures, [x, variable('%result', rest)]);
      for (const fact of conjuncts(open(requires, [x]))) if (fact.kind === 'nonnegative') add(fact.terms[0], true);
      for (const side of conjuncts(stated).flatMap(integerSide)) add(side);
      const charges = rest.kind === 'data' ? open(rest, [x]).terms : [];
      for (const root of [open(need, [x]), stated, ...charges]) {
        traverse(root, (node) => {
          const [a, b] = node.terms;
          if (node.kind === 'max' && a === ZERO && !mentions(b, (v) => v.label === '%result')) add(b);
          if (node.kind === 'power') add(b.kind === 'clog2' ? node : b);
          if (node.kind === 'log2' || node.kind === 'sqrt') add(node);
          if (node.kind === 'sqrt') add(a);
          if (node.kind === 'clog2' || node.kind === 'log2') add(minus(a, ONE));
          if (node.kind === 'measure' && readsIntegers(node.symbol as Measure)) add(unnamed(INT));
          return node.sort !== undefined;
        });
      }
      i++;
    }
    inner = open(rest, [inner.kind === 'arrow' ? x : unnamed(sort)]);
  }
  const given = new Map(
    args.flatMap((arg, i) =>
      arg.sort === INT || arg.sort === STRING || isArray(arg.sort) || arg.sort.kind === 'product'
        ? [[`%parameter${i}`, arg]]
        : [],
    ),
  );
  return found.flatMap((distance) => {
    const pairs = new Map<Term, Term>();
    mentions(distance.term, (v) => {
      if (given.get(v.label)?.sort === v.sort) pairs.set(v, given.get(v.label) as Term);
      return false;
    });
    const isSize = monomials(distance.term).every(([monomial]) => monomial === ONE || monomial.kind === 'measure');
    const term = replaced(distance.term, pairs);
    return isSize || (!term.ground && growsWithData(term)) ? [] : [{ ...distance, term }];
  });
}

/** The integers that `distances` subtract. A midpoint is rounded down only if the lower end is at least 0. */
export function lowerEnds(distances: readonly Distance[]): Term[] {
  const subtracted = distances.flatMap(({ term }) => monomials(term).filter(([, n]) => n.sign < 0));
  return subtracted.flatMap(([end]) => (isPath(end) && end.sort === INT ? [end] : []));
}

/** Without each term that is at least 0 only if another is, such as `n - 1` beside `n`. */
export function loosest(terms: readonly Term[]): Term[] {
  return terms.filter((term) => !terms.some((other) => constantOf(minus(other, term))?.sign === 1));
}
