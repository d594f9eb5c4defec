import type { Constructor, Measure, Term } from '../../kernel/terms/node.js';
import { instantiate, substitute } from '../../kernel/terms/substitution.js';
import { leavesOf } from './measures.js';

/**
 * Picks the equation of a measure that applies to a call, by going down the measure's matches. For `length (x :: xs)`
 * that is equation 1, with the right side `length xs + 1`. For `length ys` there is none until `ys` has a constructor.
 */

export interface Equation {
  /** Its number among the measure's equations, as a witness cites it. */
  index: number;
  /** For the measure's parameters, and then for the variables of each pattern passed. */
  values: Term[];
  rightSide(): Term;
}

/** The term whose constructor is not known, and whether it is the measure's first match that waits for it. */
export interface Stuck {
  stuckOn: Term;
  isOutermost: boolean;
}

/** `shapeOf` gives a term that equals its argument, and that is built by a constructor if that is known. */
export function equationFor(call: Term, shapeOf: (term: Term) => Term): Equation | Stuck {
  const { typeParameters, parameters, body } = call.symbol as Measure;
  const variables = [...parameters];
  const values = [...call.terms];
  const atTypes = (term: Term): Term => instantiate(term, typeParameters, call.types);
  const actual = (term: Term): Term =>
    values[variables.indexOf(term)] ?? (term.ground ? term : substitute(atTypes(term), variables.map(atTypes), values));
  let cases = body;
  let index = 0;
  while (!('leaf' in cases)) {
    const shape = shapeOf(actual(cases.scrutinee));
    if (shape.kind !== 'construct') return { stuckOn: shape, isOutermost: cases === body };
    const tag = shape.symbol as Constructor;
    const position = tag.datatype.constructors.indexOf(tag);
    for (const earlier of cases.branches.slice(0, position)) index += leavesOf(earlier.body).length;
    variables.push(...cases.branches[position].variables);
    values.push(...shape.terms);
    cases = cases.branches[position].body;
  }
  const { leaf } = cases;
  return { index, values, rightSide: () => actual(leaf) };
}
