import { equal } from '../../../kernel/terms/facts.js';
import type { Cases, Constructor, Measure, Term } from '../../../kernel/terms/node.js';
import { instantiate, substitute } from '../../../kernel/terms/substitution.js';
import { cited, type Fact, type Proof, resolved } from '../proofs/proof.js';
import type { Branch } from './branch.js';

function leafCount(cases: Cases<Term>): number {
  return 'leaf' in cases ? 1 : cases.branches.reduce((count, { body }) => count + leafCount(body), 0);
}

/** The equation that applies to an application of a measure, or else the term whose constructor is not known. */
export type Unfolding = { fact: Fact; instance: Proof } | { stuckOn: Term };

export function unfold({ classes, shared }: Branch, application: Term): Unfolding {
  const measure = application.symbol as Measure;
  const variables = [...measure.parameters];
  const values = [...application.terms];
  const atTypes = (term: Term): Term => instantiate(term, measure.typeParameters, application.types);
  const actual = (term: Term): Term =>
    values[variables.indexOf(term)] ?? (term.ground ? term : substitute(atTypes(term), variables.map(atTypes), values));

  const guards: Proof[] = [];
  let cases = measure.body;
  let index = 0;
  while (!('leaf' in cases)) {
    const scrutinee = actual(cases.scrutinee);
    const link = classes.find(scrutinee);
    const shape = link?.to ?? scrutinee;
    if (shape.kind !== 'construct') return { stuckOn: shape };
    if (link) guards.push(link.proof);
    const tag = shape.symbol as Constructor;
    const position = tag.datatype.constructors.indexOf(tag);
    for (let i = 0; i < position; i++) index += leafCount(cases.branches[i].body);
    variables.push(...cases.branches[position].variables);
    values.push(...shape.terms);
    cases = cases.branches[position].body;
  }
  const instance = cited(['equation', measure.name, index, [...application.types], values]);
  const { leaf } = cases;
  const term = shared.lemmas.memo.term(`equation ${index}`, [application, ...values], () =>
    equal(application, actual(leaf)),
  );
  return { fact: { term, proof: resolved(instance, guards) }, instance };
}
