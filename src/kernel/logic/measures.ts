import { check } from '../refusal.js';
import { checkScope, declare, Scope } from '../terms/context.js';
import { and, equal, implies } from '../terms/facts.js';
import { type Measure, type Term, traverse } from '../terms/node.js';
import { measure } from '../terms/terms.js';
import { checkSort } from '../terms/types.js';
import { type Path, pathsOf, quantified, withoutProjections } from './cases.js';
import { terminationLemmas } from './termination.js';
import type { Theorem, Theory } from './theory.js';

/** Checks that a group of mutually recursive measures defines total functions, and records their equations. */
export function checkMeasures(theory: Theory, group: readonly Measure[]): void {
  const members = new Set<unknown>(group);
  const isRanked = group.some(({ rank }) => rank);
  for (const member of group) {
    const withTypes = declare(Scope.empty(), member.typeParameters);
    checkScope(withTypes, member.result, ...member.parameters.map(({ sort }) => sort));
    const paths = pathsOf(member.body, declare(withTypes, member.parameters), member.parameters[member.decreasing]);
    for (const path of paths) {
      checkScope(path.context, path.leaf);
      checkSort(path.leaf, member.result);
      const parts = new Set(path.parts);
      if (!isRanked) for (const term of [...path.scrutinees, path.leaf]) checkDecreases(members, term, parts);
    }
    for (const { name, fact } of isRanked ? terminationLemmas(member, group) : [])
      check(theory.lemmas.get(name)?.fact === fact, `no lemma shows that the rank of ${member.name} gets smaller`);
    const equations = paths.map((path) => equationOf(member, path));
    theory.equations.set(member.name, equations);
  }
}

/** A scrutinee is in scope before its own match, so it cannot use the parts that later matches find. */
function checkDecreases(group: Set<unknown>, term: Term, parts: Set<Term>): void {
  traverse(term, (node) => {
    if (!group.has(node.symbol)) return true;
    const { name, decreasing } = node.symbol as Measure;
    const argument = node.terms[decreasing];
    const decreases = argument && parts.has(withoutProjections(argument));
    check(decreases, `the measure ${name} is not applied to a proper part of the argument`);
    return true;
  });
}

/** If each match on the path goes its way, the measure is the leaf. */
function equationOf(member: Measure, path: Path<Term>): Theorem {
  const { variables, guards } = quantified(path);
  const call = measure(member, member.typeParameters, member.parameters);
  return { typeParameters: member.typeParameters, variables, fact: implies(and(guards), equal(call, path.leaf)) };
}
