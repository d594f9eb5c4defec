import { lambdaOver } from '../../elaborate/binders.js';
import type { Theorem } from '../../kernel/logic/theory.js';
import { log2, minus, ONE, plus, times } from '../../kernel/terms/arithmetic.js';
import { atLeast, implies } from '../../kernel/terms/facts.js';
import type { Measure, Term, Type } from '../../kernel/terms/node.js';
import { measure, variable } from '../../kernel/terms/terms.js';
import { INT, REAL, ZERO } from '../../kernel/terms/types.js';
import { parametersIn } from '../code/calls.js';
import { COUNT, type Traits } from './size.js';

/**
 * Weighs each element of a list by its position. A walk over all the later rows, from each row, costs the first of these
 * measures; appending the rows one by one on the right costs the second:
 *
 *     by_earlier (row :: rest) = total length rest + by_earlier rest
 *     by_later (row :: rest) = length row * length rest + by_later rest
 */

/** They weigh more than `length rows * total length rows`, so that a bound has them only where that will not do. */
export const BY_POSITION: Traits = { ...COUNT, kind: 'part', degree: 2, rank: 3, weight: 1.5, isLinearOnly: true };

export interface ByPosition {
  measures: Measure[];
  /** What the two come to together. */
  both(list: Term): Term;
}

/** The two measures for `size`, which is a term in the `element` of a list like `list`. */
export function byPosition(
  names: string[],
  [list, element, size]: Term[],
  { length, total }: Record<'length' | 'total', Measure>,
): ByPosition {
  const [xs, rest] = ['xs', 'rest'].map((name) => variable(name, list.sort));
  const lengthOf = (each: Term): Term => measure(length, [element.sort], [each]);
  const totalOf = (each: Term): Term => measure(total, [element.sort], [lambdaOver(element, size), each]);
  const measures = [totalOf(rest), times(size, lengthOf(rest))].map((own, i) => {
    const typeParameters = parametersIn(list.sort);
    const result = own.sort === INT ? INT : REAL;
    const symbol: Measure = {
      name: names[i],
      typeParameters,
      parameters: [xs],
      result,
      decreasing: 0,
      body: { leaf: ZERO },
    };
    const branches = [
      { variables: [], body: { leaf: ZERO } },
      { variables: [element, rest], body: { leaf: plus(own, measure(symbol, typeParameters, [rest])) } },
    ];
    return Object.assign(symbol, { body: { scrutinee: xs, branches } });
  });
  return { measures, both: (each) => times(minus(lengthOf(each), ONE), totalOf(each)) };
}

/**
 * The right rank that a list of trees would have if it were reversed onto `w` nodes, as an accumulator's trees will be; and the
 * lemma that it grows with `w`.
 */
export function reversedRank(
  name: string,
  sort: Type,
  ofTree: (tree: Term) => Record<'nodes' | 'rank', Term>,
): [Measure, Theorem] {
  const [xs, rest, x] = [variable('xs', sort), variable('rest', sort), variable('x', sort.types[0])];
  const [w, more] = ['w', 'more'].map((each) => variable(each, INT));
  const typeParameters = parametersIn(sort);
  const symbol: Measure = {
    name,
    typeParameters,
    parameters: [w, xs],
    result: REAL,
    decreasing: 1,
    body: { leaf: ZERO },
  };
  const { nodes, rank } = ofTree(x);
  const at = (onto: Term, list: Term): Term => measure(symbol, typeParameters, [onto, list]);
  const branches = [
    { variables: [], body: { leaf: ZERO } },
    { variables: [x, rest], body: { leaf: plus(log2(plus(w, ONE)), rank, at(plus(w, nodes), rest)) } },
  ];
  symbol.body = { scrutinee: xs, branches };
  const fact = implies(atLeast(more, w), atLeast(at(more, xs), at(w, xs)));
  return [symbol, { typeParameters, variables: [xs, w, more], fact }];
}
