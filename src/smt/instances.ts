import { axiom } from '../kernel/logic/axioms.js';
import type { Summand } from '../kernel/logic/witness.js';
import type { CheckedCondition } from '../kernel/replay.js';
import { times } from '../kernel/terms/arithmetic.js';
import { above, and, atLeast, equal, implies, not } from '../kernel/terms/facts.js';
import { type Term, type TermKind, traverse } from '../kernel/terms/node.js';
import { substitute } from '../kernel/terms/substitution.js';
import { TRUE, ZERO } from '../kernel/terms/types.js';

/** The kernel's normal forms compute with these, where a solver sees an unknown function or a hard product. */
const NORMALISED = new Set<TermKind>(['lambda', 'apply', 'all', 'choice', 'log2', 'clog2', 'power', 'sqrt', 'times']);

/**
 * The truths that a solver cannot be expected to find. Each holds for all values, whatever the context says; the
 * witness only chooses them. None of its conclusions is among them, so the solver does that reasoning again.
 */
export function instancesOf({ goal, witness, facts }: CheckedCondition): Term[] {
  const instances: Term[][] = [];
  const inForce = [not(goal)];
  const assumptions: number[] = [];
  for (const [i, line] of witness.lines.entries()) {
    if (line[0] === 'axiom' || line[0] === 'lemma' || line[0] === 'equation') instances.push([facts[i]]);
    else if (line[0] === 'rewrite') instances.push(congruences(inForce[line[1]], line[3], line[4]));
    else if (line[0] === 'sum') instances.push(line[1].map((summand) => signOfProduct(summand, inForce)));
    else if (line[0] === 'assume') assumptions.push(inForce.length);
    else if (line[0] === 'close') inForce.splice(assumptions.pop() as number);
    inForce.push(facts[i]);
  }
  return [...new Set(instances.flat())].filter((instance) => instance !== TRUE);
}

/** If `from = to`, what becomes of each part of `fact` that the solver cannot rewrite by itself. */
function congruences(fact: Term, from: Term, to: Term): Term[] {
  const found: Term[] = [];
  traverse(fact, (node) => {
    if (!node.sort || node === from || node.loose > 0) return false;
    if (NORMALISED.has(node.kind) && substitute(node, [from], [to]) !== node) {
      found.push(axiom('congruence', [node, from, to]));
    }
    return true;
  });
  return found;
}

/** The signs of the factors give the sign of their product. With it, what is left for the solver is linear. */
function signOfProduct([, lines, extra]: Summand, inForce: readonly Term[]): Term {
  if (lines.length < 2 && !extra) return TRUE;
  const comparisons = lines.map((line) => inForce[line]);
  const vanishes = comparisons.some(({ kind }) => kind === 'zero');
  const factors = comparisons.map(({ terms }) => terms[0]);
  if (extra) factors.push(...(vanishes ? [extra] : [extra, extra]));
  const strict = !extra && comparisons.every(({ kind }) => kind === 'positive');
  const compare = strict ? above : atLeast;
  return implies(and(comparisons), (vanishes ? equal : compare)(factors.reduce(times), ZERO));
}
