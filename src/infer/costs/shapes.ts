import { contains } from '../../arith/algebra/subterms.js';
import { type Node, type Term, type Type, traverse } from '../../kernel/terms/node.js';
import { arrowParts, INT } from '../../kernel/terms/types.js';
import { conjuncts } from '../../search/terms/parts.js';
import { isCurved } from '../code/rounds.js';
import type { Group } from '../group/group.js';
import { isBalance, isLogarithm, scalingsIn, splitsEvenly } from '../group/halving.js';
import type { Requirement } from '../preconditions/candidates.js';
import type { Growth } from '../sizes/basis.js';
import type { Shape } from './unknown-types.js';

/** The shapes of template to try for a group, the slowest-growing first. Those that its code gives no hint of are left out. */

const LARGEST_BASE = 4;
/** Above the rank of any polynomial. */
export const EXPONENTIAL = 100;

export const CONSTANT_GROWTH: Growth = { degree: 0, logDegree: -1, base: 1, isConstant: true };

/** What one inference of a group is to try. */
export interface Aim {
  /** Whether local functions get all the sizes that a bound has, and whether some of them are copies of callees. */
  isJoint: boolean;
  hasCopies?: boolean;
  /** Whether facts about minor sizes were too much work for one of those callees by itself. */
  isIntricate?: boolean;
  /** The rank of a bound that is known already, or that is too much work. */
  below: number;
  /** Whether amortized templates are tried, if not in their turn among the others. */
  potentials?: 'only' | 'never';
}

/** Orders the growths, as far as that is plain. */
export function rankOf({ degree, logDegree, base }: Growth): number {
  return base > 1 ? EXPONENTIAL + base : degree + (logDegree >= degree ? 0.5 : 0);
}

function degreeOf(term: Term): number {
  const parts = term.terms.map(degreeOf);
  if (term.kind === 'power') return Infinity;
  if (term.kind === 'times') return parts.reduce((a, b) => a + b);
  if (term.kind === 'measure')
    return 1 + Math.max(0, ...term.terms.filter(({ kind }) => kind === 'lambda').map(degreeOf));
  return term.kind === 'bound' || term.kind === 'variable' ? Number(term.sort === INT) : Math.max(0, ...parts);
}

/** A rank above that of every template that may help to prove the costs that `type` states. */
export function rankAbove(type: Type): number {
  let degree = 1;
  traverse(type, (node) => {
    if (node.kind === 'arrow') degree = Math.max(degree, degreeOf(arrowParts(node).need));
    return !node.sort;
  });
  return degree + 1;
}

export function shapesFor(
  group: Group,
  facts: readonly Term[],
  mostDegree: number,
  requirements: Requirement[],
): Shape[] {
  const calls = group.mostCalls;
  const divides = group.applies('/');
  const splits =
    group.callsFor(splitsEvenly) || (group.hasLoops && calls > 1 && facts.flatMap(conjuncts).some(isBalance));
  const callsLogs = group.callsFor(({ kind }) => kind === 'clog2' || kind === 'log2' || kind === 'sqrt');
  const isCurve = group.guards.all.some(({ term }) => isCurved(term));
  const hasLogs = (calls > 0 && (divides || splits)) || callsLogs || isCurve;
  const hasSquaredLogs = scalingsIn(group, splits) + Number(group.callsFor(isLogarithm)) > 1;
  const growths: Growth[] = [];
  for (let degree = Math.min(1, mostDegree); degree <= mostDegree; degree++) {
    growths.push({
      degree,
      logDegree: hasLogs ? degree - 1 : -1,
      base: 1,
      hasSquaredLogs: hasSquaredLogs && degree === 1,
    });
    if (hasLogs && degree === 1) growths.push({ degree, logDegree: 1, base: 1, hasLogsOfSums: callsLogs && calls > 0 });
    if (hasSquaredLogs && degree === 1) growths.push({ degree, logDegree: 1, base: 1, hasSquaredLogs });
  }
  if (hasLogs && mostDegree < 1) growths.push({ degree: 1, logDegree: 1, base: 1 });
  const isPower = ({ kind }: Node): boolean => kind === 'power';
  const hasPowers = group.callsFor(isPower) || facts.some((fact) => contains(fact, isPower));
  // Calls in different branches may still double an argument.
  const ofCalls = calls > 2 ? Math.max(2, group.branching) : calls;
  const largest = hasPowers ? LARGEST_BASE : Math.min(ofCalls, LARGEST_BASE);
  for (let base = 2; base <= largest; base++) growths.push({ degree: 1, logDegree: -1, base });
  // A search by brute force does some work at each of its leaves.
  if (largest >= 2 && mostDegree >= 2 && group.calleeTypes.length > 0)
    growths.push({ degree: 2, logDegree: -1, base: 2 });

  return growths.flatMap((growth) =>
    requirements.map((requires): Shape => ({ growth, requires, generality: 'by-argument' })),
  );
}
