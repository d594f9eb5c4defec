import { equal } from '../../../kernel/terms/facts.js';
import type { Measure, Term } from '../../../kernel/terms/node.js';
import { equationFor } from '../../conditions/equations.js';
import { cited, type Fact, type Proof, resolved } from '../proofs/proof.js';
import type { Branch } from './branch.js';

/** The equation that applies to an application of a measure, or else the term whose constructor is not known. */
export type Unfolding = { fact: Fact; instance: Proof } | { stuckOn: Term };

export function unfold({ classes, shared }: Branch, application: Term): Unfolding {
  const guards: Proof[] = [];
  const equation = equationFor(application, (scrutinee) => {
    const link = classes.find(scrutinee);
    if (link) guards.push(link.proof);
    return link?.to ?? scrutinee;
  });
  if ('stuckOn' in equation) return equation;
  const { index, values, rightSide } = equation;
  const instance = cited(['equation', (application.symbol as Measure).name, index, [...application.types], values]);
  const term = shared.lemmas.memo.term(`equation ${index}`, [application, ...values], () =>
    equal(application, rightSide()),
  );
  return { fact: { term, proof: resolved(instance, guards) }, instance };
}
