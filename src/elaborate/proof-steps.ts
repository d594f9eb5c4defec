import type { Cases, Node } from '../kernel/terms/node.js';
import { subexpressions } from './children.js';
import type { Core, ProofStep } from './core.js';

/** `steps`, with `change` applied to each of their terms and types. */
export function mapSteps(steps: readonly ProofStep[], change: <N extends Node>(node: N) => N): ProofStep[] {
  return steps.map((step): ProofStep => {
    if (step.kind === 'assert') return { ...step, fact: change(step.fact) };
    if (step.kind === 'induction') return { ...step, term: change(step.term) };
    if (step.kind === 'cite')
      return { ...step, types: step.types.map(change), terms: step.terms.map(change), premise: change(step.premise) };
    const [whenTrue, whenFalse] = [step.whenTrue, step.whenFalse].map((inner) => mapSteps(inner, change));
    return { ...step, condition: change(step.condition), whenTrue, whenFalse };
  });
}

export function nodesOfSteps(steps: readonly ProofStep[]): Node[] {
  const nodes: Node[] = [];
  mapSteps(steps, (node) => {
    nodes.push(node);
    return node;
  });
  return nodes;
}

function flattened(steps: readonly ProofStep[]): ProofStep[] {
  return steps.flatMap((step) =>
    step.kind === 'if' ? [step, ...flattened([...step.whenTrue, ...step.whenFalse])] : step,
  );
}

/** The proof steps that are written on these very expressions, with those inside each. */
export function stepsOn(expressions: readonly Core[]): ProofStep[] {
  return flattened(expressions.flatMap(({ steps = [] }) => steps.flatMap(({ all }) => all)));
}

/** The proof steps in a definition's body or a lemma's cases, with those inside each. */
export function stepsIn(holder: Core | Cases<ProofStep[]>): ProofStep[] {
  if ('kind' in holder) return stepsOn(subexpressions(holder).filter(({ steps }) => steps));
  return 'leaf' in holder ? flattened(holder.leaf) : holder.branches.flatMap(({ body }) => stepsIn(body));
}
