import { spend } from '../limits.js';
import { check } from '../refusal.js';
import type { Referee, Step } from '../rules/judgment.js';
import { chosen } from '../rules/support.js';
import { assume, declare, Scope } from '../terms/context.js';
import type { Term, Type } from '../terms/node.js';
import { allOver, instantiate, open } from '../terms/substitution.js';
import { project } from '../terms/terms.js';
import { pathsOf } from './cases.js';
import type { Theorem } from './theory.js';

/** A theorem to be proved. `on` is the index of the variable that the induction is on, if there is one. */
export interface Statement extends Theorem {
  on?: number;
}

/**
 *  for each path through the cases:  its equations, and every member of the group at each proper part of x  ⊨  φ
 *  ─────────────────────────────────────────────────────────────────────────────────────────────────────────────
 *                                               for all x, ys. φ
 *
 * By induction on the size of x, for the whole group at once, with all types and the other variables generalised.
 */
export function Induction(step: Step, statement: Statement, group: readonly Statement[], referee: Referee): void {
  const { typeParameters, variables, fact, on } = statement;
  check(on === undefined || on < variables.length, 'the induction is on a variable that the lemma does not have');
  const context = declare(Scope.empty(), [...typeParameters, ...variables]);
  referee.inScope(context, fact, ...variables.map(({ sort }) => sort));
  for (const path of pathsOf(chosen(step, 'cases'), context, on === undefined ? undefined : variables[on])) {
    const parts = path.parts.flatMap(withComponents);
    const hypotheses = parts.flatMap((part) => group.flatMap((member) => hypothesis(member, part) ?? []));
    referee.discharge({ context: hypotheses.reduce(assume, path.context), goal: fact, purpose: 'the lemma holds' });
  }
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
