import type { Term } from '../../../kernel/terms/node.js';
import { type Comparison, comparisonOf, isComparison, type Relation, sum, truthOf } from '../proofs/comparison.js';
import { closed, type Fact, type Proof, partsOf, resolved, restsOn } from '../proofs/proof.js';
import type { Branch, Clause } from './branch.js';

/**
 * Unit propagation over the disjunctions of a branch. A disjunct that the branch disproves is struck out, and a clause
 * with one left becomes a fact: `n = 0 ∨ c ≥ 1` under `n ≥ 2` gives `c ≥ 1`.
 */

/** Gives `false` from some reduced comparisons and what else is known, if it can. */
export type Probe = (comparisons: Comparison[]) => Proof | undefined;

/** The proof that `term` is 0, if the equalities alone make it so. */
export function vanishes(branch: Branch, term: Term): Proof | undefined {
  const { poly, addends } = branch.equalities.reduceTerm(term);
  return poly.size === 0 ? sum(addends, new Map()).proof : undefined;
}

/** Whether a comparison is true or false, if the equalities alone decide it. */
function truthByEqualities(branch: Branch, { kind, terms }: Term): boolean | undefined {
  return truthOf({ poly: branch.equalities.reduceTerm(terms[0]).poly, relation: kind as Relation });
}

function isPlainlyTrue(branch: Branch, term: Term): boolean {
  if (term.kind === 'and') return term.terms.every((part) => branch.known.has(part) || isPlainlyTrue(branch, part));
  const isNegated = term.kind === 'not';
  const atom = isNegated ? term.terms[0] : term;
  return isComparison(atom) && truthByEqualities(branch, atom) === !isNegated;
}

/** The negation of `term`, where it is at hand without an assumption. */
function knownNegation(branch: Branch, term: Term): Proof | undefined {
  const isDisequality = term.kind === 'not' && term.terms[0].kind === 'zero';
  const known = branch.known.get(branch.shared.negation(term));
  return known ?? (isDisequality ? vanishes(branch, term.terms[0].terms[0]) : undefined);
}

function contradictionOf(branch: Branch, fact: Fact, probe: Probe | undefined): Proof | undefined {
  const comparisons: Comparison[] = [];
  for (const part of fact.term.kind === 'and' ? partsOf(fact) : [fact]) {
    const opposite = part.term.kind === 'or' || part === fact ? undefined : knownNegation(branch, part.term);
    if (opposite) return resolved(part.proof, [opposite]);
    if (!isComparison(part.term) || (!probe && truthByEqualities(branch, part.term) !== false)) continue;
    const comparison = branch.equalities.reduced(comparisonOf(part));
    const truth = truthOf(comparison);
    if (truth === false) return comparison.proof;
    if (truth === undefined) comparisons.push(comparison);
  }
  return comparisons.length > 0 ? probe?.(comparisons) : undefined;
}

/** The negation of `term`, if it follows with no case split. */
function disproof(branch: Branch, term: Term, probe: Probe | undefined): Proof | undefined {
  const known = knownNegation(branch, term);
  if (known) return known;
  const assumption = branch.suppose(term);
  const contradiction = contradictionOf(branch, assumption, probe);
  if (!contradiction || restsOn(contradiction, assumption.proof)) {
    return contradiction && closed(assumption.proof, contradiction);
  }
  branch.contradiction = contradiction;
  return undefined;
}

/** Drops the clauses that hold and the disjuncts that do not, with the help of a probe where `probeFor` gives one. */
export function narrowClauses(branch: Branch, probeFor?: (clause: Clause) => Probe | undefined): boolean {
  const { clauses } = branch;
  const units: Fact[] = [];
  branch.clauses = [];
  for (const clause of clauses) {
    branch.shared.budget.spend(4 * clause.disjuncts.length);
    const isKnown = clause.disjuncts.length > 1 && clause.disjuncts.some((term) => branch.known.has(term));
    if (isKnown || clause.disjuncts.some((term) => isPlainlyTrue(branch, term))) continue;
    const probe = probeFor?.(clause);
    const disproofs = clause.disjuncts.map((term) => disproof(branch, term, probe));
    const disjuncts = clause.disjuncts.filter((_, i) => !disproofs[i]);
    const proof = resolved(
      clause.proof,
      disproofs.filter((found) => found !== undefined),
    );
    if (disjuncts.length === 0) branch.contradiction ??= proof;
    if (branch.contradiction) return true;
    if (disjuncts.length === 1 && proof !== clause.proof) units.push({ term: disjuncts[0], proof });
    else branch.clauses.push({ disjuncts, proof });
  }
  for (const unit of units) branch.add(unit);
  return units.length > 0;
}
