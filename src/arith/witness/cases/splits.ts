import { integer, times } from '../../../kernel/terms/arithmetic.js';
import { atLeast, equal } from '../../../kernel/terms/facts.js';
import type { Term } from '../../../kernel/terms/node.js';
import { Rational } from '../../../kernel/terms/rational.js';
import { INT, isNumeric, ZERO } from '../../../kernel/terms/types.js';
import { floor } from '../../algebra/integers.js';
import { constantPart, isIntegral, termOf } from '../../algebra/poly.js';
import type { Branch, Clause } from '../branch/branch.js';
import type { Model } from '../branch/model.js';
import { ranges } from '../branch/tighten.js';
import { unfold } from '../branch/unfold.js';
import { constantInstances, isMet, pairInstances, tripleInstances } from '../instances/growth-comparisons.js';
import { axiomFact, resolved } from '../proofs/proof.js';

/** Each function here finds a fact to try first and then deny, or adds a disjunction that will give one. */

/** The widest range of an integer that is gone through value by value. */
const WIDEST_RANGE = Rational.of(16n);

/** The first case of `clause`. A `≠` becomes the disjunction of `<` and `>` first. */
export function firstCase(branch: Branch, clause: Clause): Term {
  const [first] = clause.disjuncts;
  if (clause.disjuncts.length > 1) return first;
  const trichotomy = axiomFact('trichotomy', [first.terms[0].terms[0], ZERO]);
  const disjuncts = trichotomy.term.terms.slice(1);
  branch.clauses[branch.clauses.indexOf(clause)] = { disjuncts, proof: resolved(trichotomy.proof, [clause.proof]) };
  return disjuncts[0];
}

export function fractionalAtom(branch: Branch, model: Model): Term | undefined {
  const atoms = [...model.values.keys(), ...branch.equalities.solvedAtoms()];
  return atoms.find((atom) => atom.sort === INT && atom.kind !== 'times' && !model.valueOf(atom).isInteger);
}

export function roundedDown(atom: Term, model: Model): Term {
  return atLeast(integer(floor(model.valueOf(atom))), atom);
}

/** That an integer with a narrow range, such as a remainder, is at its end. Rounding alone can go on for ever there. */
export function endOfRange(branch: Branch): Term | undefined {
  const narrow = ranges(branch.inequalities).find(
    ([a, b]) => isIntegral(a.poly) && constantPart(a.poly).plus(constantPart(b.poly)).compare(WIDEST_RANGE) <= 0,
  );
  return narrow && atLeast(ZERO, termOf(narrow[0].poly));
}

/**
 * Facts about the factors of wrongly valued products that hold in `model`: which of two is the greater, where their
 * squares matter too, and that an integer is at most and at least its value.
 */
export function factorComparisons(model: Model): Term[] {
  const wrong = model.wrongProducts();
  const isSquared = (atom: Term): boolean => model.values.has(times(atom, atom));
  const pairs = wrong.filter(({ terms }) => terms.length === 2 && terms[0] !== terms[1] && terms.every(isSquared));
  const orders = pairs.map(({ terms: [a, b] }) => (model.satisfies(atLeast(a, b)) ? atLeast(a, b) : atLeast(b, a)));
  const integers = [...new Set(wrong.flatMap(({ terms }) => terms))].filter(({ sort }) => sort === INT);
  const bounds = integers.flatMap((atom) => {
    const value = integer(floor(model.valueOf(atom)));
    return [atLeast(value, atom), atLeast(atom, value)];
  });
  return [...orders, ...bounds].filter((fact) => model.satisfies(fact));
}

/** Adds an instance for logarithms or powers that `model` breaks, though its premises do not follow. */
export function addBrokenInstance(branch: Branch, model: Model): boolean {
  for (const instances of [pairInstances(branch), tripleInstances(branch), ...constantInstances(branch, model)]) {
    for (const { name, terms, premises, conclusion } of instances) {
      const isBroken = !isMet(model, conclusion) && premises.every((gap) => isMet(model, gap));
      if (isBroken && branch.addAxiom(name, terms)) return true;
    }
  }
  return false;
}

/** For two applications of one function, an equality of arguments that holds in `model` and that they are waiting for. */
function missingEquality(branch: Branch, model: Model, a: Term, b: Term): Term | undefined {
  let missing: Term | undefined;
  for (const [i, own] of a.terms.entries()) {
    const other = b.terms[i];
    if (!isNumeric(own)) {
      if (branch.classes.representative(own) !== branch.classes.representative(other)) return undefined;
    } else if (model.valueOf(own).compare(model.valueOf(other)) !== 0) return undefined;
    else if (own !== other && branch.isFirst('equate', [own, other])) missing ??= equal(own, other);
  }
  return missing;
}

export function equalArguments(branch: Branch, model: Model): Term | undefined {
  const atoms = branch.open.filter(({ kind }) => ['measure', 'apply', 'quot', 'rem'].includes(kind));
  for (const [i, a] of atoms.entries()) {
    branch.shared.budget.spend(atoms.length);
    for (const b of atoms.slice(0, i)) {
      if (a.kind !== b.kind || a.symbol !== b.symbol) continue;
      const agree = isNumeric(a) && model.valueOf(a).compare(model.valueOf(b)) === 0;
      const missing = agree ? undefined : missingEquality(branch, model, a, b);
      if (missing) return missing;
    }
  }
  return undefined;
}

function fieldDepth(term: Term): number {
  if (term.kind === 'project') return fieldDepth(term.terms[0]);
  return term.kind === 'field' ? 1 + fieldDepth(term.terms[0]) : 0;
}

/** The terms whose constructors would let a measure unfold or an equality be decided, the outermost first. */
export function stuckTerms(branch: Branch): Term[] {
  const stuck = branch.open.flatMap((atom) => {
    if (atom.kind === 'equal') return atom.terms.map((side) => branch.classes.representative(side));
    const unfolding = atom.kind === 'measure' ? unfold(branch, atom) : undefined;
    return unfolding && 'stuckOn' in unfolding ? [unfolding.stuckOn] : [];
  });
  const unshaped = [...new Set(stuck)].filter(({ kind, sort }) => sort.kind === 'data' && kind !== 'construct');
  return unshaped.sort((a, b) => fieldDepth(a) - fieldDepth(b));
}

export function addShapeCases(branch: Branch): boolean {
  return stuckTerms(branch).some((term) => branch.addAxiom('shape', [term]));
}
