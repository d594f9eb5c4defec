import { contains } from '../../arith/algebra/subterms.js';
import type { Definition } from '../../elaborate/core.js';
import { hasHoles } from '../../elaborate/term-parts.js';
import type { Type } from '../../kernel/terms/node.js';
import { arrowParts } from '../../kernel/terms/types.js';
import type { Group } from '../group/group.js';
import { EXPONENTIAL, rankAbove, rankOf } from './shapes.js';
import type { Shape } from './unknown-types.js';

/**
 * Orders the templates for a lower bound. There every template fits, if only with 0, so the first that does is not the
 * one to take. They are tried while they go on to be used in full, and the largest that was comes first. For a reversal
 * that appends, degree 1 gives `n - 1`, degree 2 gives `n (n - 1) / 2`, and degree 3 adds nothing.
 */

export function leavesNeedOpen({ signature }: Definition): boolean {
  return !signature || contains(signature.type, (node) => node.kind === 'arrow' && hasHoles(arrowParts(node).need));
}

/** The degree that the group's own recursions and those of its callees can come to together. */
function likelyDegree(group: Group): number {
  const loops = group.expressions.filter(({ kind }) => kind === 'fix').length + Number(group.recursive);
  const callees = group.expressions.flatMap((e) => (e.kind === 'variable' && group.typeOfCallee(e.name)) || []);
  return Math.max(loops + callees.reduce((sum, type) => sum + rankAbove(type) - 1, 0), Math.min(group.mostCalls, 2), 1);
}

/** `solved` gives the types that a shape leads to, if it fits. */
export function greatestFirst(group: Group, shapes: Shape[], solved: (shape: Shape) => Type[] | undefined): Shape[] {
  const plain = shapes.flatMap((shape) =>
    shape.growth.logDegree < shape.growth.degree ? [{ ...shape, growth: { ...shape.growth, logDegree: -1 } }] : [],
  );
  const ranks = [...new Set(plain.map(({ growth }) => rankOf(growth)))];
  const isUsed = (rank: number): boolean => {
    for (const shape of plain.filter(({ growth }) => rankOf(growth) === rank)) {
      const types = solved(shape);
      if (types) return types.some((type) => rankAbove(type) > rank);
    }
    return false;
  };
  let [best] = ranks;
  const most = likelyDegree(group);
  for (const rank of ranks.slice(1)) if (rank <= Math.min(most, best + 2) && isUsed(rank)) best = rank;
  const steepest = ranks[ranks.length - 1];
  const first = steepest > EXPONENTIAL && isUsed(steepest) ? [steepest] : [];
  return [...first, ...ranks.filter((rank) => rank <= best).reverse()].flatMap((rank) =>
    plain.filter(({ growth }) => rankOf(growth) === rank),
  );
}
