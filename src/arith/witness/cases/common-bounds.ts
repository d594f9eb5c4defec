import { constant, ONE } from '../../../kernel/terms/arithmetic.js';
import { atLeast } from '../../../kernel/terms/facts.js';
import type { Measure, Term } from '../../../kernel/terms/node.js';
import { Rational } from '../../../kernel/terms/rational.js';
import { measure } from '../../../kernel/terms/terms.js';
import { isNumeric } from '../../../kernel/terms/types.js';
import { addMultiple, monomialCount, multiple, type Poly, polyOf, termOf } from '../../algebra/poly.js';
import { variablesOf } from '../../algebra/subterms.js';
import { Branch } from '../branch/branch.js';
import { axiomFact, closed, type Fact, type Proof, restsOn } from '../proofs/proof.js';
import { type Feasible, propagateAll } from './propagate.js';

/**
 * After n conditionals in a row there are 2 ^ n cases. Most goals need only what the two sides of each have in
 * common, such as that a list grew by at most 1, and that can be shown for each conditional by itself.
 */

/** With fewer disjunctions than this, going through the cases is cheaper. */
const FEWEST_DISJUNCTIONS = 5;

const MOST_ATOMS = 12;

type CaseSearch = (branch: Branch) => Proof | undefined;

/** The measures that `branch` takes of values of some sort, each once. */
function measuresInUse(branch: Branch): Term[] {
  const byUse = new Map<string, Term>();
  for (const atom of branch.atoms.keys()) {
    if (atom.kind !== 'measure' || !isNumeric(atom) || atom.terms.length === 0) continue;
    const { name, decreasing } = atom.symbol as Measure;
    byUse.set(`${name} ${atom.terms.map((term, i) => (i === decreasing ? term.sort : term).id)}`, atom);
  }
  return [...byUse.values()];
}

/** A branch that knows `fact` alone, and has each of `measures` at each variable of it. */
function isolated({ shared }: Branch, fact: Fact, measures: Term[]): Branch {
  const alone = new Branch(shared);
  alone.add(fact);
  for (const variable of variablesOf(fact.term)) {
    for (const { symbol, types, terms } of measures) {
      const { decreasing } = symbol as Measure;
      if (terms[decreasing].sort !== variable.sort) continue;
      alone.mention(measure(symbol as Measure, types, terms.with(decreasing, variable)));
    }
  }
  return alone;
}

/** The sums, without their constants, that a case bounds. */
function directionsOf({ equalities, inequalities }: Branch): Poly[] {
  const difference = (a: Poly, b: Poly): Poly => {
    const result = new Map(a);
    addMultiple(result, b, Rational.minusOne);
    return result;
  };
  const solved = [...equalities.solvedAtoms()].slice(0, MOST_ATOMS).map(polyOf);
  const pairs = solved.flatMap((a, i) => solved.slice(0, i).map((b) => difference(a, b)));
  const fixed = [
    ...solved.map((atom) => difference(atom, equalities.reduce(atom).poly)),
    ...pairs.filter((pair) => monomialCount(equalities.reduce(pair).poly) === 0),
  ];
  const bounded = [
    ...fixed,
    ...fixed.map((poly) => multiple(poly, Rational.minusOne)),
    ...inequalities.map(({ poly }) => poly),
  ];
  return bounded.map((poly) => new Map([...poly].filter(([monomial]) => monomial !== ONE)));
}

/** The inequalities that hold in each case of the first disjunction of `alone`, and that it does not have yet. */
function commonBounds(alone: Branch): Term[] {
  const whole = propagateAll(alone);
  const cases = (whole ? (alone.clauses[0]?.disjuncts ?? []) : []).flatMap((disjunct): [Branch, Feasible][] => {
    const inner = alone.fork(alone.suppose(disjunct));
    const feasible = propagateAll(inner);
    return feasible ? [[inner, feasible]] : [];
  });
  const leastIn = (direction: Poly, [{ equalities }, { relaxation }]: [Branch, Feasible]): Rational | undefined =>
    relaxation.least(equalities.reduce(direction).poly);
  const directions = new Map(cases.flatMap(([inner]) => directionsOf(inner)).map((poly) => [termOf(poly), poly]));
  return [...directions].flatMap(([term, direction]) => {
    const bounds = cases.map((inner) => leastIn(direction, inner));
    if (!whole || !bounds.every((bound) => bound !== undefined)) return [];
    const least = bounds.reduce((a, b) => (a.compare(b) <= 0 ? a : b));
    return leastIn(direction, [alone, whole])?.compare(least) === 0 ? [] : [atLeast(term, constant(least))];
  });
}

/** Adds what the cases of each disjunction have in common, if there are many; `branch` must have no assumption. */
export function addCommonBounds(branch: Branch, findContradiction: CaseSearch): boolean {
  const conditionals = branch.open.filter(({ kind }) => kind === 'if').map(({ terms }) => axiomFact('if', [...terms]));
  const joins = [...branch.known]
    .filter(([term]) => term.kind === 'or' && term.terms.some(({ kind }) => kind === 'and'))
    .map(([term, proof]) => ({ term, proof }));
  if (conditionals.length + joins.length < FEWEST_DISJUNCTIONS || !branch.isFirst('common bounds', [])) return false;
  const measures = measuresInUse(branch);
  for (const fact of [...joins, ...conditionals]) {
    const alone = isolated(branch, fact, measures);
    for (const term of commonBounds(alone)) {
      const denial = alone.suppose(branch.shared.negation(term));
      const contradiction = findContradiction(alone.fork(denial));
      if (contradiction && restsOn(contradiction, denial.proof))
        branch.add({ term, proof: closed(denial.proof, contradiction) });
    }
  }
  return true;
}
