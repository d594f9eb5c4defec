import { check } from '../refusal.js';
import { checkScope, declare, Scope } from '../terms/context.js';
import { and, equal, implies } from '../terms/facts.js';
import { type Measure, type Node, type Term, traverse } from '../terms/node.js';
import { measure } from '../terms/terms.js';
import { checkSort } from '../terms/types.js';
import { type Path, pathsOf, withoutProjections } from './cases.js';
import type { Theorem, Theory } from './theory.js';

/** Checks that a group of mutually recursive measures defines total functions, and records their equations. */
export function checkMeasures(theory: Theory, group: readonly Measure[]): void {
  const members = new Set<unknown>(group);
  for (const member of group) {
    const withTypes = declare(Scope.empty(), member.typeParameters);
    checkScope(withTypes, member.result, ...member.parameters.map(({ sort }) => sort));
    const paths = pathsOf(member.body, declare(withTypes, member.parameters), member.parameters[member.decreasing]);
    for (const path of paths) {
      checkScope(path.context, path.leaf);
      checkSort(path.leaf, member.result);
      const parts = new Set(path.parts);
      for (const term of [...path.scrutinees, path.leaf]) checkDecreases(members, term, parts);
    }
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
function equationOf(member: Measure, { context, leaf }: Path<Term>): Theorem {
  const entries = context.since(Scope.empty());
  const variables = entries.filter(({ name, entry }) => name && (entry as Node).sort).map(({ entry }) => entry as Term);
  const guards = entries.filter(({ name }) => !name).map(({ entry }) => entry as Term);
  const call = measure(member, member.typeParameters, member.parameters);
  return { typeParameters: member.typeParameters, variables, fact: implies(and(guards), equal(call, leaf)) };
}
