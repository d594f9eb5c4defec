import type { Datatype, Term, Type } from '../terms/node.js';
import { instantiate, substitute } from '../terms/substitution.js';

/** For all types in place of `typeParameters`, and all values of `variables`, `fact` holds. */
export interface Theorem {
  typeParameters: readonly Type[];
  variables: readonly Term[];
  fact: Term;
}

/** What the declarations checked so far have established. */
export class Theory {
  /** For each parameter of a datatype, whether it reaches an arrow or a cell. */
  readonly invariant = new Map<Datatype, boolean[]>();
  /** For each measure's name, one equation for each leaf of its body, from left to right. */
  readonly equations = new Map<string, Theorem[]>();
  readonly lemmas = new Map<string, Theorem>();
}

export function instanceOf(theorem: Theorem, types: readonly Type[], terms: readonly Term[]): Term {
  const atTypes = (term: Term): Term => instantiate(term, theorem.typeParameters, types);
  return substitute(atTypes(theorem.fact), theorem.variables.map(atTypes), terms);
}
