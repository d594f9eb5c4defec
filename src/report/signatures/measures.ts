import { leavesOf, measureCalls, measuresBelow } from '../../arith/conditions/measures.js';
import { momentOf } from '../../elaborate/state/contents.js';
import { constantOf } from '../../kernel/terms/arithmetic.js';
import { BUILDERS } from '../../kernel/terms/build.js';
import type { Measure, Node, Term } from '../../kernel/terms/node.js';
import { rewrite, substitute } from '../../kernel/terms/substitution.js';
import { ARRAY_LENGTH, lambda, STRING_LENGTH } from '../../kernel/terms/terms.js';
import { ZERO } from '../../kernel/terms/types.js';

/** What a measure's equations show at a glance. Measures are total, so a recursive call may be taken to have the property. */

type Slot = [symbol: Measure, index: number];

/** Whether `symbol` is 0 when its parameter at `index` is `fun _ -> 0`, as `total` is. */
export function vanishes(symbol: Measure, index: number, assumed: readonly Slot[] = []): boolean {
  if (assumed.some(([other, i]) => other === symbol && i === index)) return true;
  const parameter = symbol.parameters[index];
  const leaves = leavesOf(symbol.body);
  if (parameter?.sort.kind !== 'mapping' || leaves.length === 0) return false;
  const zero = lambda(parameter.sort.types[0], ZERO);
  const inside: Slot[] = [...assumed, [symbol, index]];
  return leaves.every((leaf) => withoutEmptySums(substitute(leaf, [parameter], [zero]), inside) === ZERO);
}

/** Puts 0 for each term such as `total (fun _ -> 0) xs`. */
export function withoutEmptySums<N extends Node>(root: N, assumed: readonly Slot[] = []): N {
  return rewrite(root, (node) => {
    if (node.kind !== 'measure') return node.height === 0 ? node : undefined;
    const terms = node.terms.map((term) => withoutEmptySums(term, assumed));
    const isEmpty = terms.some(
      (term, i) => term.kind === 'lambda' && term.terms[0] === ZERO && vanishes(node.symbol as Measure, i, assumed),
    );
    return isEmpty ? ZERO : BUILDERS.measure({ ...node, terms });
  });
}

/** Whether `term` is at least 0 by its form. A ghost function is taken to be, as a cost is. */
export function isNatural(term: Term, assumed = new Set<unknown>()): boolean {
  const each = (part: Term): boolean => isNatural(part, assumed);
  const { kind, terms, numbers, symbol } = term;
  if (kind === 'sum' || kind === 'times' || kind === 'min' || kind === 'quot')
    return numbers.every(({ sign }) => sign >= 0) && terms.every(each);
  if (kind === 'max') return terms.some(each);
  if (kind === 'if') return terms.slice(1).every(each);
  if (kind === 'lambda') return each(terms[0]);
  if (kind !== 'measure') return ['abs', 'log2', 'clog2', 'power', 'sqrt', 'apply'].includes(kind);
  if (momentOf(term) || !terms.filter((part) => part.kind === 'lambda').every(each)) return false;
  if (assumed.has(symbol)) return true;
  assumed.add(symbol);
  return leavesOf((symbol as Measure).body).every(each);
}

/** Whether it has only a few values, as `is_some` does. */
export function isBounded({ body }: Measure): boolean {
  const leaves = leavesOf(body);
  return leaves.length > 0 && leaves.every((leaf) => constantOf(leaf));
}

/**
 * A `count` adds up some of the nodes of a value, as `length` and `size` do. A `depth` follows one path through them,
 * so it is no greater than a count, but for a constant factor.
 */
export function roleOf(symbol: Measure): 'count' | 'depth' | undefined {
  const group = [...new Set([symbol, ...measuresBelow(symbol)])];
  const leaves = group.flatMap(({ body }) => leavesOf(body));
  if (symbol === STRING_LENGTH || symbol === ARRAY_LENGTH) return 'count';
  if (group.some((each) => each.parameters.length !== 1 || !measuresBelow(each).has(symbol))) return undefined;
  const isCall = ({ kind, terms }: Term): boolean => kind === 'measure' && terms[0].kind === 'variable';
  const isMadeOf = (term: Term, kinds: string[]): boolean =>
    isCall(term) ||
    (kinds.includes(term.kind) &&
      term.numbers.every((n, i) => (i === 0 ? n.sign >= 0 : n.numerator === n.denominator)) &&
      term.terms.every((part) => isMadeOf(part, kinds)));
  if (!leaves.every((leaf) => isMadeOf(leaf, ['sum', 'max', 'min']))) return undefined;
  const skipsParts = ('branches' in symbol.body ? symbol.body.branches : []).some(({ variables, body }) => {
    const visited = measureCalls(leavesOf(body)).map(({ terms }) => terms[0]);
    const parts = variables.filter(({ sort }) => sort === symbol.parameters[0].sort);
    return 'leaf' in body && parts.some((part) => !visited.includes(part));
  });
  return !skipsParts && leaves.every((leaf) => isMadeOf(leaf, ['sum'])) ? 'count' : 'depth';
}
