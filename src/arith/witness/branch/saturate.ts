import { ONE } from '../../../kernel/terms/arithmetic.js';
import type { Datatype, Measure, Term, Type } from '../../../kernel/terms/node.js';
import { BOOL } from '../../../kernel/terms/types.js';
import { addMonomial, polyOf } from '../../algebra/poly.js';
import { cited } from '../proofs/proof.js';
import type { Branch } from './branch.js';
import { narrowClauses } from './clauses.js';
import { mergeCongruent } from './congruence.js';
import { unfold } from './unfold.js';

export function hasOneShape(sort: Type): boolean {
  return sort.kind === 'product' || (sort.kind === 'data' && (sort.symbol as Datatype).constructors.length === 1);
}

function addLowerBound(branch: Branch, application: Term): void {
  const bound = branch.shared.lemmas.lowerBound(application.symbol as Measure);
  if (!bound) return;
  const poly = polyOf(application);
  addMonomial(poly, ONE, bound.least.negated());
  const proof = cited(['lemma', bound.lemma, [...application.types], [...application.terms]]);
  branch.shared.instances.push(proof);
  branch.addComparison({ poly, relation: 'nonnegative', proof });
}

/** Adds the equation of a measure, if enough is known of its arguments to pick one. */
function tryUnfolding(branch: Branch, application: Term): boolean {
  if ((application.symbol as Measure).rank) return false;
  const generation = branch.atoms.get(application);
  const unfolding = unfold(branch, application);
  branch.shared.budget.spend(5);
  if ('fact' in unfolding) {
    branch.shared.budget.spend(40);
    branch.shared.instances.push(unfolding.instance);
    branch.add(unfolding.fact, generation);
    return true;
  }
  const { stuckOn } = unfolding;
  branch.mention(stuckOn, generation);
  const isShaped = hasOneShape(stuckOn.sort) && branch.addAxiom('shape', [stuckOn], generation);
  return isShaped && tryUnfolding(branch, application);
}

/**
 * Adds the equations of the measures with a rank that came up before the generation `end`; false if there are no new
 * ones. Such an equation always applies, and brings further calls, so those are of the next generation. Calls on
 * constants come to an end by themselves.
 */
export function unfoldRanked(branch: Branch, end: number): boolean {
  let added = false;
  for (const atom of branch.open) {
    const generation = branch.atoms.get(atom) ?? 0;
    if (atom.kind !== 'measure' || !(atom.symbol as Measure).rank || branch.isDone('unfold', [atom])) continue;
    if (generation >= end && !atom.ground) continue;
    const unfolding = unfold(branch, atom);
    if ('stuckOn' in unfolding) continue;
    added = branch.isFirst('unfold', [atom]);
    branch.addInstance(unfolding.fact, generation + 1);
  }
  return added;
}

/** Adds what defines a new atom, and says whether that leaves it open. */
function define(branch: Branch, atom: Term): boolean {
  const { kind } = atom;
  const terms = [...atom.terms];
  const generation = branch.atoms.get(atom);
  if (kind === 'measure') {
    if (tryUnfolding(branch, atom)) return false;
    addLowerBound(branch, atom);
  } else if (kind === 'equal' && terms[0].sort === BOOL) {
    branch.addAxiom('iff', terms, generation);
    return false;
  } else if (kind === 'if' || kind === 'min' || kind === 'max' || kind === 'abs' || kind === 'sqrt') {
    branch.addAxiom(kind, terms, generation);
  } else if (kind === 'quot' || kind === 'rem') branch.addAxiom('division', terms, generation);
  else if (kind === 'log2' || kind === 'clog2' || kind === 'power') {
    branch.shared.growth.push(atom);
    branch.addAxiom(`${kind}Range`, terms, generation);
  }
  return true;
}

function defineFresh(branch: Branch): void {
  for (const atom of branch.fresh) if (!branch.contradiction && define(branch, atom)) branch.open.push(atom);
  branch.fresh = [];
}

function unfoldOpen(branch: Branch): boolean {
  const before = branch.open.length;
  branch.open = branch.open.filter((atom) => atom.kind !== 'measure' || !tryUnfolding(branch, atom));
  return branch.open.length < before;
}

function reduceInequalities(branch: Branch): void {
  const { inequalities } = branch;
  branch.inequalities = [];
  branch.shared.budget.spend(inequalities.length);
  for (const comparison of inequalities) branch.addComparison(comparison);
}

/** Draws every conclusion that needs no search: unit clauses, unfoldings, congruences and substitutions. */
export function saturate(branch: Branch): void {
  const { equalities } = branch;
  for (let substituted = 0; !branch.contradiction; ) {
    if (narrowClauses(branch)) continue;
    if (branch.fresh.length > 0) defineFresh(branch);
    else if (substituted < equalities.size) {
      substituted = equalities.size;
      reduceInequalities(branch);
    } else if (!unfoldOpen(branch) && !unfoldRanked(branch, 1) && !mergeCongruent(branch) && branch.fresh.length === 0)
      return;
  }
}
