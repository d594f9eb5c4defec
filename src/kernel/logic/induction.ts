import { spend } from '../limits.js';
import { above, and, atLeast, implies } from '../terms/facts.js';
import type { Term, Type } from '../terms/node.js';
import { allOver, instantiate, open } from '../terms/substitution.js';
import { bound, project } from '../terms/terms.js';
import { INT, TRUE, ZERO } from '../terms/types.js';
import type { Path } from './cases.js';
import type { Theorem } from './theory.js';

/** A theorem to be proved. `on` is the index of the variable that the induction is on, if there is one. */
export interface Statement extends Theorem {
  on?: number;
  /** Or else the integer, over its variables, that the induction is on. */
  rank?: Term;
}

/** If `rank` is at least 0, `member` holds for all values of its variables at which its own rank is less. */
export function rankHypothesis({ variables, fact, rank: own }: Statement, rank: Term): Term {
  if (!own) return TRUE;
  // `rank` may have the same variables, so it is put in once they are bound.
  const limit = bound(variables.length, INT);
  return open(allOver(variables, implies(and([atLeast(limit, ZERO), above(limit, own)]), fact)), [rank]);
}

/** Each member of `group` at each proper part that `path` has found, where the sorts fit. */
export function hypothesesAt(path: Path<unknown>, group: readonly Statement[]): Term[] {
  return path.parts
    .flatMap(withComponents)
    .flatMap((part) => group.flatMap((member) => hypothesis(member, part) ?? []));
}

/** `part` and, if it is a tuple, its components at any depth. */
export function withComponents(part: Term): Term[] {
  const components = part.sort.kind === 'product' ? part.sort.types.map((_, i) => project(part, i)) : [];
  return [part, ...components.flatMap(withComponents)];
}

/** `statement` at `part`, if its variable can have that sort. */
function hypothesis({ typeParameters, variables, fact, on }: Statement, part: Term): Term | undefined {
  spend(2 + variables.length + typeParameters.length);
  const x = on === undefined ? undefined : variables[on];
  const types = x && matchSort(typeParameters, x.sort, part.sort);
  if (!types) return undefined;
  const others = variables.filter((other) => other !== x);
  const general = instantiate(allOver([x, ...others], fact), typeParameters, types);
  return general.kind === 'all' ? open(general.terms[0], [part]) : general;
}

/** Types for `parameters` that make `pattern` into `sort`, if there are any. */
export function matchSort(parameters: readonly Type[], pattern: Type, sort: Type): Type[] | undefined {
  const types = [...parameters];
  const collect = (general: Type, specific: Type | undefined): void => {
    spend(2 + parameters.length);
    if (!specific) return;
    if (parameters.includes(general)) types[parameters.indexOf(general)] = specific;
    for (const [i, inner] of general.types.entries()) collect(inner, specific.types[i]);
  };
  collect(pattern, sort);
  return instantiate(pattern, parameters, types) === sort ? types : undefined;
}
